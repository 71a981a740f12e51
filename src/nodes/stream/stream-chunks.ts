// Checks what is passed to a stream's `write`, and turns it into what the ring holds.
import { checkChannels } from '../../engine/plan/options.js';
import { checkSamples, describe, isFloat32Array, isInt16Array } from '../../runtime/check.js';
import type { InletSetup } from './stream-protocol.js';

function toFloats(samples: unknown, c: number): Float32Array {
  if (isFloat32Array(samples)) return samples;
  if (isInt16Array(samples)) return new Float32Array(samples).map((value) => value / 2 ** 15);
  throw new TypeError(`channels[${c}] must be a Float32Array or an Int16Array, not ${describe(samples)}`);
}

function readSound(channels: unknown, count: number): Float32Array[] {
  if (!Array.isArray(channels)) {
    throw new TypeError(
      `channels must be an array with a Float32Array or an Int16Array for each channel, not ${describe(channels)}`,
    );
  }
  const floats = Array.from(channels, toFloats);
  checkChannels('channels', floats, count);
  return floats;
}

/** Lays a vocoder's frames end to end, as the one channel of its ring. */
function joinFrames(frames: unknown, bins: number, signed: boolean): Float32Array[] {
  if (!Array.isArray(frames)) throw new TypeError(`frames must be an array of Float32Arrays, not ${describe(frames)}`);
  const joined = new Float32Array(frames.length * bins);
  for (const [n, given] of frames.entries()) {
    const frame = checkSamples(`frames[${n}]`, given);
    if (frame.length !== bins) throw new RangeError(`frames[${n}] must hold ${bins} magnitudes, not ${frame.length}`);
    const bad = frame.findIndex((value) => !Number.isFinite(value) || (value < 0 && !signed));
    if (bad >= 0) {
      const wanted = signed ? 'a finite number' : 'a number of 0 or more';
      throw new RangeError(`frames[${n}][${bad}] must be ${wanted}, not ${frame[bad]}`);
    }
    joined.set(frame, n * bins);
  }
  return [joined];
}

export function readChunk(chunk: unknown, { cargo, channels, signed = false }: InletSetup): Float32Array[] {
  return typeof cargo === 'number' ? joinFrames(chunk, cargo, signed) : readSound(chunk, channels);
}
