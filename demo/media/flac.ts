// Finds the frames of a FLAC file (RFC 9639, section 9). Mediabunny takes the first hole in them for the file's end.
import { viewOf } from './bytes.js';
import type { Packet } from './decoder.js';
import { id3Size } from './ending.js';

const CHUNK = 2 ** 20;
const LONGEST_HEADER = 16;

interface Frame {
  /** Its place in the file. */
  at: number;
  /** The number of its first sample, and their count. */
  first: number;
  count: number;
}

function crcTable(polynomial: number, bits: number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << (bits - 8);
    for (let i = 0; i < 8; i++) crc = (crc << 1) ^ (crc & (1 << (bits - 1)) ? polynomial : 0);
    return crc & ((1 << bits) - 1);
  });
}
const [CRC_8, CRC_16] = [crcTable(0x07, 8), crcTable(0x8005, 16)];

/** How many of these bytes end in their own checksum. Of a whole frame, that is all. */
function checkedLength(bytes: Uint8Array): number {
  let [crc, length] = [0, 0];
  for (let i = 0; i < bytes.length; i++)
    if (!(crc = ((crc << 8) & 0xffff) ^ CRC_16[(crc >> 8) ^ bytes[i]])) length = i + 1;
  return length;
}

/** Undefined if `bytes` do not begin with a frame's header. With a fixed `blockSize`, headers count frames. */
function readHeader(bytes: Uint8Array, blockSize: number): Omit<Frame, 'at'> | undefined {
  const [sizeCode, rateCode] = [bytes[2] >> 4, bytes[2] & 15];
  // The number is coded as UTF-8 is.
  const ones = Math.clz32(~bytes[4] << 24);
  if (sizeCode === 0 || ones === 1 || ones > 7) return undefined;
  let [number, at] = [bytes[4] & (0x7f >> ones), 5];
  while (at < 4 + ones) number = 64 * number + (bytes[at++] & 63);
  let count = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) count = bytes[at++] + 1;
  if (sizeCode === 7) count = 256 * bytes[at++] + bytes[at++] + 1;
  if (rateCode >= 12) at += rateCode === 12 ? 1 : 2;
  if (bytes.subarray(0, at + 1).reduce((crc, byte) => CRC_8[crc ^ byte], 0) !== 0) return undefined;
  return { first: bytes[1] & 1 ? number : number * blockSize, count };
}

const bytesOf = async (file: Blob, at: number, length: number) =>
  new Uint8Array((await viewOf(file, at, length)).buffer);

async function findFrames(file: Blob): Promise<Frame[]> {
  let start = (await id3Size(file)) + 4;
  const blockSize = (await viewOf(file, start + 6, 2)).getUint16(0);
  for (let last = false; !last && start + 4 <= file.size;) {
    const block = (await viewOf(file, start, 4)).getInt32(0);
    [last, start] = [block < 0, start + 4 + (block & 0xffffff)];
  }
  const frames: Frame[] = [];
  const follows = (frame: Frame, before?: Frame): boolean => !!before && frame.first === before.first + before.count;
  // Sound can look like a header. So one that is out of turn counts only if the next follows it.
  let stray: Frame | undefined;
  for (let from = start; from < file.size; from += CHUNK) {
    const bytes = await bytesOf(file, from, CHUNK + LONGEST_HEADER);
    for (let i = bytes.indexOf(0xff); i >= 0 && i < CHUNK; i = bytes.indexOf(0xff, i + 1)) {
      const header = bytes[i + 1] >> 1 === 0x7c && readHeader(bytes.subarray(i), blockSize);
      if (!header) continue;
      const [frame, last] = [{ ...header, at: from + i }, frames.at(-1)];
      if (frame.at === start || follows(frame, last)) frames.push(frame);
      else if (stray && follows(frame, stray) && stray.first > (last?.first ?? -1)) frames.push(stray, frame);
      else stray = frame;
    }
  }
  return frames;
}

/** Times are in seconds. `onDamage` gets that of each frame that is bad or missing. */
export async function openFlac(file: Blob, sampleRate: number, onDamage: (seconds: number) => void) {
  const frames = await findFrames(file);
  const origin = frames.at(0)?.first ?? 0;
  const timeOf = (sample: number): number => (sample - origin) / sampleRate;
  const endOf = (i: number): number => frames.at(i + 1)?.at ?? Math.min(file.size, frames[i].at + CHUNK);
  const last = frames.at(-1);

  async function* packets(from: number): AsyncGenerator<Packet, void> {
    let afterGap = false;
    let held: { at: number; bytes: Uint8Array } = { at: 0, bytes: new Uint8Array() };
    const before = frames.findLastIndex(({ first }) => timeOf(first) <= from);
    for (let i = Math.max(0, before); i < frames.length; i++) {
      const [{ at, first, count }, end] = [frames[i], endOf(i)];
      if (end > held.at + held.bytes.length) held = { at, bytes: await bytesOf(file, at, Math.max(end - at, CHUNK)) };
      const bytes = held.bytes.subarray(at - held.at, end - held.at);
      const length = checkedLength(bytes);
      // A tag may follow the last frame.
      const whole = length === bytes.length || (frames[i] === last && length > 0);
      if (whole) yield { timestamp: timeOf(first), data: bytes.subarray(0, length), afterGap };
      afterGap = !whole || first + count < (frames.at(i + 1)?.first ?? 0);
      if (afterGap) onDamage(timeOf(whole ? first + count : first));
    }
  }
  return { packets, end: last ? timeOf(last.first + last.count) : 0 };
}
