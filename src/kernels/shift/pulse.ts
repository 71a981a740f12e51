// A periodic sound keeps its waveform when every region's angle is its frequency times one common time.
import { add, dot, mul, saturate, splat, sub, sumOfLanes } from '../vector';
import { ANGLE, FREQUENCY, POWER, RISING, SUMS, UNSTEADY, bytesBelow, column } from './regions';
import { cosine, wrap } from './turns';

/** The times that are tried in one period. */
const TRIES: f32 = 32;
/** The share of its way to the common time that a steady region goes in one hop, and what unsteadiness and newness add. */
const PULL: f32 = 0.1;
const PULL_UNSTEADY: f32 = 6;
const PULL_RISING: f32 = 0.5;

/** How far the four regions at `at` are from the common time `time`. */
function misfitAt(at: usize, time: v128): v128 {
  return wrap(sub(mul(v128.load(column(FREQUENCY) + at), time), v128.load(column(ANGLE) + at)));
}

/** The time, within half a period of 0, that best explains the angles of the regions below `bin`. */
export function commonTime(period: f32, bin: i32): f32 {
  const end = bytesBelow(bin),
    weights = column(SUMS);
  for (let at: usize = 0; at < end; at += 16) v128.store(weights + at, f32x4.sqrt(v128.load(column(POWER) + at)));
  let best: f32 = 0,
    most: f32 = 0;
  for (let i: f32 = -0.5 * TRIES; i < 0.5 * TRIES; i++) {
    const time = (i * period) / TRIES;
    let fits = splat(0);
    for (let at: usize = 0; at < end; at += 16)
      fits = add(fits, mul(v128.load(weights + at), cosine(misfitAt(at, splat(time)))));
    const fit = sumOfLanes(fits);
    if (fit <= most) continue;
    most = fit;
    best = time;
  }
  // Least squares, over the regions that roughly agree, finds the time between two tries.
  let errors = splat(0),
    squares = splat(1e-30);
  for (let at: usize = 0; at < end; at += 16) {
    const misfit = misfitAt(at, splat(best)),
      frequency = v128.load(column(FREQUENCY) + at),
      weight = mul(mul(v128.load(weights + at), frequency), saturate(cosine(misfit)));
    errors = add(errors, mul(weight, misfit));
    squares = add(squares, mul(weight, frequency));
  }
  return best - max(-period / TRIES, min(period / TRIES, sumOfLanes(errors) / sumOfLanes(squares)));
}

/** Pulls the angles of the regions below `bin` towards `time`: hard where a region is new or unsteady, and gently elsewhere. */
export function pullAngles(time: f32, bin: i32, strength: f32, unsteadyScale: f32): void {
  for (let at: usize = 0, end = bytesBelow(bin); at < end; at += 16) {
    const doubt = dot(
      splat(PULL_UNSTEADY * unsteadyScale),
      v128.load(column(UNSTEADY) + at),
      splat(PULL_RISING),
      v128.load(column(RISING) + at),
    );
    const pull = mul(splat(strength), saturate(add(splat(PULL), doubt)));
    v128.store(column(ANGLE) + at, add(v128.load(column(ANGLE) + at), mul(pull, misfitAt(at, splat(time)))));
  }
}
