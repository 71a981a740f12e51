// Checks of the transforms, rows and cells that a user gives.
import { checkInteger, checkSamples, describe } from '../runtime/check.js';
import { internals } from './estimate.js';
import { type Coefficients, type Transform, countsOf } from './transform.js';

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
