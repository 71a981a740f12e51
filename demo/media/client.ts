// The page's way to files. The work is done in worker.ts.
import type { Clip, Sound } from '../shared/clip.js';
import { messageOf } from '../shared/errors.js';
import { formatClock } from '../shared/format.js';
import { Asker } from '../shared/questions.js';
import type { FileInfo } from './audio-file.js';
import type { FormatName } from './formats.js';
import type { Answers } from './worker.js';

export type FileWorker = Asker<Answers, number>;

/** A file that a worker holds open, at 8 to 192 kHz. Close the worker when it is no longer wanted. */
export interface OpenFile extends FileInfo {
  /** The user's text: show it as text. */
  name: string;
  /** What another worker should open to read the same sound. */
  blob: Blob;
  worker: FileWorker;
}

const [MIN_RATE, MAX_RATE] = [8000, 192000];
/** For a sound whose own rate is unknown or out of range. */
const USUAL_RATE = 48000;
/** The browser's decoder holds a whole sound in memory, at ten or more times the size of a compressed file. */
const LARGEST_FOR_BROWSER = 100e6;

const isPlayable = (sampleRate = 0): boolean => sampleRate >= MIN_RATE && sampleRate <= MAX_RATE;

export const createFileWorker = (): FileWorker =>
  new Asker(new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }), 'The worker that handles files');

export const warningOf = (name: string, flaws: string[]): string | undefined =>
  flaws.length > 0 ? `“${name}” ${flaws.join(', and ')}.` : undefined;

export async function writeSound(sound: Sound, format: FormatName): Promise<Blob> {
  const worker = createFileWorker();
  return worker.ask('write', { sound, format }).finally(() => worker.close());
}

export async function composeExample(): Promise<File> {
  const worker = createFileWorker();
  return new File([await worker.ask('compose', undefined).finally(() => worker.close())], 'Example groove');
}

/** The browser's decoder, which also has a proper resampler. */
export async function decodeInBrowser(blob: Blob, sampleRate: number): Promise<Sound> {
  const buffer = await new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(await blob.arrayBuffer());
  return { channels: Array.from({ length: buffer.numberOfChannels }, (_, c) => buffer.getChannelData(c)), sampleRate };
}

/** Has the browser turn `blob` into a WAV file that the worker can read, and opens that. */
async function openDecoded(worker: FileWorker, blob: Blob, sampleRate: number, refusal: string) {
  const sound = blob.size <= LARGEST_FOR_BROWSER && (await decodeInBrowser(blob, sampleRate).catch(() => undefined));
  if (!sound) throw new Error(refusal);
  const wav = await worker.ask('write', { sound, format: 'float' });
  const info = await worker.ask('open', wav);
  if ('refusal' in info) throw new Error(refusal);
  return { ...info, blob: wav };
}

async function openIn(worker: FileWorker, file: Blob): Promise<FileInfo & { blob: Blob }> {
  const info = await worker.ask('open', file);
  const { sampleRate = 0 } = info;
  if ('refusal' in info) {
    const known = isPlayable(sampleRate);
    const opened = await openDecoded(worker, file, known ? sampleRate : USUAL_RATE, info.refusal);
    const flaws = known ? [] : [`does not tell its sample rate, and was decoded at ${USUAL_RATE} Hz`];
    return { ...opened, format: 'Decoded by the browser', flaws };
  }
  if (isPlayable(sampleRate)) return { ...info, blob: file };

  const refusal = `its sample rate, ${sampleRate} Hz, is outside 8 to 192 kHz and could not be converted`;
  if (file.size > LARGEST_FOR_BROWSER) throw new Error(refusal);
  const { channels, flaws } = await worker.ask('read', { from: 0, to: info.frames });
  const plain = await worker.ask('write', { sound: { channels, sampleRate }, format: 'float' });
  const opened = await openDecoded(worker, plain, USUAL_RATE, refusal);
  return {
    ...opened,
    format: info.format,
    flaws: [...flaws, `was converted from ${sampleRate} Hz to ${USUAL_RATE} Hz`],
  };
}

const cannotOpen = (name: string, cause: unknown): Error =>
  new Error(`Cannot open “${name}”: ${messageOf(cause).replace(/\.$/, '')}.`, { cause });

/** Decodes next to nothing, so a long file opens quickly. An error's message names the file and the cause. */
export async function openFile(file: File): Promise<OpenFile> {
  const worker = createFileWorker();
  try {
    return { ...(await openIn(worker, file)), name: file.name, worker };
  } catch (cause) {
    worker.close();
    throw cannotOpen(file.name, cause);
  }
}

/** Reads a file into memory, up to `mostSeconds` of it. */
export async function decodeFile(file: File, mostSeconds: number): Promise<Clip> {
  const { name, worker, sampleRate, frames, flaws: known } = await openFile(file);
  try {
    const to = Math.min(frames, mostSeconds * sampleRate);
    const { channels, flaws } = await worker.ask('read', { from: 0, to });
    if (to < frames)
      flaws.push(`is ${formatClock(frames / sampleRate)} long, and was cut to its first ${mostSeconds} s`);
    return { name, channels, sampleRate, warning: warningOf(name, [...new Set([...known, ...flaws])]) };
  } catch (cause) {
    throw cannotOpen(name, cause);
  } finally {
    worker.close();
  }
}
