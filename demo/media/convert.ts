import { createStretcher, type StretcherOptions } from 'rephase';
import { toStereo } from '../shared/stereo.js';
import { peakOf, type AudioFile } from './audio-file.js';
import { isCompressed, rateFor, type FormatName } from './formats.js';
import type { Channels, Range } from './track.js';
import { writeFile } from './writer.js';

export interface Conversion {
  range: Range;
  reversed: boolean;
  sound: Omit<StretcherOptions, 'sampleRate' | 'channels'> & { rate: number };
  format: FormatName;
  /** The range's largest sample, if it is known. */
  peak?: number;
}

/** The share of the progress bar that finding the peak takes. */
const MEASURING = 0.2;

/** Turns a sound down to full scale, if its `peak` is above that. */
export async function* fitted(blocks: AsyncIterable<Channels>, peak: number): AsyncGenerator<Channels> {
  for await (const block of blocks) {
    if (peak > 1) for (const samples of block) for (let i = 0; i < samples.length; i++) samples[i] /= peak;
    yield block;
  }
}

async function* stretched(blocks: AsyncIterable<Channels>, options: StretcherOptions): AsyncGenerator<Channels> {
  const stretcher = await createStretcher(options);
  for await (const block of blocks) yield stretcher.push(block);
  yield stretcher.end();
}

/** Makes a new file from a range of `file`, with only a few blocks of either in memory. */
export async function convert(file: AudioFile, conversion: Conversion, onProgress: (done: number) => void) {
  const { range, reversed, sound, format } = conversion;
  const { sampleRate } = file.info;
  const mixes = isCompressed(format) && file.info.channels > 2;
  const [channels, length] = [mixes ? 2 : file.info.channels, range.to - range.from];

  async function* pass(first: number, last: number) {
    let frames = 0;
    for await (const block of file.blocks(range, reversed)) {
      frames += block[0].length;
      yield mixes ? toStereo(block) : block;
      onProgress(first + ((last - first) * frames) / length);
    }
  }

  // The engine adds no peak above full scale, so only the source's own can clip.
  const known = format === 'float' ? 0 : mixes ? undefined : conversion.peak;
  let peak = known ?? 0;
  if (known === undefined) for await (const block of pass(0, MEASURING)) peak = Math.max(peak, peakOf(block));

  let blocks = stretched(fitted(pass(known === undefined ? MEASURING : 0, 1), peak), {
    sampleRate,
    channels,
    ...sound,
  });
  const newRate = rateFor(format, sampleRate);
  // Tape mode is a resampler, and unlike Mediabunny's it filters out what the new rate cannot hold.
  if (newRate !== sampleRate)
    blocks = stretched(blocks, { sampleRate, channels, rate: sampleRate / newRate, preservePitch: false });
  const blob = await writeFile(blocks, { sampleRate: newRate, channels, frames: length / sound.rate }, format);
  return { blob, loweredDb: 20 * Math.log10(Math.max(1, peak)) };
}
