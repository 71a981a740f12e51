import { Blocks, Signal } from '../../blocks';
import { add, bytes, cross, dot, mul, splat, sub, within } from '../../vector';
import { powerAt } from '../analysis/spectrum';
import { Plan } from '../boundary';
import { Frame, Frames } from '../frames';
import { hurryOf } from '../gain/blend';
import { OverlapAdd } from '../io/overlap-add';
import { Spectrum, Store, allBinsOf } from '../memory';
import { Timing } from '../time/timer';
import { Transform } from '../transform';
import { applyTurn } from './turn';

/** Vectors are visited in this many interleaved runs, so that none waits for the stores of the one before it. */
const RUNS: usize = 3;
/**
 * The frames of hurried speech cancel each other in part, and look-ahead shows where others will. There the sweeps go this much
 * beyond the wanted magnitude. Elsewhere that only makes a frame less consistent.
 */
const PUSH_HURRIED = 0.7;
const PUSH_AHEAD = 0.5;
/** A bin with less leeway has a good seed, and is not worth a visit. */
const LEAST_LEEWAY: f32 = 0.12;
/** A step is cut by this share of the bin, or small ones would add spurs to a chord. In a voice they would undo the pulse step. */
const SLACK = 0.02;
const SLACK_IN_VOICE = 0.11;
/** Where the frames cancel to less than this share of a bin, the angle of what is left means nothing. */
const MOST_WANTED: f32 = 100;

/** The bins below 0 Hz are the conjugates of those above. */
function mirror(re: usize, im: usize, order: i32): void {
  for (let at: usize = 4; at <= bytes(order); at += 4) {
    store<f32>(re - at, load<f32>(re + at));
    store<f32>(im - at, -load<f32>(im + at));
  }
}

/**
 * One pass of the truncated, on-the-fly update over the frame in `block`, which holds the mix of the `active` channels (Le Roux
 * 2010, equation 9 and section 3.2). It visits the bins that are over `threshold` and have leeway, and returns how many those
 * were. The top of the band is left out, since it is to stay faded.
 *
 * G is what an analysis of the output would find in a bin: `fromOthers`, which all other frames add, plus this frame's own bins
 * within `order`, weighted. `weights` holds re, im for distances 0 to `order`; those on the other side are their conjugates
 * (section 3.2.3). P has G's angle and the wanted magnitude. The bin is moved towards P + push·(P − G), but stops `slack` short,
 * and no further from its seed than its leeway (Sato 2012, equation 15).
 */
export function sweepOnce(
  active: Blocks,
  block: usize,
  frame: Frame,
  fromOthers: Spectrum,
  weights: usize,
  order: i32,
  threshold: f32,
  push: f32,
  slack: f32,
): i32 {
  const shaped = frame.shaped.re,
    turned = block + frame.turned.re,
    others = block + fromOthers.re,
    gap = fromOthers.im - fromOthers.re,
    end = bytes(frame.rollOffFrom & ~3),
    tiny = splat(1e-30),
    own = v128.load32_splat(weights),
    reach = bytes(order);
  let updated = 0;
  mirror(turned, turned + gap, order);
  for (let run: usize = 0; run < RUNS; run++) {
    for (let at = run * 16; at < end; at += RUNS * 16) {
      const leeway = v128.load(frame.leeway + at),
        chosen = v128.and(
          f32x4.gt(v128.load(frame.magnitudes + at), splat(threshold)),
          f32x4.gt(leeway, splat(LEAST_LEEWAY)),
        );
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
      const xr = v128.load(block + shaped + at),
        xi = v128.load(block + shaped + gap + at),
        wanted = f32x4.sqrt(f32x4.div(dot(xr, xr, xi, xi), add(dot(gr, gr, gi, gi), tiny))),
        ofG = sub(mul(splat(1 + push), f32x4.pmin(splat(MOST_WANTED), wanted)), splat(push)),
        stepR = sub(mul(ofG, gr), v128.load(yr)),
        stepI = sub(mul(ofG, gi), v128.load(yi));

      // The change of the turn that best makes that step in all channels. Where they differ, it is smaller.
      let power = tiny;
      for (let c = 0; c < active.count; c++) power = add(power, powerAt(active.at(c) + shaped + at, gap));
      const inverse = f32x4.div(splat(1 / f32(active.count)), power),
        seedCos = v128.load(frame.seedCos + at),
        seedSin = v128.load(frame.seedSin + at),
        offR = add(sub(v128.load(frame.cos + at), seedCos), mul(inverse, dot(stepR, xr, stepI, xi))),
        offI = add(sub(v128.load(frame.sin + at), seedSin), mul(inverse, cross(stepI, xr, stepR, xi))),
        far = f32x4.sqrt(dot(offR, offR, offI, offI)),
        share = f32x4.div(within(sub(far, splat(slack)), splat(0), leeway), add(far, tiny)),
        cos = v128.bitselect(add(seedCos, mul(share, offR)), v128.load(frame.cos + at), chosen),
        sin = v128.bitselect(add(seedSin, mul(share, offI)), v128.load(frame.sin + at), chosen);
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
    this.fromOthers = store.addSpectrum(plan);
  }

  run(active: Blocks, timing: Timing, gliding: f64, played: OverlapAdd, frames: Frames): Effort {
    const plan = this.plan,
      block = this.mix.at(0),
      estimate = this.estimate,
      push = f32(max(gliding * hurryOf(timing) * PUSH_HURRIED, plan.lookAhead > 0 ? PUSH_AHEAD : 0));
    this.effort.offered = this.effort.updated = 0;
    frames.newest.keepSeed();
    if (timing.unstretched || plan.passes == 0) return this.effort;
    for (let index = 0; index <= plan.lookAhead; index++) {
      const frame = frames.open(index),
        shaped = frame.shaped;
      active.mix(block + shaped.re, shaped.re, frame.bins);
      active.mix(block + shaped.im, shaped.im, frame.bins);
      applyTurn(this.mix, frame, allBinsOf(plan));
    }
    // With look-ahead the newest frame keeps its seed: nothing yet holds its far end.
    for (let index = max(0, plan.lookAhead - 1); index >= 0; index--) {
      active.mix(block + estimate.offset, played.sum.at(played.centre - plan.past, estimate.length), estimate.length);
      this.analyseOthers(frames, index);
      this.sweepFrame(
        active,
        frames.open(index),
        plan.weights + bytes(2 * (plan.order + 1) * index),
        push,
        f32(max(SLACK, gliding * SLACK_IN_VOICE)),
      );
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
  private sweepFrame(active: Blocks, frame: Frame, weights: usize, push: f32, slack: f32): void {
    const plan = this.plan;
    for (let pass = 0; pass < plan.passes; pass++) {
      const threshold = load<f32>(plan.thresholds + bytes(pass)) * frame.meanMagnitude;
      this.effort.updated += sweepOnce(
        active,
        this.mix.at(0),
        frame,
        this.fromOthers,
        weights,
        plan.order,
        threshold,
        push,
        slack,
      );
      this.effort.offered += plan.size / 2 + 1;
    }
  }
}
