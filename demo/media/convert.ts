import { createStretcher } from 'rephase';
import type { Timbre } from '../shared/timbre.js';
import { peakOf, type AudioFile, type Range } from './audio-file.js';
import type { FormatName } from './formats.js';
import { writeFile } from './writer.js';

export interface Conversion {
  range: Range;
  reversed: boolean;
  sound: Timbre & { rate: number; skipPauses: boolean };
  format: FormatName;
  /** The range's largest sample, if it is known. */
  peak?: number;
}

/** The share of the progress bar that finding the peak takes. */
const MEASURING = 0.2;

/** Makes a new file from a range of `file`, with only a few blocks of either in memory. */
export async function convert(file: AudioFile, conversion: Conversion, onProgress: (done: number) => void) {
  const { range, reversed, sound, format } = conversion;
  const { sampleRate, channels } = file.info;
  const length = range.to - range.from;

  async function* pass(first: number, last: number) {
    let frames = 0;
    for await (const block of file.blocks(range, reversed)) {
      frames += block[0].length;
      yield block;
      onProgress(first + ((last - first) * frames) / length);
    }
  }

  // The engine adds no peak above full scale, so only the source's own can clip.
  let peak = format === 'float' ? 0 : (conversion.peak ?? 0);
  const measures = format !== 'float' && conversion.peak === undefined;
  if (measures) for await (const block of pass(0, MEASURING)) peak = Math.max(peak, peakOf(block));
  const excess = Math.max(1, peak);

  async function* stretched() {
    const stretcher = await createStretcher({ sampleRate, channels, ...sound });
    for await (const block of pass(measures ? MEASURING : 0, 1)) {
      if (excess > 1) for (const samples of block) for (let i = 0; i < samples.length; i++) samples[i] /= excess;
      yield stretcher.push(block);
    }
    yield stretcher.end();
  }

  const blob = await writeFile(stretched(), { sampleRate, channels, frames: length / sound.rate }, format);
  return { blob, loweredDb: 20 * Math.log10(excess) };
}
