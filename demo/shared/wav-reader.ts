// Browsers refuse some forms of WAV, misread others, and resample them all.
import type { Sound } from './clip.js';
import { PCM, lowBitsReader, sampleReader } from './wav-samples.js';

export interface Wav extends Sound {
  /** Whether the file ends before its header says it does. */
  truncated: boolean;
}

interface Chunk {
  start: number;
  /** Infinity if the writer did not know. */
  size: number;
}

const CONTAINERS = ['RIFF', 'RIFX', 'RF64', 'BW64'];
const EXTENSIBLE = 0xfffe;
/** What programs that write to a pipe put for the size: FFmpeg, SoX, arecord and others. */
const UNKNOWN_SIZES = [0xffffffff, 0x7ffff000, 0x7fffffff, 0x80000000];

function nameAt(view: DataView, at: number): string {
  return at + 4 > view.byteLength ? '' : String.fromCharCode(...new Uint8Array(view.buffer, at, 4));
}

function dataSize(view: DataView, { start, size }: Chunk, ds64?: Chunk): number {
  if (size === 0xffffffff && ds64 && ds64.size >= 16) size = Number(view.getBigUint64(ds64.start + 8, true));
  // A recorder that never came back to its header leaves 0. In a file that is really empty, a chunk or nothing follows.
  const unfinished = size === 0 && !/^[A-Za-z][\w ]{3}$/.test(nameAt(view, start));
  return unfinished || UNKNOWN_SIZES.includes(size) ? Infinity : size;
}

function findChunks(view: DataView, little: boolean): Map<string, Chunk> {
  const chunks = new Map<string, Chunk>();
  for (let at = 12; at + 8 <= view.byteLength && !(chunks.has('fmt ') && chunks.has('data'));) {
    const name = nameAt(view, at);
    const chunk = { start: at + 8, size: view.getUint32(at + 4, little) };
    if (name === 'data') chunk.size = dataSize(view, chunk, chunks.get('ds64'));
    chunks.set(name, chunk);
    at = chunk.start + chunk.size;
    // An odd chunk is followed by a zero, which some writers forget.
    if (chunk.size % 2 === 1 && at < view.byteLength && view.getUint8(at) < 32) at++;
  }
  return chunks;
}

function readFormat(view: DataView, chunk: Chunk | undefined, little: boolean) {
  if (!chunk || chunk.size < 16 || chunk.start + chunk.size > view.byteLength)
    throw new Error('its WAV header is cut short or damaged');
  const word = (offset: number): number => view.getUint16(chunk.start + offset, little);
  const [count, sampleRate] = [word(2), view.getUint32(chunk.start + 4, little)];
  if (count === 0 || sampleRate === 0) throw new Error(`its header gives ${count} channels at ${sampleRate} Hz`);
  const extended = word(0) === EXTENSIBLE && chunk.size >= 28;
  const tag = extended ? view.getUint32(chunk.start + 24, little) : word(0);
  const bytes = Math.max(Math.floor(word(12) / count), Math.ceil(word(14) / 8));
  if (bytes === 0) throw new Error('its header gives its samples no size');
  const padded = little && tag === PCM && bytes === 4 && word(extended ? 18 : 14) === 24;
  return { count, sampleRate, bytes, padded, reader: sampleReader(tag, bytes, little) };
}

/** Returns null for anything but WAV, and for compressed WAV. Throws the cause if the file is damaged. */
export function readWav(file: ArrayBuffer): Wav | null {
  const view = new DataView(file);
  if (!CONTAINERS.includes(nameAt(view, 0)) || nameAt(view, 8) !== 'WAVE') return null;
  const little = nameAt(view, 0) !== 'RIFX';
  const chunks = findChunks(view, little);
  const { count, sampleRate, bytes, padded, reader } = readFormat(view, chunks.get('fmt '), little);
  if (!reader) return null;
  const data = chunks.get('data');
  if (!data) throw new Error('it ends before its sound begins');

  const frameBytes = count * bytes;
  const length = Math.floor(Math.min(data.size, view.byteLength - data.start) / frameBytes);
  const read = (padded && lowBitsReader(view, data.start, data.start + length * frameBytes)) || reader;
  const channels = Array.from({ length: count }, (_, c) => {
    const samples = new Float32Array(length);
    for (let i = 0, at = data.start + c * bytes; i < length; i++, at += frameBytes) samples[i] = read(view, at);
    return samples;
  });
  return { channels, sampleRate, truncated: data.size < Infinity && length < Math.floor(data.size / frameBytes) };
}
