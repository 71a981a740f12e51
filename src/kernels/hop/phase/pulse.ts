import { progress } from '../../math';
import { cosine, wrap } from '../../turns';
import { add, dot, mul, saturate, splat, sub, sumOfLanes } from '../../vector';
import { Pitch } from '../analysis/period';
import { Regions } from '../analysis/regions';
import { Plan } from '../boundary';
import { Timing } from '../time/timer';

/** The common time is found from this many harmonics, and given to the regions up to this frequency. */
const SEARCHED_HARMONICS = 12;
const PULLED_HZ = 5500.0;
/** The times that are tried in one period. */
const TRIES: f32 = 32;
/** The share of its way to the common time that a steady region goes in one hop, and what unsteadiness and newness add. */
const PULL: f32 = 0.1;
const PULL_UNSTEADY: f32 = 6;
const PULL_RISING: f32 = 0.5;
/** In slowed speech the upper harmonics, which blur as the pitch moves, have longer to stray. They are pulled harder. */
const UPPER_HZ = 1500.0;
const PULL_SLOWED = 3.0;
/** That is in full when it is this many times longer. */
const SLOWED = 1.5;

/** How far the four regions at `at` are from the common time `time`. */
function misfitAt(regions: Regions, at: usize, time: v128): v128 {
  return wrap(sub(mul(v128.load(regions.frequency + at), time), v128.load(regions.angle + at)));
}

/** The time, within half a period of 0, that best explains the angles of the regions up to `bin`. */
export function commonTime(regions: Regions, period: f32, bin: f64): f32 {
  const end = regions.upTo(bin),
    weights = regions.sums;
  for (let at: usize = 0; at < end; at += 16) v128.store(weights + at, f32x4.sqrt(v128.load(regions.power + at)));
  let best: f32 = 0,
    most: f32 = 0;
  for (let i: f32 = -0.5 * TRIES; i < 0.5 * TRIES; i++) {
    const time = (i * period) / TRIES;
    let fits = splat(0);
    for (let at: usize = 0; at < end; at += 16)
      fits = add(fits, mul(v128.load(weights + at), inline.always(cosine(misfitAt(regions, at, splat(time))))));
    const fit = sumOfLanes(fits);
    if (fit <= most) continue;
    most = fit;
    best = time;
  }
  // Least squares, over the regions that roughly agree, finds the time between two tries.
  let errors = splat(0),
    squares = splat(1e-30);
  for (let at: usize = 0; at < end; at += 16) {
    const misfit = misfitAt(regions, at, splat(best)),
      frequency = v128.load(regions.frequency + at),
      weight = mul(mul(v128.load(weights + at), frequency), saturate(cosine(misfit)));
    errors = add(errors, mul(weight, misfit));
    squares = add(squares, mul(weight, frequency));
  }
  return best - max(-period / TRIES, min(period / TRIES, sumOfLanes(errors) / sumOfLanes(squares)));
}

/**
 * Keeps a voice's harmonics in step, so that they still add up to a pulse in every period (Röbel 2010). A periodic sound
 * keeps its waveform when every region's angle is its frequency times one common time.
 */
@unmanaged
export class Pulse {
  constructor(private readonly plan: Plan) {}

  /** Pulls the angles towards that time: hard where a region is new or unsteady, and gently elsewhere. */
  run(timing: Timing, pitch: Pitch, voiced: f64, regions: Regions): void {
    if (voiced == 0 || timing.unstretched) return;
    const plan = this.plan,
      time = splat(commonTime(regions, f32(pitch.period), f64(SEARCHED_HARMONICS * plan.size) / pitch.period)),
      end = regions.upTo((PULLED_HZ * timing.inStep * plan.size) / plan.sampleRate),
      hops = f64(plan.hop) / regions.distance,
      forUnsteady = splat(PULL_UNSTEADY * f32(hops * hops)),
      upper = splat(f32((UPPER_HZ * timing.inStep) / plan.sampleRate)),
      forUpper = splat(f32(PULL_SLOWED * progress(1 / timing.rate, 1, SLOWED)));
    for (let at: usize = 0; at < end; at += 16) {
      const rising = saturate(sub(splat(1), v128.load(regions.earlier + at))),
        doubt = dot(forUnsteady, v128.load(regions.unsteady + at), splat(PULL_RISING), rising),
        harder = add(splat(1), v128.and(forUpper, f32x4.gt(v128.load(regions.frequency + at), upper))),
        pull = mul(splat(f32(voiced)), saturate(mul(harder, add(splat(PULL), doubt))));
      v128.store(regions.angle + at, add(v128.load(regions.angle + at), mul(pull, misfitAt(regions, at, time))));
    }
  }
}
