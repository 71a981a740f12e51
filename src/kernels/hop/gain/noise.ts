import { add, mul, saturate, splat, sub } from '../../vector';
import { Pitch } from '../analysis/period';
import { Regions } from '../analysis/regions';
import { Plan } from '../boundary';
import { Timing } from '../time/timer';

/** The step begins when sound becomes this many times longer, and is at full strength at the second figure. */
const SLOWER_FROM = 1.3;
const SLOWER_TO = 2.0;
/** The most that an angle is moved either way, in turns, and the share of the power that the frames then cancel. */
const SPREAD = 0.2;
const LOSS = 0.25;
/** How far a region's power is moved towards that of its neighbours, and the most that this multiplies it by. */
const FLATTEN = 0.65;
const MOST_RAISE: f32 = 4;
/** About the least unsteadiness that white noise has between two frames, scaled to frames that are a window apart. */
const WHITE_UNSTEADY = 4.0;
/** A region is noise when its neighbourhood's unsteadiness, in units of white noise's, passes between these two. */
const NOISE_FROM: f32 = 0.3;
const NOISE_TO: f32 = 0.7;
/** A voice's partials below this are not noise, however they waver. */
const VOICE_TOP_HZ = 8000.0;
/** A frame holds a voice if it fits the harmonics of a pitch this well, or if it is this voiced. */
const LEAST_FIT = 0.3;
const LEAST_VOICED = 0.05;

/**
 * Slowed noise rings, because each chance peak in its spectrum is held for longer. Levelling the peaks and scattering the
 * angles breaks that up.
 */
@unmanaged
export class Noise {
  private random: v128 = splat(0);

  constructor(private readonly plan: Plan) {}

  /** Starts the random numbers afresh, so that a render can be repeated. */
  reset(): void {
    this.random = i32x4(0x2545f491, 0x5851f42d, 0x14057b7e, 0x61c88647);
  }

  /** A frame can be `voiced` and too rough for a pitch, as in a creak or at the end of a word. */
  run(timing: Timing, pitch: Pitch, voiced: f64, regions: Regions): void {
    const plan = this.plan,
      amount = min(1, (1 / timing.rate - SLOWER_FROM) / (SLOWER_TO - SLOWER_FROM));
    if (amount <= 0) return;
    const windows = f64(plan.past + plan.future) / regions.distance,
      scale = splat(f32((windows * windows) / WHITE_UNSTEADY)),
      isVoice = (pitch.hz > 0 && pitch.fit > LEAST_FIT) || voiced > LEAST_VOICED,
      from = splat(f32(isVoice ? (VOICE_TOP_HZ * timing.inStep * plan.size) / plan.sampleRate : 0)),
      spread = splat(f32(amount * SPREAD) / 0x80000000),
      loss = splat(f32(LOSS * amount * amount)),
      flatten = splat(f32(FLATTEN * amount)),
      one = splat(1);
    for (let at: usize = 0; at < regions.used; at += 16) {
      // Weighted by power, so that a steady partial shields its own side lobes.
      let powers = splat(1e-30),
        unsteadies = splat(0);
      for (let near = at - 8, i = 0; i < 5; i++, near += 4) {
        const power = v128.load(regions.power + near);
        powers = add(powers, power);
        unsteadies = add(unsteadies, mul(power, v128.load(regions.unsteady + near)));
      }
      const unsteady = mul(scale, f32x4.div(unsteadies, powers)),
        free = v128.and(
          f32x4.ge(v128.load(regions.centre + at), from),
          f32x4.eq(v128.load(regions.owner + at), splat(0)),
        ),
        noise = v128.and(saturate(mul(sub(unsteady, splat(NOISE_FROM)), splat(1 / (NOISE_TO - NOISE_FROM)))), free);
      this.random = i32x4.add(i32x4.mul(this.random, i32x4.splat(1664525)), i32x4.splat(1013904223));
      const offset = mul(mul(noise, spread), f32x4.convert_i32x4_s(this.random)),
        kept = sub(one, mul(loss, mul(noise, noise))),
        mean = mul(splat(1 / 5), powers),
        even = f32x4.pmin(splat(MOST_RAISE), f32x4.div(mean, add(v128.load(regions.power + at), splat(1e-30)))),
        raise = add(one, mul(mul(noise, flatten), sub(even, one)));
      v128.store(regions.angle + at, add(v128.load(regions.angle + at), offset));
      v128.store(regions.gain + at, mul(v128.load(regions.gain + at), f32x4.sqrt(f32x4.div(raise, kept))));
      v128.store(regions.leeway + at, mul(v128.load(regions.leeway + at), sub(one, noise)));
    }
  }
}
