import { Blocks, Signal } from '../../blocks';
import { add, bytes, cross, dot, mul, splat, sub } from '../../vector';
import { Plan } from '../boundary';
import { Frame, Frames } from '../frames';
import { OverlapAdd } from '../io/overlap-add';
import { Spectrum, Store, allBinsOf } from '../memory';
import { Timing } from '../time/timer';
import { Transform } from '../transform';
import { applyTurn } from './turn';

/** Vectors are visited in this many interleaved runs, so that none waits for the stores of the one before it. */
const RUNS: usize = 3;

/** The bins below 0 Hz are the conjugates of those above. */
function mirror(re: usize, im: usize, order: i32): void {
  for (let at: usize = 4; at <= bytes(order); at += 4) {
    store<f32>(re - at, load<f32>(re + at));
    store<f32>(im - at, -load<f32>(im + at));
  }
}

/**
 * One pass of the truncated, on-the-fly update over one block's frame (Le Roux 2010, equation 9 and section 3.2). It turns
 * each bin whose magnitude is over `threshold` towards G, and returns how many those were.
 *
 * G is `fromOthers`, which is what all other frames add to this one, plus this frame's own bins within `order`, weighted.
 * `weights` holds re, im for distances 0 to `order`; those on the other side are their conjugates (section 3.2.3).
 * The angle stays within its leeway of the seed (Sato 2012, equation 15).
 */
export function sweepOnce(
  block: usize,
  frame: Frame,
  fromOthers: Spectrum,
  weights: usize,
  order: i32,
  threshold: f32,
): i32 {
  const analysed = block + frame.shaped.re,
    turned = block + frame.turned.re,
    others = block + fromOthers.re,
    gap = fromOthers.im - fromOthers.re,
    end = bytes(frame.bins),
    one = splat(1),
    own = v128.load32_splat(weights),
    reach = bytes(order);
  let updated = 0;
  mirror(turned, turned + gap, order);
  for (let run: usize = 0; run < RUNS; run++) {
    for (let at = run * 16; at < end; at += RUNS * 16) {
      const leeway = v128.load(frame.leeway + at),
        chosen = v128.and(f32x4.gt(v128.load(frame.magnitudes + at), splat(threshold)), f32x4.gt(leeway, splat(0)));
      if (!v128.any_true(chosen)) continue;
      updated += popcnt(i32x4.bitmask(chosen));

      const yr = turned + at,
        yi = yr + gap;
      let gr = add(v128.load(others + at), mul(own, v128.load(yr))),
        gi = add(v128.load(others + gap + at), mul(own, v128.load(yi)));
      for (let apart: usize = 4; apart <= reach; apart += 4) {
        const wr = v128.load32_splat(weights + 2 * apart),
          wi = v128.load32_splat(weights + 2 * apart, 4);
        const belowR = v128.load(yr - apart),
          aboveR = v128.load(yr + apart),
          belowI = v128.load(yi - apart),
          aboveI = v128.load(yi + apart);
        gr = add(gr, cross(wr, add(belowR, aboveR), wi, sub(belowI, aboveI)));
        gi = add(gi, dot(wr, add(belowI, aboveI), wi, sub(belowR, aboveR)));
      }
      const xr = v128.load(analysed + at),
        xi = v128.load(analysed + gap + at),
        re = dot(gr, xr, gi, xi),
        im = cross(gi, xr, gr, xi);

      // The wanted angle from the seed, scaled first so that its square stays within a float's range.
      const seedCos = v128.load(frame.seedCos + at),
        seedSin = v128.load(frame.seedSin + at);
      const scale = f32x4.div(one, add(add(f32x4.abs(re), f32x4.abs(im)), splat(1e-30)));
      const offR = mul(scale, dot(re, seedCos, im, seedSin)),
        offI = mul(scale, cross(im, seedCos, re, seedSin));
      // As tan(angle / 2), which needs no trigonometry to limit and to turn back into cos and sin.
      const wanted = f32x4.div(offI, f32x4.pmax(splat(1e-20), add(f32x4.sqrt(dot(offR, offR, offI, offI)), offR)));
      const half = f32x4.pmax(f32x4.neg(leeway), f32x4.pmin(leeway, wanted)),
        square = mul(half, half);
      const norm = f32x4.div(one, add(one, square)),
        offCos = mul(norm, sub(one, square)),
        offSin = mul(norm, add(half, half));
      const cos = v128.bitselect(cross(seedCos, offCos, seedSin, offSin), v128.load(frame.cos + at), chosen),
        sin = v128.bitselect(dot(seedCos, offSin, seedSin, offCos), v128.load(frame.sin + at), chosen);
      v128.store(frame.cos + at, cos);
      v128.store(frame.sin + at, sin);
      v128.store(yr, cross(xr, cos, xi, sin));
      v128.store(yi, dot(xr, sin, xi, cos));
    }
  }
  return updated;
}

/** The bins that one hop's sweeps passed over, and those that they updated. */
@unmanaged
export class Effort {
  offered: i32 = 0;
  updated: i32 = 0;
}

/**
 * The consistency update: turns the open frames' bins towards what the output around them will be. All channels share
 * their angles, so it works on their mix.
 */
@unmanaged
export class Sweep {
  private readonly effort: Effort = new Effort();
  private readonly mix: Blocks;
  /** The sum, with the open frames added: what the output is expected to be. */
  private readonly estimate: Signal;
  private readonly fromOthers: Spectrum;

  constructor(
    private readonly plan: Plan,
    store: Store,
    private readonly transform: Transform,
  ) {
    this.mix = store.mix;
    this.estimate = store.addSignal(plan.past + plan.future + plan.lookAhead * plan.hop);
    this.fromOthers = store.addSpectrum();
  }

  run(active: Blocks, timing: Timing, played: OverlapAdd, frames: Frames): Effort {
    const plan = this.plan,
      block = this.mix.at(0),
      estimate = this.estimate;
    this.effort.offered = this.effort.updated = 0;
    if (timing.unchanged || plan.passes == 0) return this.effort;
    for (let index = 0; index <= plan.lookAhead; index++) {
      const frame = frames.open(index),
        analysed = frame.shaped;
      active.mix(block + analysed.re, analysed.re, frame.bins);
      active.mix(block + analysed.im, analysed.im, frame.bins);
      applyTurn(this.mix, frame, allBinsOf(plan));
    }
    // With look-ahead the newest frame keeps its seed: nothing yet holds its far end.
    for (let index = max(0, plan.lookAhead - 1); index >= 0; index--) {
      active.mix(block + estimate.offset, played.sum.at(played.centre - plan.past, estimate.length), estimate.length);
      this.analyseOthers(frames, index);
      this.sweepFrame(frames.open(index), plan.weights + bytes(2 * (plan.order + 1) * index));
    }
    return this.effort;
  }

  /**
   * The terms of the update that come from all other frames. They stay fixed while this frame is swept, so one FFT of
   * their overlap-add gives them exactly, for less than the truncated sum over five to eight frames would cost.
   */
  private analyseOthers(frames: Frames, index: i32): void {
    const plan = this.plan;
    for (let other = 0; other <= plan.lookAhead; other++) {
      if (other == index) continue;
      const window = plan.estimates + bytes((plan.past + plan.future) * other),
        centre = plan.past + other * plan.hop;
      this.transform.overlapAdd(
        this.mix,
        frames.open(other).turned,
        window,
        plan.past,
        plan.future,
        this.estimate,
        centre,
      );
    }
    this.transform.analyse(this.mix, this.estimate, index * plan.hop, this.fromOthers);
  }

  /** Each pass has a lower threshold than the one before, which is the sparseness schedule. */
  private sweepFrame(frame: Frame, weights: usize): void {
    const plan = this.plan;
    for (let pass = 0; pass < plan.passes; pass++) {
      const threshold = load<f32>(plan.thresholds + bytes(pass)) * frame.meanMagnitude;
      this.effort.updated += sweepOnce(this.mix.at(0), frame, this.fromOthers, weights, plan.order, threshold);
      this.effort.offered += plan.size / 2 + 1;
    }
  }
}
