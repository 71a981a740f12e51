import { Status } from '../generated/boundary.js';

/** A status of its own, or one in memory that another thread writes. With more `bytes`, its views go on past its fields. */
export function createStatus(bytes = Status.size, shared: ArrayBufferLike | null = null): Status {
  return new Status(shared ?? new ArrayBuffer(bytes), 0, bytes);
}

/** A running engine's figures, for a meter or a bug report. Counts run from when it was made. */
export interface Stats {
  /** Frames that wait in the ring. */
  ringFill: number;
  /** Times that the ring had no room for the input. A shifter's ring is sized so that this stays 0. */
  overruns: number;
  /** Times that the ring ran dry. Glitches of the device are the browser's to count. */
  underruns: number;
  /** Samples that were silenced for being NaN, infinite or beyond ±65536. */
  badSamples: number;
  /** The share of bins that a sweep updates, 0 to 1, over the last half second. */
  updatedShare: number;
  /** How far the output's spectrogram is from the one that it was made from, over the last half second. −120 at best. */
  inconsistencyDb: number;
  /** Whether the ring and these figures are in a SharedArrayBuffer. Those of `createEngine` never are. */
  sharedMemory: boolean;
}

export function readStats(status: Status, sharedMemory: boolean): Stats {
  return {
    ringFill: status.ringFill,
    overruns: status.overruns,
    underruns: status.underruns,
    badSamples: status.badSamples,
    updatedShare: status.updatedShare,
    inconsistencyDb: Math.max(-120, 10 * Math.log10(status.inconsistency)),
    sharedMemory,
  };
}
