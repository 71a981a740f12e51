import { correlate } from './correlate.js';
import { largest, runningEnergy, sum } from './series.js';

export interface Arrival {
  /** The delay in samples. */
  lag: number;
  /** From 0, at the edge of what chance gives, to 1. */
  confidence: number;
}

/** A match must be this many standard deviations beyond chance: twice in a billion lags. */
const DEVIATIONS = 6;
/** The least correlation that counts. Another trial's chirp stays below it. */
const LEAST_MATCH = 0.1;
/** An arrival weaker than this share of the strongest is taken for ringing or crosstalk. */
const WEAKEST_ARRIVAL = 0.1;
/** Peaks nearer than this are one arrival. */
const PEAK_SECONDS = 0.0005;

/** The correlation that unrelated sound does not reach. It falls with the number of samples that carry the probe. */
function chanceLevel(probe: Float64Array): number {
  const powers = probe.map((value) => value ** 2);
  const carriers = sum(powers) ** 2 / sum(powers.map((power) => power ** 2));
  return Math.max(LEAST_MATCH, DEVIATIONS / Math.sqrt(carriers));
}

/** Follows the rise from `start` to a peak that nothing within `reach` after it tops. */
function climb(heights: Float64Array, start: number, reach: number): number {
  let top = start;
  for (let i = start; i <= top + reach && i < heights.length; i++) if (heights[i] > heights[top]) top = i;
  return top;
}

/** The first copy of `probe` in `heard`, of either polarity. The first, since an echo can be louder than the direct sound. */
export function findWaveform(probe: Float64Array, heard: Float64Array, sampleRate: number): Arrival | null {
  const heights = correlate(probe, heard).map(Math.abs);
  const energies = runningEnergy(heard, probe.length).subarray(probe.length - 1);
  const probeEnergy = sum(probe.map((value) => value ** 2));
  // Keeps rounding errors in a silent stretch from counting as a match.
  const dust = 1e-9 * largest(energies) + Number.MIN_VALUE;
  const matches = heights.map((height, lag) => height / Math.sqrt(energies[lag] + dust) / Math.sqrt(probeEnergy));

  const chance = chanceLevel(probe);
  const credible = heights.map((height, lag) => (matches[lag] > chance ? height : 0));
  const strongest = largest(credible);
  if (strongest === 0) return null;
  const first = credible.findIndex((height) => height >= WEAKEST_ARRIVAL * strongest);
  const lag = climb(heights, first, PEAK_SECONDS * sampleRate);
  return { lag, confidence: Math.min(1, (1 - chance / largest(matches)) / (1 - chance)) };
}
