import { durationOf, fitToFullScale, type Clip, type Sound } from './clip.js';
import { messageOf } from './status.js';
import { readWav } from './wav-reader.js';
import { writeWav } from './wav-writer.js';

const MAX_CHANNELS = 8;
const [MIN_RATE, MAX_RATE] = [8000, 192000];
/** Browsers do not tell a file's own rate: they resample to the context's. */
const DECODED_RATE = 48000;
/** Above this a float file is not a hot mix but on another scale, and would be a blast of noise in headphones. */
const LOUDEST = 4;

async function decodeInBrowser(bytes: ArrayBuffer, refusal: string): Promise<Sound> {
  try {
    const buffer = await new OfflineAudioContext(1, 1, DECODED_RATE).decodeAudioData(bytes);
    const channels = Array.from({ length: buffer.numberOfChannels }, (_, c) => buffer.getChannelData(c));
    return { channels, sampleRate: buffer.sampleRate };
  } catch (cause) {
    throw new Error(refusal, { cause });
  }
}

/** A float file may hold NaN or Infinity, which would stick in the browser's own nodes. Returns how many it held. */
function silenceBadSamples({ channels }: Sound): number {
  let count = 0;
  for (const samples of channels) {
    for (let i = 0; i < samples.length; i++) {
      if (Number.isFinite(samples[i])) continue;
      samples[i] = 0;
      count++;
    }
  }
  return count;
}

async function decode(file: File): Promise<Clip> {
  if (file.size === 0) throw new Error('the file is empty');
  const bytes = await file.arrayBuffer();
  const wav = readWav(bytes);
  let sound =
    wav ?? (await decodeInBrowser(bytes, 'it is not audio, is damaged, or is in a format this browser lacks'));
  const { channels, sampleRate } = sound;
  if (channels[0].length === 0) throw new Error('it holds no samples');
  if (channels.length > MAX_CHANNELS)
    throw new Error(`it has ${channels.length} channels, and Rephase takes at most ${MAX_CHANNELS}`);

  const warnings = [];
  if (wav?.truncated) warnings.push(`is cut short: only its first ${durationOf(wav).toFixed(2)} s are there`);
  const bad = silenceBadSamples(sound);
  if (bad > 0) warnings.push(`has samples that are not numbers (${bad}), which were silenced`);
  const lowered = fitToFullScale(sound, LOUDEST);
  if (lowered > 0) warnings.push(`is far above full scale, and was turned down by ${lowered.toFixed(0)} dB`);
  if (sampleRate < MIN_RATE || sampleRate > MAX_RATE) {
    // The decoder has a proper resampler, where a buffer source only interpolates.
    const refusal = `its sample rate, ${sampleRate} Hz, is outside 8 to 192 kHz and could not be converted`;
    sound = await decodeInBrowser(await writeWav(sound, 32).arrayBuffer(), refusal);
    warnings.push(`was converted from ${sampleRate} Hz to ${DECODED_RATE} Hz`);
  }
  const warning = warnings.length > 0 ? `“${file.name}” ${warnings.join(', and ')}.` : undefined;
  return { name: file.name, channels: sound.channels, sampleRate: sound.sampleRate, warning };
}

/** Reads any WAV, and whatever else the browser decodes. An error's message names the file and the cause. */
export async function decodeFile(file: File): Promise<Clip> {
  try {
    return await decode(file);
  } catch (cause) {
    throw new Error(`Cannot open “${file.name}”: ${messageOf(cause).replace(/\.$/, '')}.`, { cause });
  }
}
