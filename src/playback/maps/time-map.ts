import { FASTEST } from '../../engine/controls.js';
import { copyPairs, nameOf } from './points.js';

/** Pairs of a moment in the source and the moment of the output at which it is to be heard, both in seconds. */
export type TimeMap = readonly (readonly [source: number, output: number])[];

/** In frames: enough for the slope between two points to be exact. */
const FAR = 2 ** 30;

/** From these places on, in frames, the source moves at `rate`. */
interface Leg {
  source: number;
  output: number;
  rate: number;
}

/** Where the source is at each moment of the output: straight legs, joined end to end. */
export class Timeline {
  /** The place in the source where the rate first changes. */
  firstBend = Infinity;
  private legs: Leg[];

  constructor(rate: number) {
    this.legs = [{ source: 0, output: 0, rate }];
  }

  /** Changes the rate from a place in the source on. Places must come in order. */
  bend(source: number, rate: number): void {
    const last = this.legs[this.legs.length - 1];
    if (source === last.source) last.rate = rate;
    else if (rate !== last.rate) {
      this.legs.push({ source, output: last.output + (source - last.source) / last.rate, rate });
      this.firstBend = Math.min(this.firstBend, source);
    }
  }

  rateAt(output: number): number {
    return this.legAt('output', output).rate;
  }

  sourceAt(output: number): number {
    const leg = this.legAt('output', output);
    return leg.source + (output - leg.output) * leg.rate;
  }

  outputAt(source: number): number {
    const leg = this.legAt('source', source);
    return leg.output + (source - leg.source) / leg.rate;
  }

  /** Each leg's start in the source and in the output, in turn, and then a point on the last. Null if it changes nothing. */
  pack(): Float64Array<ArrayBuffer> | null {
    const { legs } = this;
    const last = legs[legs.length - 1];
    if (legs.length === 1 && last.rate === 1) return null;
    const ends = [...legs, { source: last.source + FAR * last.rate, output: last.output + FAR }];
    return Float64Array.from(ends.flatMap(({ source, output }) => [source, output]));
  }

  /** Lets go of the legs that end before a place in the output, once they are half of all, so that copying stays linear. */
  dropBefore(output: number): void {
    const over = this.indexAt('output', output);
    if (2 * over >= this.legs.length) this.legs = this.legs.slice(over);
  }

  private legAt(side: 'source' | 'output', place: number): Leg {
    return this.legs[this.indexAt(side, place)];
  }

  /** The last leg that begins at or before a place, or else the first. */
  private indexAt(side: 'source' | 'output', place: number): number {
    let first = 0;
    for (let end = this.legs.length; end - first > 1;) {
      const middle = (first + end) >> 1;
      if (this.legs[middle][side] <= place) first = middle;
      else end = middle;
    }
    return first;
  }
}

/** Checks the form of a map, and returns a copy. */
export const copyTimeMap = (map: unknown): TimeMap => copyPairs('timeMap', map, 'output', ' seconds', 0);

/** Joins a map's pairs with legs. It starts from [0, 0], and after the last pair the source has its own speed. */
export function followTimeMap(map: TimeMap, sampleRate: number): Timeline {
  const timeline = new Timeline(1);
  let [lastSource, lastOutput] = [0, 0];
  for (const [n, [source, output]] of map.entries()) {
    if (n === 0 && source === 0 && output === 0) continue;
    if (source <= lastSource || output <= lastOutput) {
      throw new RangeError(
        `${nameOf('timeMap', map, n)} must come after [${lastSource}, ${lastOutput}] in both the source and the output`,
      );
    }
    const rate = (source - lastSource) / (output - lastOutput);
    // Times that were worked out for the highest rate, or for no change, come with rounding errors.
    if (rate > FASTEST + 1e-6) {
      throw new RangeError(
        `${nameOf('timeMap', map, n)} needs a rate of ${+rate.toPrecision(6)}, and the most is ${FASTEST}`,
      );
    }
    timeline.bend(lastSource * sampleRate, Math.abs(rate - 1) < 1e-12 ? 1 : rate);
    [lastSource, lastOutput] = [source, output];
  }
  timeline.bend(lastSource * sampleRate, 1);
  return timeline;
}

/** Refuses a map that reaches past the end of a sound of `length` frames. */
export function checkTimeMapFits(map: TimeMap, length: number, sampleRate: number): void {
  const n = map.findIndex(([source]) => source * sampleRate > length + 0.5);
  if (n >= 0)
    throw new RangeError(`${nameOf('timeMap', map, n)} lies outside the sound, which ends at ${length / sampleRate} s`);
}
