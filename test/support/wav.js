import { readFileSync, writeFileSync } from 'node:fs';

const SAMPLE_READERS = {
  '1/16': (bytes, at) => bytes.readInt16LE(at) / 2 ** 15,
  '1/24': (bytes, at) => bytes.readIntLE(at, 3) / 2 ** 23,
  '3/32': (bytes, at) => bytes.readFloatLE(at),
};
const EXTENSIBLE = 0xfffe;

/** Reads 16-bit, 24-bit or float WAV bytes: enough for benchmarks, and apart from the demo's reader so that it can check it. */
export function parseWav(bytes, name = 'WAV') {
  const chunks = new Map();
  for (let at = 12; at + 8 <= bytes.length;) {
    const size = bytes.readUInt32LE(at + 4);
    chunks.set(bytes.toString('latin1', at, at + 4), bytes.subarray(at + 8, at + 8 + size));
    at += 8 + size + (size % 2);
  }
  const [format, data] = [chunks.get('fmt '), chunks.get('data')];
  if (!format || !data) throw new Error(`${name} is not a WAV file`);
  const [count, bits] = [format.readUInt16LE(2), format.readUInt16LE(14)];
  const read = SAMPLE_READERS[`${format.readUInt16LE(format.readUInt16LE(0) === EXTENSIBLE ? 24 : 0)}/${bits}`];
  if (!read) throw new Error(`${name} must hold 16-bit, 24-bit or 32-bit float samples`);
  const length = Math.floor(data.length / count / (bits / 8));
  const channel = (_, c) => new Float32Array(length).map((_, i) => read(data, ((i * count + c) * bits) / 8));
  return { sampleRate: format.readUInt32LE(4), channels: Array.from({ length: count }, channel) };
}

export const readWav = (path) => parseWav(readFileSync(path), path);

/** Writes mono: 16-bit, which Chromium's fake microphone reads, or 32-bit floats. */
export function writeWav(path, samples, sampleRate, bits = 16) {
  const data =
    bits === 32 ? Float32Array.from(samples) : Int16Array.from(samples, (value) => Math.round(32767 * value));
  const header = Buffer.alloc(44);
  header.write('RIFF....WAVEfmt ');
  header.write('data', 36);
  const words = {
    4: 36 + data.byteLength,
    16: 16,
    20: bits === 32 ? 0x10003 : 0x10001,
    24: sampleRate,
    28: (bits / 8) * sampleRate,
    32: (bits << 16) | (bits / 8),
    40: data.byteLength,
  };
  for (const [at, value] of Object.entries(words)) header.writeUInt32LE(value, Number(at));
  writeFileSync(path, Buffer.concat([header, Buffer.from(data.buffer)]));
}
