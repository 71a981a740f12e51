// The resamplers' filter, as kernels/shift/resample.ts reads it.

const TAPS = 24;
const PHASES = 64;
/** Kaiser's β for about 77 dB between 0.4 and 0.6 of the sample rate. */
const BETA = 7.5;

/** How many samples the filter reads on each side of its position. */
export const REACH = TAPS / 2;
/** The frequency, in cycles a sample, from which its images are gone. */
export const STOP_BAND = 0.6;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-9; k++) sum += term *= (x * x) / (4 * k * k);
  return sum;
}

/** `peak` is the window's height at its middle. */
function impulse(distance: number, peak: number): number {
  // Exact at whole samples, so that a step of 1 copies.
  if (Number.isInteger(distance)) return distance === 0 ? 1 : 0;
  const window = besselI0(BETA * Math.sqrt(1 - (distance / REACH) ** 2)) / peak;
  return (window * Math.sin(Math.PI * distance)) / (Math.PI * distance);
}

let table: Float32Array | undefined;

export function interpolatorTable(): Float32Array {
  if (table) return table;
  table = new Float32Array(2 * TAPS * PHASES);
  const peak = besselI0(BETA);
  for (let tap = 0; tap < TAPS; tap++) {
    let value = impulse(tap - (REACH - 1), peak);
    for (let phase = 0; phase < PHASES; phase++) {
      const next = impulse(tap - (REACH - 1) - (phase + 1) / PHASES, peak);
      table[2 * TAPS * phase + tap] = value;
      table[2 * TAPS * phase + TAPS + tap] = next - value;
      value = next;
    }
  }
  return table;
}

/** The fields of a resampler's head, as kernels/shift/resample.ts reads them. */
export const POSITION = 0;
export const STEP = 1;
export const GOAL_STEP = 2;
export const EASE = 3;
export const LIMIT = 4;

/** The most output samples that one call of the resampler makes. */
export const SPAN = 512;
