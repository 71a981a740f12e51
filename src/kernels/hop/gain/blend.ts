import { progress } from '../../math';
import { add, mul, splat, sub } from '../../vector';
import { Regions } from '../analysis/regions';
import { Timing } from '../time/timer';

/** The step is at full strength from this rate on. */
const FULL_RATE = 1.5;
/** The earlier power counts up to this many times the present one, since it is played in the present sound's shape. */
const MOST_EARLIER: f32 = 20;

/** How much the source is hurried, from 0 to 1. */
export function hurryOf(timing: Timing): f64 {
  return progress(timing.rate, 1, FULL_RATE);
}

/**
 * Hurried speech skips sound between its frames, so a level that wavers is sampled too seldom and comes out rough. This gives
 * each region of a voice the mean of its power and of what it had a hop earlier. An attack stays as it is.
 */
export function blendSkipped(timing: Timing, alone: f64, regions: Regions): void {
  const share = f32(0.5 * alone * hurryOf(timing));
  if (share == 0) return;
  for (let at: usize = 0; at < regions.used; at += 16) {
    const earlier = f32x4.pmin(splat(MOST_EARLIER), v128.load(regions.earlier + at)),
      free = f32x4.eq(v128.load(regions.owner + at), splat(0)),
      power = add(splat(1), v128.and(free, mul(splat(share), sub(earlier, splat(1)))));
    v128.store(regions.gain + at, mul(v128.load(regions.gain + at), f32x4.sqrt(power)));
  }
}
