// Where a sound goes: to a WAV file, through FFmpeg to a file of another format, or as WAV down a pipe.
import { createWriteStream } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Writable } from 'node:stream';
import type { WavForm } from '../files/wav-reader.js';
import { LARGEST_RIFF, wavHeader } from '../files/wav-writer.js';
import { startDraft, type Draft } from './draft.js';
import { startEncoder } from './ffmpeg.js';
import { reasonOf } from './reason.js';
import { PIPE, statOf } from './tasks.js';

export interface Output {
  write(bytes: Uint8Array): Promise<void>;
  /** Makes the output whole. */
  finish(): Promise<void>;
  /** Takes away an output that is not whole. */
  close(): Promise<void> | void;
}

export interface Outline {
  form: WavForm;
  /** The most bytes of sound that can come, or Infinity. */
  most: number;
  /** Whether just so many will. */
  exact: boolean;
}

const WAV_EXTENSIONS = ['', '.wav', '.wave', '.bwf'];

/** Waiting for each write keeps memory flat behind a slow reader. */
const writeTo = (stream: Writable, bytes: Uint8Array): Promise<void> =>
  new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve())));

/** A pipe's header cannot be mended afterwards, so it states a size only if that is certain. */
async function toStream(stream: Writable, { form, most, exact }: Outline): Promise<Output> {
  // The error reaches the write that met it.
  stream.on('error', () => undefined);
  const size = exact ? most : Infinity;
  await writeTo(stream, wavHeader(form, size));
  return {
    write: (bytes) => writeTo(stream, bytes),
    finish: () => writeTo(stream, new Uint8Array(size % 2 === 1 ? 1 : 0)),
    close: () => undefined,
  };
}

async function toWav({ path }: Draft, { form, most }: Outline): Promise<Output> {
  const roomy = most > LARGEST_RIFF;
  await writeFile(path, wavHeader(form, 0, roomy));
  const file = await open(path, 'a');
  let size = 0;
  return {
    write(bytes) {
      size += bytes.length;
      return file.appendFile(bytes);
    },
    async finish() {
      await file.appendFile(new Uint8Array(size % 2));
      await file.close();
      await writeFile(path, wavHeader(form, size, roomy), { flag: 'r+' });
    },
    close: () => file.close(),
  };
}

async function toFfmpeg({ path }: Draft, { form }: Outline): Promise<Output> {
  const ffmpeg = await startEncoder(path, form);
  const { stdin } = ffmpeg.child;
  const write = (bytes: Uint8Array): Promise<void> =>
    writeTo(stdin, bytes).catch(async (error: unknown) => {
      await ffmpeg.finish();
      throw error;
    });
  stdin.write(wavHeader(form, Infinity));
  return {
    write,
    async finish() {
      stdin.end();
      // Some versions report a full disk and still exit with 0.
      const complaint = await ffmpeg.finish();
      if (complaint) throw new Error(`ffmpeg failed: ${complaint}`);
    },
    async close() {
      ffmpeg.stop();
      await ffmpeg.finish().catch(() => undefined);
    },
  };
}

async function toFile(path: string, outline: Outline, overwrite: boolean): Promise<Output> {
  const draft = startDraft(path, overwrite);
  const openFormat = WAV_EXTENSIONS.includes(extname(path).toLowerCase()) ? toWav : toFfmpeg;
  const output = await openFormat(draft, outline).catch((error: unknown) => {
    draft.remove();
    throw error;
  });
  return {
    write: (bytes) => output.write(bytes),
    finish: () => output.finish().then(() => draft.publish()),
    close: () => Promise.resolve(output.close()).finally(draft.remove),
  };
}

/** A device or a named pipe is written to, and never replaced. */
async function openAny(path: string, outline: Outline, overwrite: boolean): Promise<Output> {
  if (path === PIPE) return toStream(process.stdout, outline);
  const stats = statOf(path);
  if (!stats || stats.isFile()) return toFile(path, outline, overwrite);
  const stream = createWriteStream(path);
  return { ...(await toStream(stream, outline)), close: () => void stream.destroy() };
}

/** Its errors name the output. */
export async function openOutput(path: string, outline: Outline, overwrite: boolean): Promise<Output> {
  const explain = (cause: unknown): never => {
    throw new Error(`cannot write ${path === PIPE ? 'standard output' : path}: ${reasonOf(cause)}`, { cause });
  };
  const output = await openAny(path, outline, overwrite).catch(explain);
  return {
    write: (bytes) => output.write(bytes).catch(explain),
    finish: () => output.finish().catch(explain),
    close: () => output.close(),
  };
}
