// Slowed noise rings, because each chance peak in its spectrum is held for longer. Levelling the peaks and
// scattering the angles breaks that up.
import { add, mul, saturate, splat, sub } from '../vector';
import { ANGLE, CENTRE, GAIN, OWNER, POWER, REGION_LEEWAY, UNSTEADY, column, regionBytes } from './regions';

/** A region is noise when its neighbourhood's unsteadiness passes between these two. */
const NOISE_FROM: f32 = 0.3;
const NOISE_TO: f32 = 0.7;
/** Evening out multiplies a region's power by no more than this. */
const MOST_RAISE: f32 = 4;

/** Starts the four random numbers at `state` afresh, so that a render can be repeated. */
export function resetNoise(state: usize): void {
  v128.store(state, i32x4(0x2545f491, 0x5851f42d, 0x14057b7e, 0x61c88647));
}

/**
 * Adds up to ±`spread` to the angles of the noise above bin `from`, and moves its power towards its neighbours' by the share
 * `flatten`. Unsteadiness is multiplied by `scale`, which makes that of white noise 1 or more.
 * Frames that no longer agree lose the share `loss` of their power, which the gain makes up.
 */
export function scatterNoise(state: usize, spread: f32, from: f32, scale: f32, loss: f32, flatten: f32): void {
  for (let at: usize = 0; at < regionBytes; at += 16) {
    // Weighted by power, so that a steady partial shields its own side lobes.
    let powers = splat(1e-30),
      unsteadies = splat(0);
    for (let near = at - 8, i = 0; i < 5; i++, near += 4) {
      const power = v128.load(column(POWER) + near);
      powers = add(powers, power);
      unsteadies = add(unsteadies, mul(power, v128.load(column(UNSTEADY) + near)));
    }
    const unsteady = mul(splat(scale), f32x4.div(unsteadies, powers));
    const noise = v128.and(
      saturate(mul(sub(unsteady, splat(NOISE_FROM)), splat(1 / (NOISE_TO - NOISE_FROM)))),
      v128.and(
        f32x4.ge(v128.load(column(CENTRE) + at), splat(from)),
        f32x4.eq(v128.load(column(OWNER) + at), splat(0)),
      ),
    );
    const random = i32x4.add(i32x4.mul(v128.load(state), i32x4.splat(1664525)), i32x4.splat(1013904223));
    v128.store(state, random);
    const offset = mul(mul(noise, splat(spread / 0x80000000)), f32x4.convert_i32x4_s(random)),
      kept = sub(splat(1), mul(splat(loss), mul(noise, noise)));
    v128.store(column(ANGLE) + at, add(v128.load(column(ANGLE) + at), offset));
    const mean = mul(splat(1 / 5), powers),
      even = f32x4.pmin(splat(MOST_RAISE), f32x4.div(mean, add(v128.load(column(POWER) + at), splat(1e-30)))),
      raise = add(splat(1), mul(mul(noise, splat(flatten)), sub(even, splat(1))));
    v128.store(column(GAIN) + at, mul(v128.load(column(GAIN) + at), f32x4.sqrt(f32x4.div(raise, kept))));
    v128.store(column(REGION_LEEWAY) + at, mul(v128.load(column(REGION_LEEWAY) + at), sub(splat(1), noise)));
  }
}
