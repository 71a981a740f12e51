// What every transform shares. The data are plain rows of floats, one row a band, so they pass to a worker as they are.
import { checkInteger, checkSamples, describe } from '../runtime/check.js';
import { internals } from './estimate.js';

/** One row of a transform. Its cell `i` lies at `start + i * step` seconds. */
export interface Band {
  /** The centre, in hertz. */
  frequency: number;
  /** The number of cells. */
  count: number;
  start: number;
  step: number;
}

/** Complex cells: `re[band][cell]` and `im[band][cell]`, with the lowest band first. */
export interface Coefficients {
  re: Float32Array[];
  im: Float32Array[];
  /** The length of the signal, in samples. */
  length: number;
}

/** The magnitudes of the cells: `rows[band][cell]`, with the lowest band first, as in librosa and PyTorch. */
export interface Magnitudes {
  rows: Float32Array[];
  /** The length of the signal, in samples. An STFT can do without it. */
  length?: number;
}

/** An invertible time-frequency transform of real signals. */
export interface Transform {
  analyze(samples: Float32Array): Coefficients;
  /** The signal whose coefficients are nearest to these. It undoes `analyze`. */
  synthesize(coefficients: Coefficients): Float32Array;
  /** Where the cells of a signal of `length` samples lie. The rows form a matrix if all their counts are equal. */
  bands(length: number): Band[];
}

/** Zeroed rows of the given lengths, which lie end to end in one buffer. */
export function createRows(counts: readonly number[]): Float32Array[] {
  const cells = new Float32Array(counts.reduce((sum, count) => sum + count, 0));
  let end = 0;
  return counts.map((count) => cells.subarray(end, (end += count)));
}

export function countsOf(rows: readonly Float32Array[]): number[] {
  return rows.map((row) => row.length);
}

/** Refuses anything but an array of Float32Arrays, whose lengths must be `counts` if those are given. */
export function checkRows(name: string, value: unknown, counts?: readonly number[]): Float32Array[] {
  if (!Array.isArray(value)) {
    throw new TypeError(`${name} must be an array with one Float32Array a band, not ${describe(value)}`);
  }
  if (counts && value.length !== counts.length) {
    throw new RangeError(`${name} must have ${counts.length} rows, one a band, not ${value.length}`);
  }
  return Array.from(value, (entry, band) => {
    const row = checkSamples(`${name}[${band}]`, entry);
    if (!counts || row.length === counts[band]) return row;
    throw new RangeError(`${name}[${band}] must have ${counts[band]} cells, not ${row.length}`);
  });
}

/** Refuses the first value that is not finite, or is below `min` (0 or less). Returns the largest absolute value. */
export function checkFinite(name: string, values: Float32Array, min = -Infinity): number {
  let [low, high] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value >= low && value <= high) continue;
    if (!(Number.isFinite(value) && value >= min)) {
      const range = min === -Infinity ? '' : ` of ${min} or more`;
      throw new RangeError(`${name}[${i}] must be a finite number${range}, not ${value}`);
    }
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return Math.max(-low, high);
}

/** `checkFinite` for every row. */
export function checkCells(name: string, rows: Float32Array[], min?: number): number {
  return rows.reduce((peak, row, band) => Math.max(peak, checkFinite(`${name}[${band}]`, row, min)), 0);
}

export function checkObject(name: string, value: unknown, form: string): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || ArrayBuffer.isView(value)) {
    throw new TypeError(`${name} must be ${form}, not ${ArrayBuffer.isView(value) ? 'a flat array' : describe(value)}`);
  }
}

export function checkTransform(transform: Transform): void {
  checkObject('transform', transform, 'a transform');
  if ([typeof transform.analyze, typeof transform.synthesize, typeof transform.bands].some((t) => t !== 'function')) {
    throw new TypeError('transform must have analyze, synthesize and bands; await the call that makes it');
  }
}

/** The lengths that the rows of a signal must have. `offered` is the length of the first row that a user gave. */
export function cellCounts(transform: Transform, length: number, offered?: number): number[] {
  const accepted = offered !== undefined && internals.get(transform)?.accepts?.(offered, length);
  return transform.bands(length).map((band) => (accepted ? offered : band.count));
}

/**
 * Refuses coefficients that are not finite, or that do not have the shape that `transform` gives to their length.
 * Returns their largest real or imaginary part.
 */
export function checkCoefficients(name: string, coefficients: Coefficients, transform: Transform): number {
  checkObject(name, coefficients, '{ re, im, length }');
  const length = checkInteger(`${name}.length`, coefficients.length, 0);
  const counts = cellCounts(transform, length, countsOf(checkRows(`${name}.re`, coefficients.re))[0]);
  const peakOf = (part: 're' | 'im') =>
    checkCells(`${name}.${part}`, checkRows(`${name}.${part}`, coefficients[part], counts));
  return Math.max(peakOf('re'), peakOf('im'));
}

/** The magnitude of every cell, in new rows that may be edited. */
export function magnitude(coefficients: Coefficients): Required<Magnitudes> {
  checkObject('coefficients', coefficients, '{ re, im, length }');
  const counts = countsOf(checkRows('coefficients.re', coefficients.re));
  checkRows('coefficients.im', coefficients.im, counts);
  const rows = createRows(counts);
  rows.forEach((row, band) => {
    const [re, im] = [coefficients.re[band], coefficients.im[band]];
    for (let i = 0; i < row.length; i++) row[i] = Math.sqrt(re[i] * re[i] + im[i] * im[i]);
  });
  return { rows, length: coefficients.length };
}
