import { CONTROLS } from '../../engine/controls.js';
import { copyPairs, nameOf } from './points.js';

/** Pairs of a moment in the source, in seconds, and the semitones that are added there. */
export type PitchMap = readonly (readonly [source: number, semitones: number])[];

export interface PackedPitchMap {
  /** Each point's place in frames and its semitones, in turn. One is added at each end, so that the outer lines are level. */
  points: Float64Array<ArrayBuffer>;
  lowest: number;
}

/** Checks a map. Returns null if it has no points. */
export function packPitchMap(given: unknown, sampleRate: number): PackedPitchMap | null {
  const map = copyPairs('pitchMap', given, 'semitones', '', ...CONTROLS.semitones.range);
  const late = map.findIndex(([source], n) => n > 0 && source < map[n - 1][0]);
  if (late > 0) throw new RangeError(`${nameOf('pitchMap', map, late)} must not come before ${map[late - 1][0]} s`);
  if (map.length === 0) return null;
  const [lastSource, lastSemitones] = map[map.length - 1];
  const points = [[-1, map[0][1]], ...map, [2 * lastSource + 1, lastSemitones]];
  return {
    points: Float64Array.from(
      points.flatMap(([source, semitones]) => [Math.min(source, 1e15) * sampleRate, semitones]),
    ),
    lowest: map.reduce((least, [, semitones]) => Math.min(least, semitones), Infinity),
  };
}

/** The semitones of a packed map at a place. */
export function semitonesAt({ points }: PackedPitchMap, place: number): number {
  let first = 0;
  for (let last = points.length / 2 - 1; last - first > 1;) {
    const middle = (first + last) >> 1;
    if (points[2 * middle] <= place) first = middle;
    else last = middle;
  }
  const [from, low, to, high] = points.subarray(2 * first, 2 * first + 4);
  return low + ((high - low) * (place - from)) / (to - from);
}
