import { checkKeys, checkNumber, describe } from '../../runtime/check.js';

/**
 * Which pauses `skipPauses` cuts, and how far. Lengths are in seconds of the source. The soft edges of words are always
 * kept, which leaves at least 0.05 s.
 *
 * A pause is silence, or sound that is no louder than the steady background in any of three bands. Levels are held
 * against the recent peak, which is the loudest level that lasted 0.15 s. A stream's `clear` forgets them. These count
 * as background:
 *
 * - Steady noise, from 12 dB under the peak, and always under −43 dBFS.
 * - A hum that never stops, from 15 dB under the peak, which falls 2 dB a second meanwhile. In music, a soft and steady
 *   passage can be taken for hum.
 * - Unsteady noise such as a breath, from 40 dB under the peak, and 10 dB lower for each second since.
 *
 * So pauses are left in when music or loud noise runs under them.
 */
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
