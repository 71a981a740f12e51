import { Blocks, Signal } from '../../blocks';
import { angleOf, wrap } from '../../turns';
import { add, bytes, cross, dot, mul, saturate, splat, sub, transpose } from '../../vector';
import { Regions, addToRegions, reserveSums } from '../analysis/regions';
import { Plan } from '../boundary';
import { Frame } from '../frames';
import { Spectrum, Store } from '../memory';
import { Transform } from '../transform';

/** With nothing to change, angles return to zero at this speed: from anywhere in a quarter of a second. */
const RETURN_HZ = 2.0;
/** The previous frame serves to measure frequencies if it was read between this many hops before this one. */
const NEAREST_HOPS = 0.45;
const FURTHEST_HOPS = 1.6;

/** Moves every angle a hop's worth towards zero, or all the way. */
export function easeAngles(plan: Plan, regions: Regions, atOnce: bool): void {
  const most: f32 = atOnce ? 1 : f32((RETURN_HZ * plan.hop) / plan.sampleRate);
  for (let at = regions.angle, end = at + regions.used; at < end; at += 16) {
    const angle = v128.load(at);
    v128.store(at, sub(angle, f32x4.pmax(splat(-most), f32x4.pmin(splat(most), angle))));
  }
}

/** Measures the frequency of each region, and gives it the one angle that best continues the previous frame. */
@unmanaged
export class Seed {
  /** The input a hop before this frame, for when the previous frame lies too near or too far. */
  private readonly hopBefore: Spectrum;
  private readonly moreSums: usize;

  constructor(
    private readonly plan: Plan,
    store: Store,
    private readonly transform: Transform,
  ) {
    this.hopBefore = store.addSpectrum(plan);
    this.moreSums = reserveSums(plan);
  }

  /** The frame was read `made` samples after the `previous` one, and is played `spacing` after it. `hurried` is for speech, from 0 to 1. */
  run(
    active: Blocks,
    signal: Signal,
    made: i32,
    spacing: f32,
    hurried: f64,
    frame: Frame,
    previous: Frame,
    regions: Regions,
  ): void {
    const plan = this.plan,
      reuse = f64(made) >= NEAREST_HOPS * plan.hop && f64(made) <= FURTHEST_HOPS * plan.hop;
    if (!reuse) this.transform.analyse(active, signal, 0, this.hopBefore);
    regions.distance = reuse ? made : plan.hop;
    const drift = f64(plan.hop - made) / regions.distance;
    this.sumTerms(active, frame, previous, reuse ? previous.analysed : this.hopBefore, regions);
    this.measure(regions, f32(plan.freedom * (drift * drift)), f32(max(plan.widest, hurried * plan.widestHurried)));
    this.chooseAngles(regions, spacing - f32(regions.distance));
  }

  /**
   * Sums over each region what the seed needs. With X this frame's spectrum, Y the previous frame's as it was turned, and R
   * a `reference` from somewhat before X, that is X·conj(R), |X|², k·|X|², Y·conj(R) and |R|².
   */
  private sumTerms(active: Blocks, frame: Frame, previous: Frame, reference: Spectrum, regions: Regions): void {
    const gap = reference.im - reference.re,
      analysed = frame.analysed.re,
      earlierFrame = previous.analysed.re,
      referenced = reference.re,
      channels = active.count,
      regionOf = regions.regionOf,
      sums = regions.sums,
      moreSums = this.moreSums;
    let sum = splat(0),
      moreSum = sum,
      bin = f32x4(0, 1, 2, 3);
    for (let at: usize = 0, end = bytes(frame.bins); at < end; at += 16, bin = add(bin, splat(4))) {
      let re = splat(0),
        im = re;
      for (let c = 0; c < channels; c++) {
        const x = active.at(c) + at + analysed,
          r = active.at(c) + at + referenced;
        const xr = v128.load(x),
          xi = v128.load(x + gap),
          rr = v128.load(r),
          ri = v128.load(r + gap);
        re = add(re, dot(xr, rr, xi, ri));
        im = add(im, cross(xi, rr, xr, ri));
      }
      const magnitude = v128.load(frame.magnitudes + at),
        power = mul(magnitude, magnitude);
      sum = inline.always(addToRegions(sum, re, im, power, mul(power, bin), regionOf + at, sums));

      const cos = v128.load(previous.cos + at),
        sin = v128.load(previous.sin + at);
      let earlier = v128.load(previous.magnitudes + at);
      if (referenced == earlierFrame) {
        earlier = mul(earlier, earlier);
        re = mul(earlier, cos);
        im = mul(earlier, sin);
      } else {
        earlier = re = im = splat(0);
        for (let c = 0; c < channels; c++) {
          const p = active.at(c) + at + earlierFrame,
            r = active.at(c) + at + referenced;
          const pr = v128.load(p),
            pi = v128.load(p + gap),
            rr = v128.load(r),
            ri = v128.load(r + gap);
          re = add(re, dot(pr, rr, pi, ri));
          im = add(im, cross(pi, rr, pr, ri));
          earlier = add(earlier, dot(rr, rr, ri, ri));
        }
        const turnedRe = cross(re, cos, im, sin);
        im = dot(re, sin, im, cos);
        re = turnedRe;
      }
      moreSum = inline.always(addToRegions(moreSum, re, im, earlier, earlier, regionOf + at, moreSums));
    }
    regions.closeSums(sums);
    regions.closeSums(moreSums);
  }

  /** The leeway is `freedom` times the unsteadiness, up to `widest`, so a steady tone has none. */
  private measure(regions: Regions, freedom: f32, widest: f32): void {
    const one = splat(1),
      tiny = splat(1e-30);
    for (let at: usize = 0, end = regions.used; at < end; at += 16) {
      const sums = regions.sums + 4 * at,
        more = this.moreSums + 4 * at;
      transpose(sums);
      transpose(more);
      const power = v128.load(sums, 32),
        earlier = v128.load(more, 32),
        inverse = f32x4.div(one, add(power, tiny));
      // Scaled to at most 1, so that the squares stay within a float's range. The powers alone do not ensure that: when the
      // band widens, `earlier` is unknown for its new bins.
      const larger = f32x4.pmax(f32x4.abs(v128.load(sums)), f32x4.abs(v128.load(sums, 16))),
        scale = f32x4.div(one, add(f32x4.pmax(mul(f32x4.sqrt(power), f32x4.sqrt(earlier)), larger), tiny)),
        re = mul(scale, v128.load(sums)),
        im = mul(scale, v128.load(sums, 16)),
        unsteady = saturate(sub(one, f32x4.sqrt(dot(re, re, im, im))));
      v128.store(sums, re);
      v128.store(sums, im, 16);
      v128.store(regions.power + at, power);
      v128.store(regions.centre + at, mul(inverse, v128.load(sums, 48)));
      v128.store(regions.unsteady + at, unsteady);
      v128.store(regions.earlier + at, mul(earlier, inverse));
      v128.store(regions.gain + at, one);
      v128.store(regions.leeway + at, f32x4.pmin(splat(widest), mul(splat(freedom), unsteady)));
      v128.store(regions.owner + at, splat(0));
    }
  }

  /**
   * The previous frame is played `beyond` samples before the reference, so each angle runs on at its frequency for that
   * long.
   */
  private chooseAngles(regions: Regions, beyond: f32): void {
    const bin = splat(f32(1 / f64(this.plan.size))),
      distance = splat(f32(regions.distance)),
      inverse = f32x4.div(splat(1), distance);
    for (let at: usize = 0, end = regions.used; at < end; at += 16) {
      const sums = regions.sums + 4 * at,
        more = this.moreSums + 4 * at,
        rough = mul(v128.load(regions.centre + at), bin),
        turned = inline.always(angleOf(v128.load(sums), v128.load(sums, 16))),
        frequency = add(rough, mul(wrap(sub(turned, mul(rough, distance))), inverse)),
        angle = add(inline.always(angleOf(v128.load(more), v128.load(more, 16))), mul(frequency, splat(beyond)));
      v128.store(regions.frequency + at, frequency);
      // A region with nothing to continue starts unturned.
      v128.store(regions.angle + at, v128.and(wrap(angle), f32x4.gt(v128.load(more, 32), splat(0))));
    }
  }
}
