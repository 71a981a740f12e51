// All reading and writing of files happens here, so that the page never waits for it.
import { openStream, readTap, type StreamHandle } from 'rephase';
import type { Sound } from '../shared/clip.js';
import { answerQuestions, type Work } from '../shared/questions.js';
import { AudioFile, peakOf } from './audio-file.js';
import { convert, fitted, type Conversion } from './convert.js';
import type { FormatName } from './formats.js';
import { generateMusic } from './music.js';
import { Undecodable, type Range } from './track.js';
import { writeFile } from './writer.js';

const PROGRESS_MS = 100;

/** The one that `open` was last asked for. */
let file: AudioFile;

/** Returns a function that says whether it is time to report again. */
function pace(): () => boolean {
  let last = -Infinity;
  return () => performance.now() - last >= PROGRESS_MS && Boolean((last = performance.now()));
}

const writeWhole = ({ channels, sampleRate }: Sound, format: FormatName): Promise<Blob> =>
  writeFile([channels], { sampleRate, channels: channels.length, frames: channels[0].length }, format);

const answers = {
  async open(blob: Blob) {
    try {
      return (file = await AudioFile.open(blob)).info;
    } catch (error) {
      if (error instanceof Undecodable) return { refusal: error.message, sampleRate: error.sampleRate };
      throw error;
    }
  },

  async read(range: Range, { transfer }: Work<number>) {
    const channels = await file.read(range);
    transfer.push(...channels.map(({ buffer }) => buffer));
    return { channels, flaws: file.info.flaws };
  },

  /** Writes a range to a player's stream, as fast as that takes it. */
  async feed({ stream, range, reversed }: { stream: StreamHandle; range: Range; reversed: boolean }) {
    const writer = openStream(stream);
    for await (const block of file.blocks(range, reversed)) await writer.write(block);
    await writer.end();
  },

  /** Reads the whole file. Its news is the peak of each `stride` frames, and its answer the file's flaws. */
  async scan(stride: number, { onProgress }: Work<number>) {
    const { frames } = file.info;
    const [due, peaks] = [pace(), [] as number[]];
    let [read, peak] = [0, 0];
    for await (const block of file.blocks({ from: 0, to: frames })) {
      for (let at = 0; at < block[0].length;) {
        const count = Math.min(stride - (read % stride), block[0].length - at);
        peak = Math.max(peak, peakOf(block, at, at + count));
        [at, read] = [at + count, read + count];
        if (read % stride !== 0 && read < frames) continue;
        peaks.push(peak);
        peak = 0;
      }
      if (due() || read === frames) onProgress(read / frames, peaks.splice(0));
    }
    return file.info.flaws;
  },

  convert(conversion: Conversion, { onProgress }: Work<number>) {
    const due = pace();
    return convert(file, conversion, (done) => due() && onProgress(done));
  },

  write: ({ sound, format }: { sound: Sound; format: FormatName }) => writeWhole(sound, format),

  compose: () => writeWhole(generateMusic(), 'wav'),

  /** Writes what passes a tap to a WAV file, until the tap is disposed. A `peak` above full scale is turned down to it. */
  async record(tap: { stream: StreamHandle; sampleRate: number; channels: number }) {
    let peak = 0;
    async function* measured() {
      for await (const block of readTap(tap.stream)) {
        peak = Math.max(peak, peakOf(block));
        yield block;
      }
    }
    // As floats first, which cannot clip.
    const take = await AudioFile.open(await writeFile(measured(), { ...tap, frames: Infinity }, 'float'));
    const sound = await writeFile(fitted(take.blocks({ from: 0, to: take.info.frames }), peak), take.info, 'wav');
    return { sound, peak };
  },
};

export type Answers = typeof answers;

answerQuestions<number>((question: keyof Answers, input, work) => answers[question](input, work));
