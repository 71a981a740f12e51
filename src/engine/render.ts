import { checkKeys, checkNumber } from '../runtime/check.js';
import { Job, type JobOptions } from '../runtime/job.js';
import { createControls } from './controls.js';
import { saneOrSilent } from './dry-path.js';
import { engineModule } from './module.js';
import { Pipeline } from './pipeline.js';
import {
  MAX_FRAMES,
  RANGES,
  RELAXED_LATENCY,
  SOUND_KEYS,
  checkChannels,
  checkSampleRate,
  readSoundOptions,
  type SoundOptions,
} from './plan/options.js';
import { createPlan } from './plan/plan.js';
import { ClipSource } from './sources/clip-source.js';

export interface RenderOptions extends SoundOptions, JobOptions {
  /** 8000 to 192000. */
  sampleRate: number;
  /** The shifted share of the output, 0 to 1. Default 1, which it must be unless `rate` is 1. */
  wet?: number;
}

/** Frames between two looks at the clock. */
const STRIDE = 4096;

function mixDry(output: Float32Array[], input: readonly Float32Array[], wet: number, from: number, to: number): void {
  output.forEach((samples, c) => {
    for (let i = from; i < to; i++) samples[i] = wet * samples[i] + (1 - wet) * saneOrSilent(input[c][i]);
  });
}

/**
 * Changes the pitch and speed of a whole clip. The result has round(length / rate) frames and no delay.
 * The work is done in short slices, so a page stays responsive. Leave `channels` unchanged until it is done.
 */
export async function render(
  channels: readonly Float32Array[],
  options: RenderOptions,
): Promise<Float32Array<ArrayBuffer>[]> {
  const inputLength = checkChannels('channels', channels);
  checkKeys('options', options, ['sampleRate', ...SOUND_KEYS, 'wet', 'signal', 'onProgress']);
  const sampleRate = checkSampleRate(options.sampleRate);
  const sound = readSoundOptions(options, RELAXED_LATENCY, RANGES.rate);
  const { wet = 1 } = options;
  if (sound.rate === 0)
    throw new RangeError('rate must be above 0 and at most 4 in a render, which would otherwise never end');
  if (checkNumber('wet', wet, ...RANGES.wet) < 1 && sound.rate !== 1) {
    throw new RangeError(`wet must be 1 unless rate is 1, not ${wet}: the dry sound has another length`);
  }
  const length = Math.round(inputLength / sound.rate);
  if (Math.max(inputLength, length) > MAX_FRAMES) {
    throw new RangeError(
      `channels and their length / rate must be at most ${MAX_FRAMES} frames, not ${inputLength} and ${length}`,
    );
  }
  const job = new Job(options);

  const controls = createControls(sound);
  // The step makes up for the rate's rounding to a float, which would add up over an hour.
  const track = new ClipSource(
    channels,
    sampleRate,
    controls,
    controls.rate[0] > 0 ? sound.rate / controls.rate[0] : 1,
  );
  const pipeline = new Pipeline(await engineModule(), createPlan(sampleRate, channels.length, sound), track, controls);
  const output = channels.map(() => new Float32Array(length));
  pipeline.cue(track, 0);
  for (let from = 0; from < length; from += STRIDE) {
    const to = Math.min(length, from + STRIDE);
    pipeline.render(output, from, to);
    if (wet < 1) mixDry(output, channels, wet, from, to);
    if (job.due) await job.pause(to / length);
  }
  job.finish();
  return output;
}
