import { Blocks } from '../../blocks';
import { clamp } from '../../math';
import { angleOf, wrap } from '../../turns';
import { add, bytes, cross, dot, mul, splat, sub, transpose } from '../../vector';
import { searchBlockOf } from '../analysis/attacks';
import { Onset } from '../analysis/onset';
import { ATTACK, Regions, addToRegions } from '../analysis/regions';
import { Plan } from '../boundary';
import { Frame } from '../frames';
import { Intake } from '../io/resample-in';
import { Clock } from '../time/clock';
import { Timing } from '../time/timer';
import { Delay } from './turn';

/** How far a region's own time may lie from an attack's and still belong to it: before, while and after it is played. */
const COMING_SECONDS = 0.008;
const PLAYED_SECONDS = 0.02;
const GONE_SECONDS = 0.0015;
/** Or this share of the attack's distance from the frame's centre, if that is more. */
const NEAR_SHARE = 0.2;
/** A region whose time is this long after the attack is a note that sounds on. */
const LASTING_SECONDS = 0.002;
/** An attack may begin this long before it is found, too softly to be noticed. */
const FOOT_SECONDS = 0.004;
/** The bounds of the gain that makes up for the window. */
const LEAST_GAIN = 0.5;
const MOST_GAIN = 2;
/** A region belongs to an attack when it has this many times the energy that it had before. */
const GROWTH: f32 = 4;

/** Sums over each region the power `before` the attack, and X[k]·conj(X[k + 1]), whose angle is the region's time. */
function sumTerms(active: Blocks, frame: Frame, before: usize, regions: Regions): void {
  const analysed = frame.analysed.re,
    gap = frame.analysed.im - analysed,
    channels = active.count,
    regionOf = regions.regionOf,
    sums = regions.sums;
  let sum = splat(0);
  for (let at: usize = 0, end = bytes(frame.bins); at < end; at += 16) {
    let re = splat(0),
      im = re;
    for (let c = 0; c < channels; c++) {
      const x = active.at(c) + analysed + at;
      const xr = v128.load(x),
        xi = v128.load(x + gap),
        nextR = v128.load(x, 4),
        nextI = v128.load(x + gap, 4);
      re = add(re, dot(xr, nextR, xi, nextI));
      im = add(im, cross(xi, nextR, xr, nextI));
    }
    const then = v128.load(before + at),
      power = mul(then, then);
    sum = inline.always(addToRegions(sum, re, im, power, power, regionOf + at, sums));
  }
  regions.closeSums(sums);
}

/**
 * Hands to the attack each region that is new, and whose time is from `earliest` to `latest`, in FFT sizes from the centre.
 * Such a region loses its angle, so that the delay keeps its waveform. One that is later than `lasting` is a note that sounds
 * on. Its phase runs on from the last frame, and the coming `delay`, in samples, moves only its envelope. It keeps the share `loose` of its leeway.
 */
export function claimAttack(
  active: Blocks,
  frame: Frame,
  before: usize,
  regions: Regions,
  earliest: f32,
  latest: f32,
  lasting: f32,
  delay: f32,
  loose: f32,
): void {
  sumTerms(active, frame, before, regions);
  const middle = splat(0.5 * (earliest + latest)),
    reach = splat(0.5 * (latest - earliest));
  for (let at: usize = 0, sums = regions.sums; at < regions.used; at += 16, sums += 64) {
    transpose(sums);
    const late = wrap(sub(angleOf(v128.load(sums), v128.load(sums, 16)), middle)),
      near = f32x4.le(f32x4.abs(late), reach),
      grown = f32x4.gt(v128.load(regions.power + at), mul(splat(GROWTH), v128.load(sums, 32)));
    const claimed = v128.and(near, grown),
      seed = v128.load(regions.angle + at),
      lasts = f32x4.gt(add(late, middle), splat(lasting)),
      angle = v128.and(lasts, add(seed, mul(splat(delay), v128.load(regions.frequency + at))));
    v128.store(regions.owner + at, v128.bitselect(splat(ATTACK), v128.load(regions.owner + at), claimed));
    v128.store(regions.angle + at, v128.bitselect(angle, seed, claimed));
    v128.store(
      regions.leeway + at,
      mul(v128.load(regions.leeway + at), v128.bitselect(splat(loose), splat(1), claimed)),
    );
  }
}

/**
 * Keeps attacks sharp and single. Every frame that holds an attack would play it at a different time. Here the regions
 * that the attack brought are delayed in each frame so that the copies coincide; older sound keeps its seed.
 */
@unmanaged
export class Attack {
  private readonly delay: Delay = new Delay(ATTACK);

  constructor(
    private readonly plan: Plan,
    private readonly clock: Clock,
  ) {}

  /**
   * Takes the attack's regions from the seed, and returns how they are to be delayed, if the frame holds an attack. Sweeps would
   * blur it, so they may move it only in a `hurried` voice, where it is mostly the start of a vowel.
   */
  run(
    active: Blocks,
    intake: Intake,
    timing: Timing,
    onset: Onset,
    hurried: f64,
    frame: Frame,
    regions: Regions,
  ): Delay | null {
    const plan = this.plan,
      past: f64 = plan.past,
      before: f64 = plan.before,
      after: f64 = plan.after,
      anchor = onset.anchor,
      offset = onset.start + anchor;
    // A frozen attack is sustained like any other sound.
    if (!(onset.isAttack && offset > -past && timing.stretch < Infinity)) return null;
    const distance = offset - plan.pivot - min(1, intake.shortfall),
      wanted =
        plan.pivot +
        (timing.warped ? this.clock.warp(distance * timing.inStep) / timing.outStep : distance * timing.stretch),
      foot = anchor + FOOT_SECONDS * plan.sampleRate;
    // It goes to where it belongs, or just out of the synthesis window if that is beyond it. Unchanged sound stays in
    // place. Its attacks are still claimed, since the angles take a while to return to zero.
    const samples = timing.unstretched
      ? 0
      : clamp(wanted, min(-before - anchor, offset), max(after + foot, offset)) - offset;

    // An attack that this frame does not play only has to stay out of it. A note that it began must keep its seed.
    const coming = min(offset, wanted) - foot >= after,
      gone = max(offset, wanted) + anchor <= -before,
      seconds = coming ? COMING_SECONDS : gone ? GONE_SECONDS : PLAYED_SECONDS,
      near = max(seconds * plan.sampleRate, NEAR_SHARE * abs(offset)),
      earliest = min(gone ? -past : offset, offset - near) / plan.size,
      latest = max(coming ? f64(plan.future) : offset, offset + near) / plan.size;
    // Once the delay is at its bound, the frames no longer agree on the phase of what sounds on.
    const lasting = wanted + anchor < -before ? (offset + LASTING_SECONDS * plan.sampleRate) / plan.size : 1;
    claimAttack(
      active,
      frame,
      onset.before,
      regions,
      f32(earliest),
      f32(latest),
      f32(lasting),
      f32(samples),
      f32(hurried),
    );

    const delay = this.delay;
    delay.sizes = f32(samples / plan.size);
    delay.gain = f32(this.evenOut(onset.start, samples));
    delay.bins = frame.bins;
    return delay;
  }

  /**
   * Delayed sound comes from a part of the analysis window that has another height. Returns the gain that makes up for
   * it.
   */
  private evenOut(start: f64, delay: f64): f64 {
    const plan = this.plan,
      stride = searchBlockOf(plan);
    let wanted = 1e-12,
      got = 1e-12;
    for (let i = max(-plan.before, i32(Math.round(start + delay))); i < plan.after; i += stride) {
      const source = plan.past + i - i32(Math.round(delay)),
        height: f64 = load<f32>(plan.synthesis + bytes(plan.before + i));
      wanted += height * load<f32>(plan.analysis + bytes(plan.past + i));
      if (source >= 0 && source < plan.past + plan.future) got += height * load<f32>(plan.analysis + bytes(source));
    }
    return clamp<f64>(wanted / got, LEAST_GAIN, MOST_GAIN);
  }
}
