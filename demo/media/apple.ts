// Apple's AIFF, AIFF-C and CAF, which neither Mediabunny nor most browsers read.
import { readHeader, textOf, type Chunk } from '../../src/files/bytes.js';
import type { Encoding } from '../../src/files/samples.js';
import { readerOf, viewOf } from './bytes.js';
import { openPcm } from './pcm.js';
import { lacksDecoder, type Track } from './track.js';

/** By AIFF-C's name for it, in lower case. Without `bytes`, the header gives the size. */
const ENCODINGS: Partial<Record<string, { encoding: Encoding; bytes?: number; little?: boolean }>> = {
  none: { encoding: 'integer' },
  twos: { encoding: 'integer' },
  sowt: { encoding: 'integer', little: true },
  in24: { encoding: 'integer', bytes: 3 },
  in32: { encoding: 'integer', bytes: 4 },
  'raw ': { encoding: 'offset', bytes: 1 },
  fl32: { encoding: 'float', bytes: 4 },
  fl64: { encoding: 'float', bytes: 8 },
  alaw: { encoding: 'alaw', bytes: 1 },
  ulaw: { encoding: 'ulaw', bytes: 1 },
};
const CODECS: Partial<Record<string, string>> = { ima4: 'IMA ADPCM', alac: 'Apple Lossless (ALAC)', 'aac ': 'AAC' };
const [CAF_FLOAT, CAF_LITTLE] = [1, 2];

function encodingOf(codec: string, container: string, sampleRate: number) {
  const found = ENCODINGS[codec.toLowerCase()];
  if (!found) throw lacksDecoder(`${CODECS[codec] ?? `“${codec.trim()}”`} in ${container}`, sampleRate);
  return { little: false, ...found };
}

/** Finds the header's chunk and the sound's. AIFF's sizes take 4 bytes and are padded to be even. CAF's take 8. */
async function findChunks(file: Blob, names: [header: string, sound: string], wide: boolean) {
  const chunks = new Map<string, Chunk>();
  const length = wide ? 12 : 8;
  for (let at = wide ? 8 : 12; at + length <= file.size && !names.every((name) => chunks.has(name));) {
    const head = await viewOf(file, at, length);
    const name = textOf(head, 0, 4);
    if (name === '\0\0\0\0') break;
    const stated = wide ? Number(head.getBigInt64(4)) : head.getUint32(4);
    // A program that writes to a pipe cannot go back for the size.
    const size = stated < 0 || (stated === 0 && name === names[1]) ? Infinity : stated;
    chunks.set(name, { start: at + length, size });
    at += length + size + (wide ? 0 : stated % 2);
  }
  return names.map((name) => chunks.get(name));
}

const skip = (chunk: Chunk | undefined, bytes: number): Chunk | undefined =>
  chunk && { start: chunk.start + bytes, size: Math.max(0, chunk.size - bytes) };

/** `head` is the file's first 12 bytes. */
export async function openAiff(file: Blob, head: DataView): Promise<Track> {
  const compressible = textOf(head, 8, 4) === 'AIFC';
  const [common, sound] = await findChunks(file, ['COMM', 'SSND'], false);
  const view = await readHeader(readerOf(file), common, compressible ? 22 : 18, 'AIFF');
  // An 80-bit float. Its first 32 bits of mantissa are plenty.
  const sampleRate = Math.round(view.getUint32(10) * 2 ** (view.getUint16(8) - 16383 - 31));
  const offset = sound && sound.start + 4 <= file.size ? (await viewOf(file, sound.start, 4)).getUint32(0) : 0;
  const pcm = {
    sampleRate,
    channels: view.getUint16(0),
    bytes: Math.ceil(view.getUint16(6) / 8),
    ...encodingOf(compressible ? textOf(view, 18, 4) : 'none', 'AIFF', sampleRate),
  };
  return openPcm(file, 'AIFF', pcm, skip(sound, 8 + offset));
}

export async function openCaf(file: Blob): Promise<Track> {
  const [description, sound] = await findChunks(file, ['desc', 'data'], true);
  const view = await readHeader(readerOf(file), description, 32, 'CAF');
  const [sampleRate, codec] = [Math.round(view.getFloat64(0)), textOf(view, 8, 4)];
  const [flags, frameBytes, channels] = [12, 16, 24].map((at) => view.getUint32(at));
  const linear = { encoding: flags & CAF_FLOAT ? 'float' : 'integer', little: (flags & CAF_LITTLE) !== 0 } as const;
  const pcm = {
    sampleRate,
    channels,
    bytes: Math.floor(frameBytes / channels),
    ...(codec === 'lpcm' ? linear : encodingOf(codec, 'CAF', sampleRate)),
  };
  // The sound follows a count of edits.
  return openPcm(file, 'CAF', pcm, skip(sound, 4));
}
