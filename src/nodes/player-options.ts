import { checkKeys, checkNumber, describe } from '../runtime/check.js';
import type { Loop } from '../engine/sources/clip-reader.js';
import { MAX_FRAMES, checkChannels, checkSampleRate, type SoundOptions } from '../engine/plan/options.js';
import type { LoadOptions } from './load.js';

/** An AudioBuffer, native or not. */
interface BufferLike {
  readonly sampleRate: number;
  readonly numberOfChannels: number;
  getChannelData(channel: number): Float32Array;
}

/** `true` loops the whole clip. `start` and `end` are in seconds, and default to the clip's own. */
export type LoopOption = boolean | { start?: number; end?: number };

export interface PlayerOptions extends SoundOptions, LoadOptions {
  /** What to play. It is copied. */
  buffer: BufferLike | readonly Float32Array[];
  /** Of `buffer` when it is arrays, 8000 to 192000. Default: the context's. */
  sampleRate?: number;
  loop?: LoopOption;
}

export interface StreamPlayerOptions extends SoundOptions, LoadOptions {
  /** Plays what is written to the player's `stream`. */
  stream: true;
  /** 1 to 8. Default 2. */
  channels?: number;
  /** Of the stream, 8000 to 192000. Default: the context's. */
  sampleRate?: number;
  /** How far the writer may run ahead, 0.05 to 600 seconds. Default 2. */
  maxBuffered?: number;
}

export interface ClipData {
  channels: readonly Float32Array[];
  sampleRate: number;
}

function isBuffer(value: unknown): value is BufferLike {
  return typeof value === 'object' && value !== null && 'getChannelData' in value;
}

export function readClip({ buffer, sampleRate }: PlayerOptions, contextRate: number): ClipData {
  if (!isBuffer(buffer) && !Array.isArray(buffer)) {
    throw new TypeError(
      `buffer must be an AudioBuffer or an array of Float32Arrays, unless stream is true, not ${describe(buffer)}`,
    );
  }
  const ownRate = isBuffer(buffer) ? buffer.sampleRate : undefined;
  if (ownRate !== undefined && sampleRate !== undefined && sampleRate !== ownRate) {
    throw new RangeError(
      `sampleRate must be left out or be the AudioBuffer's own, ${ownRate}, not ${describe(sampleRate)}`,
    );
  }
  const channels: readonly Float32Array[] = isBuffer(buffer)
    ? Array.from({ length: buffer.numberOfChannels }, (_, c) => buffer.getChannelData(c))
    : buffer;
  const length = checkChannels('buffer', channels);
  if (length > MAX_FRAMES)
    throw new RangeError(`buffer must be at most ${MAX_FRAMES} frames long, not ${length}; stream it instead`);
  return { channels, sampleRate: checkSampleRate(ownRate ?? sampleRate ?? contextRate) };
}

export function readLoop(loop: LoopOption, length: number, sampleRate: number): Loop | null {
  if (typeof loop === 'boolean') return loop && length > 0 ? { start: 0, end: length } : null;
  checkKeys('loop', loop, ['start', 'end']);
  const duration = length / sampleRate;
  const { start = 0, end = duration } = loop;
  const frameAt = (name: string, seconds: number): number =>
    Math.round(sampleRate * checkPlace(name, seconds, length, sampleRate));
  const frames = { start: frameAt('loop.start', start), end: frameAt('loop.end', end) };
  if (frames.end <= frames.start)
    throw new RangeError(`loop.end must be at least a sample after loop.start, ${start}, not ${end}`);
  return frames;
}

/** Checks a place in a clip. A duration that was worked out elsewhere may be a rounding error too long. */
export function checkPlace(name: string, seconds: number, length: number, sampleRate: number): number {
  const duration = length / sampleRate;
  return checkNumber(
    name,
    seconds > duration && seconds < duration + 0.5 / sampleRate ? duration : seconds,
    0,
    duration,
  );
}
