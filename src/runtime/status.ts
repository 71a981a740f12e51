// What a running engine reports, as one array of numbers that another thread can read, or that can be posted whole.

export const RING_FILL = 0;
export const OVERRUNS = 1;
export const UNDERRUNS = 2;
export const BAD_SAMPLES = 3;
export const UPDATED_SHARE = 4;
export const INCONSISTENCY = 5;
/** The backlog of a live engine, or the position of a player, in seconds. */
export const TIME = 6;
/** The input's pitch, or 0 if it has none. */
export const INPUT_HZ = 7;
export const STATUS_BYTES = 8 * 8;

/** A running engine's figures, for a meter or a bug report. Counts run from when it was made. */
export interface Stats {
  /** Frames that wait in the ring. */
  ringFill: number;
  /** Times that the ring had no room for the input. */
  overruns: number;
  /** Times that the ring ran dry. */
  underruns: number;
  /** Samples that were silenced for being NaN, infinite or beyond ±65536. */
  badSamples: number;
  /** The share of bins that a sweep updates, 0 to 1, over the last half second. */
  updatedShare: number;
  /** How far the output's spectrogram is from the one that it was made from, over the last half second. −120 at best. */
  inconsistencyDb: number;
  /** Whether the ring and these figures are in a SharedArrayBuffer. */
  sharedMemory: boolean;
}

export function readStats(status: Float64Array, sharedMemory: boolean): Stats {
  return {
    ringFill: status[RING_FILL],
    overruns: status[OVERRUNS],
    underruns: status[UNDERRUNS],
    badSamples: status[BAD_SAMPLES],
    updatedShare: status[UPDATED_SHARE],
    inconsistencyDb: Math.max(-120, 10 * Math.log10(status[INCONSISTENCY])),
    sharedMemory,
  };
}
