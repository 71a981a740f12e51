// Other formats than WAV. FFmpeg is started with no shell, and gets a path as `file:/…`, which is neither a flag nor a protocol.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { extname, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { WavForm } from '../files/wav-reader.js';
import { atExit } from './at-exit.js';

export type Ffmpeg = Awaited<ReturnType<typeof start>>;

const addressOf = (path: string): string => `file:${resolve(path)}`;

/** `need` says what FFmpeg is needed for, as the start of a sentence. */
async function start(args: string[], path: string | undefined, need: string) {
  const child = spawn('ffmpeg', ['-hide_banner', '-nostdin', '-nostats', '-loglevel', 'level+info', ...args]);
  const stop = atExit(() => child.kill('SIGKILL'));
  try {
    await once(child, 'spawn');
  } catch (cause) {
    stop();
    const missing = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    throw new Error(`${need}. That needs ffmpeg, which ${missing ? 'is not installed' : 'could not be started'}`, {
      cause,
    });
  }
  // If it stops reading, its exit says why.
  child.stdin.on('error', () => undefined);
  const log = createInterface({ input: child.stderr });
  let complaint: string | undefined;
  log.on('line', (line) => {
    const text = /\[(?:error|fatal)\] (.*\S)/.exec(line)?.[1];
    complaint ??= text?.replaceAll(path ? addressOf(path) : 'pipe:0', 'the file');
  });
  const status = new Promise((resolve) => child.on('close', resolve));
  return {
    child,
    log,
    stop,
    /** Waits for its end. Returns its first complaint if it carried on, and otherwise throws that. */
    async finish(): Promise<string | undefined> {
      if ((await status) === 0) return complaint;
      if (complaint?.includes('matches no streams')) throw new Error('it holds no sound');
      throw new Error(`ffmpeg failed: ${complaint ?? 'it gave no reason'}`);
    },
  };
}

/** What FFmpeg's log says of its input, which it passes on as floats. */
export interface Description extends Pick<WavForm, 'encoding' | 'bits'> {
  seconds?: number;
}

/** A lossy format has no depth of its own, and counts as 16 bits. */
function depthOf(stream: string): Description {
  const [, type = '', size = '', used = size] = /, (u|s|flt|dbl)(\d*)p?\b(?: \((\d+) bit\))?/.exec(stream) ?? [];
  if (size) return { encoding: size === '8' ? 'offset' : 'integer', bits: Number(used) };
  return /Audio: (pcm_f|wavpack)/.test(stream)
    ? { encoding: 'float', bits: type === 'dbl' ? 64 : 32 }
    : { encoding: 'integer', bits: 16 };
}

/** Decodes a file's first sound, or that of what is written to its standard input, as WAV on its standard output. */
export async function startDecoder(path: string | undefined, need: string): Promise<[Ffmpeg, Promise<Description>]> {
  // The filter fills a gap in the timestamps with silence.
  const output = ['-map', '0:a:0', '-af', 'aresample=async=1', '-c:a', 'pcm_f32le', '-f', 'wav', 'pipe:1'];
  // Without the check, a damaged part of a FLAC file is decoded as noise with no complaint.
  const input = ['-err_detect', 'crccheck', '-i', path ? addressOf(path) : 'pipe:0'];
  const ffmpeg = await start([...input, ...output], path, need);
  const description = new Promise<Description>((resolve) => {
    let seconds: number | undefined;
    ffmpeg.log.on('close', () => resolve(depthOf('')));
    ffmpeg.log.on('line', (line) => {
      const clock = /^\[info\] {3}Duration: ([\d:.]+)/.exec(line)?.[1];
      seconds ??= clock?.split(':').reduce((sum, part) => 60 * sum + Number(part), 0);
      if (/^\[info\] +Stream (#\S+ Audio:|mapping:)/.test(line)) resolve({ ...depthOf(line), seconds });
    });
  });
  return [ffmpeg, description];
}

/** By itself FFmpeg would write 16 bits to an uncompressed format, and 128 kbit/s or less to a lossy one. */
function codecFor(extension: string, { encoding, bytes }: WavForm): string[] {
  const depth = encoding === 'float' ? `f${8 * bytes}` : `s${8 * Math.max(2, Math.min(4, bytes))}`;
  if (/^\.(aif[fc]?|au|caf)$/.test(extension)) return ['-c:a', `pcm_${depth}be`];
  if (extension === '.w64') return ['-c:a', `pcm_${depth}le`];
  if (extension === '.mp3') return ['-q:a', '2'];
  if (extension === '.ogg') return ['-q:a', '6'];
  return /^\.(m4a|mp4|aac)$/.test(extension) ? ['-b:a', '192k'] : [];
}

/** Encodes the WAV that is written to its standard input, over a file and in the format of that file's extension. */
export function startEncoder(path: string, form: WavForm): Promise<Ffmpeg> {
  const extension = extname(path).toLowerCase();
  const input = ['-f', 'wav', '-ignore_length', '1', '-i', 'pipe:0'];
  return start([...input, ...codecFor(extension, form), '-y', addressOf(path)], path, `${extension} is not WAV`);
}
