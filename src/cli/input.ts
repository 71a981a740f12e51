// A sound to read: WAV by our own reader, and anything else through FFmpeg.
import { Readable } from 'node:stream';
import { OtherCodec, frameBytesOf } from '../files/pcm.js';
import { isWav, readWav, type WavForm } from '../files/wav-reader.js';
import { writable } from '../files/wav-writer.js';
import { fromPath, fromStream, type ByteSource } from './byte-source.js';
import { startDecoder } from './ffmpeg.js';
import { PIPE } from './tasks.js';

export interface Input {
  /** Of what `read` gives. */
  form: WavForm;
  /** The form in which an output is like this input. */
  like: WavForm;
  /** Infinity if it is not known until the end. */
  frames: number;
  /** The same, or else a guess, for showing progress. */
  likelyFrames: number;
  /** Whether opening it again gives the same sound, as a pipe does not. */
  repeats: boolean;
  /** The next frames, and none at the end. */
  read(frames: number): Promise<DataView<ArrayBuffer>>;
  /** After the last `read`: what the user should know, as the rest of a sentence. It throws if the sound is not whole. */
  finish(): Promise<string | undefined>;
  close(): Promise<void> | void;
}

async function openWav(source: ByteSource): Promise<Input> {
  const { form, data } = await readWav(source.read);
  const frameBytes = frameBytesOf(form);
  const stated = Math.floor(data.size / frameBytes);
  const frames = Math.min(stated, Math.floor((source.size - data.start) / frameBytes));
  let done = 0;
  const seconds = (count: number): string => (count / form.sampleRate).toFixed(2);
  return {
    form,
    like: writable(form),
    frames,
    likelyFrames: frames,
    repeats: source.size < Infinity,
    async read(count) {
      const at = data.start + done * frameBytes;
      source.forget?.(at);
      const { buffer, byteLength } = await source.read(at, Math.min(count, frames - done) * frameBytes);
      const whole = Math.floor(byteLength / frameBytes);
      done += whole;
      return new DataView(buffer, 0, whole * frameBytes);
    },
    finish() {
      if (done === stated || stated === Infinity) return Promise.resolve(undefined);
      if (done === 0) return Promise.reject(new Error('it ends before its sound begins'));
      return Promise.resolve(`it is cut short: only ${seconds(done)} of its ${seconds(stated)} seconds are there`);
    },
    close: () => source.close(),
  };
}

async function* allOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  for (let at = 0; ;) {
    const bytes = new Uint8Array((await source.read(at, 2 ** 16)).buffer);
    if (bytes.length === 0) return;
    source.forget?.((at += bytes.length));
    yield bytes;
  }
}

/** `need` says why the file is not read here. */
async function decode(path: string, source: ByteSource, need: string): Promise<Input> {
  // Some formats cannot be read without seeking, so FFmpeg opens a file itself.
  const repeats = source.size < Infinity;
  const [ffmpeg, description] = await startDecoder(repeats ? path : undefined, need);
  const { stdin, stdout } = ffmpeg.child;
  if (!repeats) Readable.from(allOf(source), { objectMode: false }).on('error', ffmpeg.stop).pipe(stdin);
  const decoded = fromStream(stdout);
  try {
    if (!isWav(await decoded.read(0, 12))) await ffmpeg.finish();
    const wav = await openWav(decoded);
    const { encoding, bits, seconds = Infinity } = await description;
    const speakers = wav.form.channels > 2 ? wav.form.speakers : undefined;
    return {
      ...wav,
      like: { ...wav.like, encoding, bits, bytes: Math.ceil(bits / 8), speakers },
      likelyFrames: seconds * wav.form.sampleRate,
      repeats,
      async finish() {
        const complaint = await ffmpeg.finish();
        return complaint && `it is damaged, and some sound may be missing. ffmpeg says: ${complaint}`;
      },
      async close() {
        ffmpeg.stop();
        await Promise.all([decoded.close(), source.close()]);
      },
    };
  } catch (error) {
    ffmpeg.stop();
    throw error;
  }
}

export async function openInput(path: string): Promise<Input> {
  const source = path === PIPE ? fromStream(process.stdin) : await fromPath(path);
  try {
    const head = await source.read(0, 12);
    if (head.byteLength === 0) throw new Error('it is empty');
    if (!isWav(head)) return await decode(path, source, 'it is not WAV');
    return await openWav(source).catch((error: unknown) => {
      if (error instanceof OtherCodec) return decode(path, source, error.message);
      throw error;
    });
  } catch (error) {
    await source.close();
    throw error;
  }
}
