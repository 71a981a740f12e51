// Mediabunny reads ordinary WAV. This finds the forms that it refuses or misreads, and reads those.
import { readHeader, textOf, viewOf, type Chunk } from './bytes.js';
import { openContainer } from './container.js';
import { lowBitsReader, type Encoding } from './pcm-samples.js';
import { openPcm } from './pcm.js';
import { lacksDecoder, type Track } from './track.js';

const EXTENSIBLE = 0xfffe;
const ENCODINGS: Partial<Record<number, Encoding>> = { 1: 'integer', 3: 'float', 6: 'alaw', 7: 'ulaw' };
const CODECS: Partial<Record<number, string>> = { 2: 'Microsoft ADPCM', 0x11: 'IMA ADPCM', 0x31: 'GSM', 0x55: 'MP3' };
/** What programs that write to a pipe put for the size: FFmpeg, SoX, arecord and others. */
const UNKNOWN_SIZES = [0xffffffff, 0x7ffff000, 0x7fffffff, 0x80000000];
/** How much sound is looked at to tell where 24 bits lie in 32. */
const PROBE_BYTES = 2 ** 22;

async function dataSize(file: Blob, { start, size }: Chunk, ds64?: Chunk): Promise<number> {
  if (size === 0xffffffff && ds64 && ds64.size >= 16)
    size = Number((await viewOf(file, ds64.start + 8, 8)).getBigUint64(0, true));
  // A recorder that never came back to its header leaves 0. In a file that is really empty, a chunk or nothing follows.
  const unfinished = size === 0 && !/^[A-Za-z][\w ]{3}$/.test(textOf(await viewOf(file, start, 4)));
  return unfinished || UNKNOWN_SIZES.includes(size) ? Infinity : size;
}

async function findChunks(file: Blob, little: boolean) {
  const chunks = new Map<string, Chunk>();
  let padded = true;
  for (let at = 12; at + 8 <= file.size && !(chunks.has('fmt ') && chunks.has('data'));) {
    const head = await viewOf(file, at, 8);
    const name = textOf(head, 0, 4);
    if (name === '\0\0\0\0') break;
    const chunk = { start: at + 8, size: head.getUint32(4, little) };
    if (name === 'data') chunk.size = await dataSize(file, chunk, chunks.get('ds64'));
    chunks.set(name, chunk);
    at = chunk.start + chunk.size;
    if (chunk.size % 2 !== 1 || at >= file.size) continue;
    // An odd chunk is followed by a zero, which some writers forget.
    if ((await viewOf(file, at, 1)).getUint8(0) < 32) at++;
    else padded = false;
  }
  return { format: chunks.get('fmt '), data: chunks.get('data'), padded };
}

/** `head` is the file's first 12 bytes. */
export async function openWav(file: Blob, head: DataView): Promise<Track> {
  const container = textOf(head, 0, 4);
  const little = container !== 'RIFX';
  const { format, data, padded } = await findChunks(file, little);
  const view = await readHeader(file, format, 16, 'WAV');
  const word = (at: number): number => view.getUint16(at, little);
  const [channels, sampleRate, bits] = [word(2), view.getUint32(4, little), word(14)];
  const extended = word(0) === EXTENSIBLE && view.byteLength >= 28;
  const tag = extended ? view.getUint32(24, little) : word(0);
  const stored = ENCODINGS[tag];
  if (!stored) throw lacksDecoder(`${CODECS[tag] ?? `codec 0x${tag.toString(16)}`} in WAV`, sampleRate);

  const bytes = Math.max(Math.floor(word(12) / channels), Math.ceil(bits / 8));
  const encoding = stored === 'integer' && bytes === 1 ? 'offset' : stored;
  const roomy = little && encoding === 'integer' && bytes === 4 && word(extended ? 18 : 14) === 24;
  const reader =
    roomy && data ? lowBitsReader(await viewOf(file, data.start, Math.min(data.size, PROBE_BYTES))) : undefined;
  const own = openPcm(file, { format: 'WAV', sampleRate, channels, encoding, bytes, little, data, reader });

  const usualSamples = bits === 8 * bytes && !roomy && (own.float || bytes <= 4);
  const end = data ? data.start + data.size : Infinity;
  const trueSizes = end <= Math.min(file.size, head.getUint32(4, little) + 8);
  const ordinary = container === 'RIFF' && usualSamples && trueSizes && padded && own.frames > 0;
  // A damaged tag after the sound can still trouble Mediabunny.
  return ordinary ? openContainer(file).catch(() => own) : own;
}
