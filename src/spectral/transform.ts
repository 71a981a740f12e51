// What every transform shares. The data are plain rows of floats, one row a band, so they pass to a worker as they are.

/** An array that the library returns. Its memory is not shared, so Web Audio and `postMessage` take it as it is. */
export type Floats = Float32Array<ArrayBuffer>;

/** One row of a transform. Its cell `i` lies at `start + i * step` seconds. */
export interface Band {
  /** The centre, in hertz. */
  frequency: number;
  /** The number of cells. */
  count: number;
  /** The time of the first cell, in seconds. */
  start: number;
  /** The seconds from one cell to the next. */
  step: number;
}

/** Complex cells: `re[band][cell]` and `im[band][cell]`, with the lowest band first. */
export interface Coefficients<Row extends Float32Array = Float32Array> {
  /** The real parts. */
  get re(): Row[];
  set re(rows: Float32Array[]);
  /** The imaginary parts. */
  get im(): Row[];
  set im(rows: Float32Array[]);
  /** The length of the signal, in samples. */
  length: number;
}

/** The magnitudes of the cells: `rows[band][cell]`, with the lowest band first, as in librosa and PyTorch. */
export interface Magnitudes<Row extends Float32Array = Float32Array> {
  /** One row for each band. */
  get rows(): Row[];
  set rows(rows: Float32Array[]);
  /** The length of the signal, in samples. An STFT can do without it. */
  length?: number;
}

/** Magnitudes that the library has made. */
export interface Analysis extends Magnitudes<Floats> {
  /** The length of the signal, in samples. */
  length: number;
}

/** How long the signal under some cells is. */
export interface Duration {
  /** In samples. */
  length: number;
  /** Set if the length is only what the cells imply. The signal may then go on, so nothing is known of its padding. */
  openEnd?: boolean;
}

/**
 * An invertible time-frequency transform of real signals. Any object with these three methods works with Griffin-Lim,
 * `inconsistency` and `decode`.
 */
export interface Transform {
  /** The cells of a signal. */
  analyze(samples: Float32Array): Coefficients;
  /** The signal whose coefficients are nearest to these. It undoes `analyze`. */
  synthesize(coefficients: Coefficients): Float32Array;
  /** Where the cells of a signal of `length` samples lie. The rows form a matrix if all their counts are equal. */
  bands(length: number): Band[];
}

/** Zeroed rows of the given lengths, which lie end to end in one buffer. */
export function createRows(counts: readonly number[]): Floats[] {
  const cells = new Float32Array(counts.reduce((sum, count) => sum + count, 0));
  let end = 0;
  return counts.map((count) => cells.subarray(end, (end += count)));
}

export function countsOf(rows: readonly Float32Array[]): number[] {
  return rows.map((row) => row.length);
}
