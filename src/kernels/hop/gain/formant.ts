// Levels are log₂ of amplitude: one unit is 6 dB.
import { Blocks } from '../../blocks';
import { exps2 } from '../../levels';
import { clamp, exp, exp2, log2 } from '../../math';
import { cosine, sine, wrap } from '../../turns';
import {
  add,
  bytes,
  cross,
  dot,
  evens,
  mul,
  odds,
  saturate,
  splat,
  storeInterleaved,
  sub,
  sumOfLanes,
  within,
} from '../../vector';
import { Envelope } from '../analysis/envelope';
import { Plan } from '../boundary';
import { Frame } from '../frames';
import { Floats, allBinsOf } from '../memory';
import { Timing } from '../time/timer';

/** The most that a voice is boosted and cut, and the same for a chord or a mix, whose notes must keep their balance. */
const MOST_BOOST: f32 = 8;
const MOST_CUT: f32 = 6.5;
const MOST_BROAD: f32 = 2.5;
/**
 * A deeper fall than any resonance has is the end of the source's band, or of a plain tone's partials. What is moved there is
 * not to be silenced, so the cut turns back, until it is this small.
 */
const CUT_IN_NOTHING: f32 = 2;
/** A voice's first partial begins at this share of its frequency. The noise below gets the partial's gain, and no more. */
const FIRST_FROM: f32 = 0.8;
/** The filter's usual gain is made up for. It is a mean over about this long. */
const USUAL_SECONDS = 0.4;
/** A voice's frame may be this much weaker or stronger than it came, as log₂ of power. Overlapping frames cancel a little too. */
const MOST_WEAKER = 0.25;
const MOST_STRONGER = 0.9;
/**
 * Partials that lie further apart need more power each. Beyond this many times that, a voice's first partial alone gets what is
 * missing, up to the second figure: a high voice has been moved off its first resonance, and a singer would move it along.
 */
const MOST_MAKE_UP = 1.6;
const MOST_FIRST_MAKE_UP = 1000.0;

/** How much the four bins from `bin` on belong to the first partial, if partials are 1 / `perBin` bins apart. */
function firstShare(bin: i32, perBin: v128): v128 {
  return saturate(sub(splat(3.5), mul(add(perBin, perBin), add(splat(f32(bin)), f32x4(0, 1, 2, 3)))));
}

/** The mean of each lane and the next, which for the last is the first of `above`. */
function halfway(x: v128, above: v128): v128 {
  return mul(splat(0.5), add(x, v128.shuffle<f32>(x, above, 1, 2, 3, 4)));
}

/**
 * Filters the frame by the envelope that is wanted over the one that it has, so that the formants move by their own amount
 * and not with the pitch. The filter has minimum phase, as a vocal tract has: it rings after a pulse and never before it.
 */
@unmanaged
export class Formant {
  /** For every other bin, the change of level and then that of phase. An envelope has no finer detail. */
  private readonly changes: Floats;
  /** The filter's response at each bin. */
  private readonly re: Floats;
  private readonly im: Floats;
  /** log₂ of the filter's usual gain of power, and the decaying sum of the powers that this is the mean over. */
  private usual: f64 = 0;
  private heard: f64 = 0;
  /** The gains of power that make up for the filter: of all bins, and what the first partial has on top. */
  private makeUp: f32 = 0;
  private firstMakeUp: f32 = 0;

  constructor(private readonly plan: Plan) {
    const length = allBinsOf(plan) + 4;
    this.changes = new Floats(length);
    this.re = new Floats(length);
    this.im = new Floats(length);
  }

  reset(): void {
    this.heard = 0;
  }

  run(active: Blocks, timing: Timing, envelope: Envelope | null, frame: Frame): void {
    if (!envelope) {
      this.reset();
      return;
    }
    const pointsPerBin = f64(2 * envelope.top) / this.plan.size,
      perBin = splat(f32(pointsPerBin) / envelope.spacing);
    this.compare(envelope, i32(0x10000 * pointsPerBin), i32(0x10000 * pointsPerBin * timing.formantRatio), frame.bins);
    this.respond(envelope.detail, frame.bins);
    this.weigh(timing, envelope.detail, perBin, frame);
    this.filter(active, perBin, frame);
    frame.shaped = frame.filtered;
  }

  private compare(envelope: Envelope, step: i32, wantedStep: i32, bins: i32): void {
    const highest = (envelope.top << 16) / wantedStep + 1,
      lowest = i32(f32(envelope.first / step) * envelope.detail * FIRST_FROM);
    for (let k = 0; k < bins + 4; k += 2) {
      const wanted = min(highest, max(k, lowest)) * wantedStep;
      v128.store64_lane(this.changes.at(k, 2), sub(envelope.at(wanted), envelope.at(k * step)), 0);
    }
  }

  private respond(detail: f32, bins: i32): void {
    const mostBoost = splat(MOST_BROAD + detail * (MOST_BOOST - MOST_BROAD)),
      mostCut = splat(-MOST_BROAD - detail * (MOST_CUT - MOST_BROAD));
    let reAbove = splat(0),
      imAbove = reAbove;
    for (let k = (bins - 1) & ~7; k >= 0; k -= 8) {
      const low = v128.load(this.changes.at(k, 8)),
        high = v128.load(this.changes.at(k, 8), 16),
        change = evens(low, high),
        least = within(sub(splat(-2 * MOST_CUT), change), mostCut, splat(-CUT_IN_NOTHING)),
        gain = exps2(within(change, least, mostBoost)),
        angle = wrap(mul(splat(f32(Math.LN2 / (2 * Math.PI))), odds(low, high))),
        re = mul(gain, cosine(angle)),
        im = mul(gain, sine(angle));
      storeInterleaved(this.re.at(k, 8), re, halfway(re, reAbove));
      storeInterleaved(this.im.at(k, 8), im, halfway(im, imAbove));
      reAbove = re;
      imAbove = im;
    }
  }

  private weigh(timing: Timing, detail: f32, perBin: v128, frame: Frame): void {
    let befores = splat(1e-25),
      afters = befores,
      firsts = befores;
    for (let k = 0; k < frame.bins; k += 4) {
      const re = v128.load(this.re.at(k, 4)),
        im = v128.load(this.im.at(k, 4)),
        magnitude = v128.load(frame.magnitudes + bytes(k)),
        before = mul(magnitude, magnitude),
        power = mul(before, dot(re, re, im, im));
      befores = add(befores, before);
      afters = add(afters, power);
      firsts = add(firsts, mul(power, firstShare(k, perBin)));
    }
    this.keepLevel(timing, detail, sumOfLanes(befores), sumOfLanes(afters), sumOfLanes(firsts));
  }

  /** Takes the frame's power before the filter, after it, and in the first partial after it. */
  private keepLevel(timing: Timing, detail: f64, before: f64, after: f64, first: f64): void {
    const change = log2(after / before);
    this.heard = exp(-timing.seconds / USUAL_SECONDS) * this.heard + before;
    this.usual += ((change - this.usual) * before) / this.heard;
    const wanted = before * exp2(detail * clamp<f64>(change - this.usual, -MOST_WEAKER, MOST_STRONGER)),
      makeUp = min(wanted / after, (MOST_MAKE_UP * timing.formantRatio) / (detail + 1e-3));
    this.makeUp = f32(makeUp);
    this.firstMakeUp = f32(clamp<f64>((wanted - makeUp * after) / first, 0, MOST_FIRST_MAKE_UP));
  }

  private filter(active: Blocks, perBin: v128, frame: Frame): void {
    const gap = frame.analysed.im - frame.analysed.re;
    for (let k = 0; k < frame.bins; k += 4) {
      const makeUp = f32x4.sqrt(add(splat(this.makeUp), mul(splat(this.firstMakeUp), firstShare(k, perBin)))),
        cos = mul(makeUp, v128.load(this.re.at(k, 4))),
        sin = mul(makeUp, v128.load(this.im.at(k, 4)));
      for (let c = 0; c < active.count; c++) {
        const x = active.at(c) + bytes(k) + frame.shaped.re,
          y = active.at(c) + bytes(k) + frame.filtered.re,
          re = v128.load(x),
          im = v128.load(x + gap);
        v128.store(y, cross(re, cos, im, sin));
        v128.store(y + gap, dot(re, sin, im, cos));
      }
    }
  }
}
