import { packPitchMap, type PackedPitchMap, type PitchMap } from './pitch-map.js';
import { checkTimeMapFits, copyTimeMap, followTimeMap, type TimeMap } from './time-map.js';

/** The maps that a render, a stretcher and a clip's player all take. */
export interface Maps {
  /**
   * Pairs of `[source, output]` seconds, rising in both. Each moment of the source is heard at its moment of the
   * output. The map starts from `[0, 0]`, and after its last pair the sound keeps its own speed. In a render it takes
   * the place of `rate`, and a player's `rate` multiplies it. Default: none.
   *
   * To set the output's length, end with a pair for the end of the source. A pair that needs a rate above 16, or lies
   * past the end of the source, is refused. A stretcher learns of the latter in `end`.
   */
  timeMap?: TimeMap;
  /**
   * Pairs of `[source, semitones]`: a pitch curve in the source's time, with straight lines between its points. It is
   * level before the first and after the last, and adds to `semitones`. Default: none.
   *
   * Two pairs with the same time make a step, and the sum is held within ±24. The pitch moves once in each hop, which
   * is about 8 ms. A step of an octave can put a hit in the next 30 ms a few milliseconds off its time.
   */
  pitchMap?: PitchMap;
}

/** A player's maps as its kernels read them: two doubles for each point, with places in frames. */
export interface PackedMaps {
  timeMap: Float64Array<ArrayBuffer> | null;
  pitchMap: PackedPitchMap | null;
}

/** Checks the maps for a clip of `length` frames. */
export function packMaps({ timeMap, pitchMap }: Maps, length: number, sampleRate: number): PackedMaps {
  const pairs = copyTimeMap(timeMap ?? []);
  const timeline = followTimeMap(pairs, sampleRate);
  checkTimeMapFits(pairs, length, sampleRate);
  return { timeMap: timeline.pack(), pitchMap: packPitchMap(pitchMap ?? [], sampleRate) };
}

/** For a transfer, so that the audio thread copies nothing. */
export const buffersOf = ({ timeMap, pitchMap }: PackedMaps): ArrayBuffer[] =>
  [timeMap, pitchMap?.points].flatMap((points) => points?.buffer ?? []);

export function refusePausesWithTimeMap(): never {
  throw new TypeError('skipPauses cannot be given together with timeMap, which fixes when each moment is heard');
}
