// Finds the sound in a WAV file, in all the forms that real programs write. It reads forwards, and no further than it must, so
// a pipe will do.
import { readHeader, textOf, type Chunk, type ReadBytes } from './bytes.js';
import { OtherCodec, checkPcm, type Pcm } from './pcm.js';
import { hasLowBits, type Encoding } from './samples.js';

/** What a WAV file's header says of its sound. */
export interface WavForm extends Pcm {
  /** The bits of a sample that are in use. */
  bits: number;
  /** Which speakers the channels are for, if the header is of the extensible kind. */
  speakers?: number;
}

export interface Wav {
  form: WavForm;
  data: Chunk;
  /** Whether it is plain RIFF that keeps the rules, with samples that fill their bytes. */
  usual: boolean;
}

export const EXTENSIBLE = 0xfffe;
export const TAGS: Record<Encoding, number> = { integer: 1, offset: 1, float: 3, alaw: 6, ulaw: 7 };
export const UNKNOWN_SIZE = 0xffffffff;

const CODECS: Partial<Record<number, string>> = { 2: 'Microsoft ADPCM', 0x11: 'IMA ADPCM', 0x31: 'GSM', 0x55: 'MP3' };
/** How much sound is looked at to tell where 24 bits lie in 32. */
const PROBE_BYTES = 2 ** 22;

/** `head` is a file's first 12 bytes. */
export const isWav = (head: DataView): boolean => /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(textOf(head));

/** A program that writes to a pipe cannot know the size. FFmpeg puts the most, and SoX, arecord and GStreamer about 2 GB. */
const isMadeUp = (size: number): boolean => size === UNKNOWN_SIZE || (size >= 0x7fff0000 && size <= 0x80000000);

async function dataSize(read: ReadBytes, { start, size }: Chunk, ds64?: Chunk): Promise<number> {
  if (size === UNKNOWN_SIZE && ds64 && ds64.size >= 16)
    size = Number((await read(ds64.start + 8, 8)).getBigUint64(0, true));
  // A recorder that never came back to its header leaves 0. In a file that is really empty, a chunk or nothing follows.
  const unfinished = size === 0 && !/^[A-Za-z][\w ]{3}$/.test(textOf(await read(start, 4)));
  return unfinished || isMadeUp(size) ? Infinity : size;
}

async function findChunks(read: ReadBytes, little: boolean) {
  const chunks = new Map<string, Chunk>();
  let padded = true;
  for (let at = 12; at < Infinity;) {
    const head = await read(at, 8);
    const name = textOf(head, 0, 4);
    if (head.byteLength < 8 || name === '\0\0\0\0') break;
    const chunk = { start: at + 8, size: head.getUint32(4, little) };
    if (name === 'data') chunk.size = await dataSize(read, chunk, chunks.get('ds64'));
    chunks.set(name, chunk);
    if (chunks.has('fmt ') && chunks.has('data')) break;
    at = chunk.start + chunk.size;
    if (chunk.size % 2 !== 1) continue;
    // An odd chunk is followed by a zero, which some writers forget.
    if (textOf(await read(at, 1)) < ' ') at++;
    else padded = false;
  }
  return { format: chunks.get('fmt '), data: chunks.get('data'), padded };
}

function readForm(view: DataView, little: boolean): WavForm {
  const word = (at: number): number => view.getUint16(at, little);
  const [channels, sampleRate] = [word(2), view.getUint32(4, little)];
  const extended = word(0) === EXTENSIBLE && view.byteLength >= 28;
  const tag = extended ? view.getUint32(24, little) : word(0);
  const stored = (Object.keys(TAGS) as Encoding[]).find((name) => TAGS[name] === tag);
  if (!stored) throw new OtherCodec(`${CODECS[tag] ?? `codec 0x${tag.toString(16)}`} in WAV`, sampleRate);

  const bytes = Math.max(Math.floor(word(12) / channels), Math.ceil(word(14) / 8));
  const encoding = stored === 'integer' && bytes === 1 ? 'offset' : stored;
  const bits = Math.min(8 * bytes, (extended && word(18)) || word(14) || Infinity);
  return {
    sampleRate,
    channels,
    encoding,
    bytes,
    little,
    bits,
    speakers: extended ? view.getUint32(20, little) : undefined,
  };
}

/** Reads the header of a file that `isWav`. An error's message is the rest of a sentence about the file. */
export async function readWav(read: ReadBytes): Promise<Wav> {
  const container = textOf(await read(0, 4));
  const little = container !== 'RIFX';
  const { format, data, padded } = await findChunks(read, little);
  const form = readForm(await readHeader(read, format, 16, 'WAV'), little);
  checkPcm(form, 'WAV');
  if (!data) throw new Error('it ends before its sound begins');
  if (little && form.encoding === 'integer' && form.bytes === 4 && form.bits === 24)
    form.lowBits = hasLowBits(await read(data.start, Math.min(data.size, PROBE_BYTES)));
  return { form, data, usual: container === 'RIFF' && padded && form.bits === 8 * form.bytes };
}
