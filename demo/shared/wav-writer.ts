import type { Sound } from './clip.js';
import { FLOAT, PCM } from './wav-samples.js';

const HEADER_BYTES = 44;
/** Frames in each part of the file, so that a long one needs no single large buffer. */
const PART_FRAMES = 2 ** 18;

function header({ channels, sampleRate }: Sound, bytes: number): ArrayBuffer {
  const frameBytes = bytes * channels.length;
  const size = frameBytes * channels[0].length;
  if (size + HEADER_BYTES >= 2 ** 32) throw new RangeError('The sound is too long for a WAV file, which holds 4 GB.');
  const view = new DataView(new TextEncoder().encode('RIFF....WAVEfmt '.padEnd(36, '.') + 'data....').buffer);
  view.setUint32(4, size + HEADER_BYTES - 8, true);
  view.setUint32(16, 16, true);
  view.setUint16(20, bytes === 4 ? FLOAT : PCM, true);
  view.setUint16(22, channels.length, true);
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, sampleRate * frameBytes, true);
  view.setUint16(32, frameBytes, true);
  view.setUint16(34, 8 * bytes, true);
  view.setUint32(40, size, true);
  return view.buffer;
}

function part({ channels }: Sound, bytes: number, from: number): Blob {
  const length = Math.min(PART_FRAMES, channels[0].length - from);
  const view = new DataView(new ArrayBuffer(length * channels.length * bytes));
  channels.forEach((samples, c) => {
    for (let i = from, at = c * bytes; i < from + length; i++, at += channels.length * bytes) {
      if (bytes === 4) view.setFloat32(at, samples[i], true);
      else view.setInt16(at, Math.max(-32768, Math.min(32767, Math.round(32768 * samples[i]))), true);
    }
  });
  return new Blob([view]);
}

/** 16-bit PCM, which clips at full scale, or 32-bit float, which keeps every sample as it is. */
export function writeWav(sound: Sound, bits: 16 | 32 = 16): Blob {
  const parts: BlobPart[] = [header(sound, bits / 8)];
  for (let from = 0; from < sound.channels[0].length; from += PART_FRAMES) parts.push(part(sound, bits / 8, from));
  return new Blob(parts, { type: 'audio/wav' });
}
