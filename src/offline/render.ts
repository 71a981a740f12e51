import { channelsOf, isBuffer, sampleRateOf, type BufferLike } from '../runtime/audio-buffer.js';
import { checkKeys } from '../runtime/check.js';
import { Job, type JobOptions } from '../runtime/job.js';
import { conversionKeys, Conversion, STEP, readRecipe, type ConversionOptions } from './conversion.js';
import { checkDurationIsAlone, rateFor } from './duration.js';
import { engineModule } from '../engine/module.js';
import { MAX_FRAMES, checkChannels } from '../engine/plan/options.js';
import { checkTimeMapFits } from '../playback/maps/time-map.js';

/** The options of `render`. */
export interface RenderOptions extends ConversionOptions, JobOptions {
  /** In place of `rate`: the output's length in seconds. Not with `timeMap` or `skipPauses`. Default: that which `rate` gives. */
  duration?: number;
}

/** Frames between two looks at the clock. */
const STRIDE = 32 * STEP;

async function convert(
  conversion: Conversion,
  input: readonly Float32Array[],
  output: Float32Array[],
  job: Job,
): Promise<void> {
  const { length } = input[0];
  for (let written = 0; written < length || conversion.ready > 0;) {
    const { made, ready } = conversion;
    if (ready > 0) conversion.read(output, made, made + Math.min(ready, STRIDE));
    else {
      conversion.write(input.map((samples) => samples.subarray(written, written + STRIDE)));
      written += STRIDE;
      if (written >= length) conversion.end();
    }
    if (job.due) await job.pause(Math.min(1, conversion.done / length));
  }
  job.finish();
}

/** Changes the pitch and speed of an AudioBuffer, at its own sample rate. The result is an array for each channel. */
export function render(buffer: BufferLike, options?: Partial<RenderOptions>): Promise<Float32Array<ArrayBuffer>[]>;
/**
 * Changes the pitch and speed of a whole clip. The result has no delay, and at a steady rate round(length / rate)
 * frames. The work is done in short slices, so a page stays responsive. Leave `channels` unchanged until it is done.
 * The input and the output hold at most 2²⁹ frames each, which is three hours at 48 kHz. Samples that are NaN or
 * infinite are rendered as silence.
 */
export function render(channels: readonly Float32Array[], options: RenderOptions): Promise<Float32Array<ArrayBuffer>[]>;
export async function render(
  sound: BufferLike | readonly Float32Array[],
  given?: Partial<RenderOptions>,
): Promise<Float32Array<ArrayBuffer>[]> {
  const channels = isBuffer(sound) ? channelsOf(sound) : sound;
  const inputLength = checkChannels('channels', channels);
  if (given !== undefined || !isBuffer(sound)) {
    checkKeys('options', given, [...conversionKeys(), 'duration', 'signal', 'onProgress']);
  }
  let options = given as RenderOptions;
  if (isBuffer(sound)) options = { ...given, sampleRate: sampleRateOf(sound, given?.sampleRate) };
  if (options.duration !== undefined) {
    checkDurationIsAlone(options);
    options = { ...options, rate: rateFor(inputLength, options.duration, options.sampleRate, MAX_FRAMES) };
  }
  const recipe = readRecipe(options);
  if (recipe.timeMap) checkTimeMapFits(recipe.timeMap, inputLength, recipe.sampleRate);
  const length = Math.round(recipe.timeline.outputAt(inputLength));
  if (Math.max(inputLength, length) > MAX_FRAMES) {
    throw new RangeError(
      `channels and their length / rate must be at most ${MAX_FRAMES} frames, not ${inputLength} and ${length}; use createStretcher for more`,
    );
  }
  const job = new Job(options);

  const conversion = new Conversion(await engineModule(), recipe, channels.length);
  try {
    const output = channels.map(() => new Float32Array(length));
    await convert(conversion, channels, output, job);
    return conversion.made < length ? output.map((samples) => samples.slice(0, conversion.made)) : output;
  } finally {
    conversion.release();
  }
}
