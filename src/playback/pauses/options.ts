import { checkKeys, checkNumber, describe } from '../../runtime/check.js';

/** Which pauses `skipPauses` cuts, and how far. Lengths are in seconds of the source. */
export interface PauseOptions {
  /** The shortest pause that is cut, 0.1 to 5. Default 0.5. */
  longerThan?: number;
  /** What is left of a pause that is cut, 0 to 2. By default about 0.1, and more of a long pause than of a short one. */
  keep?: number;
}

/** The same in blocks. */
export interface PausePlan {
  shortest: number;
  keep: number | null;
}

/** Pauses are sought in blocks of this length. */
export const BLOCK_SECONDS = 0.01;
/** The most that `shortest` can be. */
export const MOST_SHORTEST = 500;

/** Returns false for none. */
export function checkPauses(value: unknown): PausePlan | false {
  if (value === false) return value;
  const options = (value === true ? {} : value) as PauseOptions | null;
  if (!options || typeof options !== 'object') {
    throw new TypeError(`skipPauses must be true or false, or { longerThan, keep }, not ${describe(value)}`);
  }
  checkKeys('skipPauses', options, ['longerThan', 'keep']);
  const { longerThan = 0.5, keep } = options;
  const blocks = (name: string, seconds: number, min: number, max: number): number =>
    Math.round(checkNumber(`skipPauses.${name}`, seconds, min, max) / BLOCK_SECONDS);
  return {
    shortest: blocks('longerThan', longerThan, 0.1, MOST_SHORTEST * BLOCK_SECONDS),
    keep: keep === undefined ? null : blocks('keep', keep, 0, 2),
  };
}
