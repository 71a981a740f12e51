import { checkNumber, describe } from '../../runtime/check.js';

export type Pairs = readonly (readonly [number, number])[];

/** How an error names a point of a map. */
export const nameOf = (name: string, map: Pairs, n: number): string => `${name}[${n}], [${map[n].join(', ')}],`;

/** Checks the form of a map, and returns a copy. Each pair is a time of the source, and a `second` from `min` to `max`. */
export function copyPairs(name: string, map: unknown, second: string, units: string, min: number, max?: number): Pairs {
  if (!Array.isArray(map)) {
    throw new TypeError(`${name} must be an array of [source, ${second}] pairs, not ${describe(map)}`);
  }
  return Array.from(map, (pair: unknown, n): [number, number] => {
    if (!Array.isArray(pair) || pair.length !== 2) {
      const got = Array.isArray(pair) ? `an array of ${pair.length}` : describe(pair);
      throw new TypeError(`${name}[${n}] must be a pair of [source, ${second}]${units}, not ${got}`);
    }
    return [checkNumber(`${name}[${n}][0]`, pair[0], 0), checkNumber(`${name}[${n}][1]`, pair[1], min, max)];
  });
}
