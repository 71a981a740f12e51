import { checkKeys, checkNumber } from '../runtime/check.js';

/** Pass k, from 0, updates the cells above a·exp(−b·k^c) times the mean magnitude. With a = 0 it updates them all. */
export interface Threshold {
  /** The first threshold over the mean magnitude, from 0 to 10⁶. */
  a: number;
  /** How fast it falls, from 0 to 100. */
  b: number;
  /** The power of the pass's number, from 0 to 10. */
  c: number;
}

export function checkThreshold(given: Partial<Threshold> | undefined, defaults: Threshold): Threshold {
  if (given === undefined) return defaults;
  checkKeys('threshold', given, ['a', 'b', 'c']);
  const { a = defaults.a, b = defaults.b, c = defaults.c } = given;
  return {
    a: checkNumber('threshold.a', a, 0, 1e6),
    b: checkNumber('threshold.b', b, 0, 100),
    c: checkNumber('threshold.c', c, 0, 10),
  };
}

/** Le Roux and others (2010), section 4.1. */
export function thresholdAt({ a, b, c }: Threshold, pass: number): number {
  return a * Math.exp(-b * pass ** c);
}
