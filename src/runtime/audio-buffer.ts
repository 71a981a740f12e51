// An AudioBuffer, told by its shape, so that a wrapper's counts too and no DOM is needed.
import { describe } from './check.js';

/** An AudioBuffer, native or not. */
export interface BufferLike {
  /** In hertz. */
  readonly sampleRate: number;
  /** The number of channels. */
  readonly numberOfChannels: number;
  /** In frames. */
  readonly length?: number;
  /** One channel's samples. */
  getChannelData(channel: number): Float32Array;
  /** Copies a channel's samples from frame `start` on. */
  copyFromChannel?(target: Float32Array<ArrayBuffer>, channel: number, start: number): void;
}

export function isBuffer(value: unknown): value is BufferLike {
  return typeof value === 'object' && value !== null && 'getChannelData' in value;
}

export function channelsOf(buffer: BufferLike): Float32Array[] {
  return Array.from({ length: buffer.numberOfChannels }, (_, c) => buffer.getChannelData(c));
}

/** The buffer's sample rate. One that is `given` as an option must agree with it. */
export function sampleRateOf({ sampleRate }: BufferLike, given: unknown): number {
  if (given === undefined || given === sampleRate) return sampleRate;
  throw new RangeError(
    `sampleRate must be left out or be the AudioBuffer's own, ${sampleRate}, not ${describe(given)}`,
  );
}
