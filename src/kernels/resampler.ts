// Windowed-sinc interpolation. It has no low-pass of its own: its users remove what would alias in the spectrum.
import { Blocks } from './blocks';
import { REACH } from './hop/boundary';
import { sinOfTurns } from './math';
import { add, bytes, dot, mul, splat, sumOfLanes } from './vector';

const TAPS = 2 * REACH;
const PHASES = 64;
/** Kaiser's β for about 77 dB between 0.4 and 0.6 of the sample rate. */
const BETA = 7.5;
/** The frequency, in cycles a sample, from which the filter's images are gone. */
export const STOP_BAND = 0.6;

/** A filter holds, for each phase, its taps and then their steps to the next phase, in 65,536ths. */
export const FILTER_BYTES = 8 * TAPS * PHASES;
const STEPS = 4 * TAPS;

function besselI0(x: f64): f64 {
  let sum: f64 = 1;
  for (let k: f64 = 1, term: f64 = 1; term > 1e-9; k++) sum += term *= (x * x) / (4 * k * k);
  return sum;
}

/** The filter's response, `distance` samples from its middle. */
export function impulse(distance: f64): f64 {
  // Exact at whole samples, so that a step of 1 copies.
  if (distance == floor(distance)) return distance == 0 ? 1 : 0;
  const share = distance / REACH,
    window = besselI0(BETA * sqrt(1 - share * share)) / besselI0(BETA);
  return (window * sinOfTurns(distance / 2)) / (Math.PI * distance);
}

export function makeFilter(filter: usize): usize {
  for (let tap = 0; tap < TAPS; tap++) {
    let value = impulse(tap - (REACH - 1));
    for (let phase = 0; phase < PHASES; phase++) {
      const next = impulse(f64(tap - (REACH - 1)) - f64(phase + 1) / PHASES),
        at = filter + bytes(2 * TAPS * phase + tap);
      store<f32>(at, f32(value));
      store<f32>(at + STEPS, f32((next - value) / 0x10000));
      value = next;
    }
  }
  return filter;
}

let shared: usize = 0;

/** The one filter of an instance that has a memory to itself: a second instance there would wipe it. */
export function sharedFilter(): usize {
  return shared ? shared : (shared = makeFilter(memory.data(FILTER_BYTES, 64)));
}

/** In the loop, places are whole numbers with this many bits of fraction, which leaves the float units to the filter. */
const FRACTION_BITS = 40;
const ONE = f64(i64(1) << FRACTION_BITS);

/** Sums the products of the taps a to f with the samples at `x`, as far as one vector. */
function products(x: usize, a: v128, b: v128, c: v128, d: v128, e: v128, f: v128): v128 {
  const outer = add(dot(a, v128.load(x), b, v128.load(x, 16)), dot(e, v128.load(x, 64), f, v128.load(x, 80)));
  return add(outer, dot(c, v128.load(x, 32), d, v128.load(x, 48)));
}

/** A place in a signal, which moves on with every sample that is read there. */
@unmanaged
export class Resampler {
  position: f64 = 0;
  step: f64 = 0;
  /** The step eases towards `goal`, by the share `ease` of the way with each sample. */
  goal: f64 = 0;
  ease: f64 = 0;
  /** Reading stops at this position. */
  limit: f64 = Infinity;

  constructor(public filter: usize) {}

  /** Makes up to `count` samples in each block, and returns how many that was. */
  run(blocks: Blocks, from: usize, to: usize, count: i32): i32 {
    const step = this.step,
      position = this.position;
    // At a fixed step, silence needs no filter, and nor do whole samples.
    if (step == this.goal && (blocks.count == 0 || (step == 1 && position == floor(position)))) {
      const made = i32(max(0, min(f64(count), ceil((this.limit - position) / step))));
      for (let c = 0; c < blocks.count; c++)
        memory.copy(blocks.at(c) + to, blocks.at(c) + from + bytes(i32(position)), bytes(made));
      this.position += step * made;
      return made;
    }
    let made = 0;
    for (let c = 0; c == 0 || c < blocks.count; c += 2) {
      this.step = step;
      this.position = position;
      const block = c < blocks.count ? blocks.at(c) : 0,
        apart = c + 1 < blocks.count ? blocks.at(c + 1) - block : 0;
      made = this.interpolate(c < blocks.count, block + from - bytes(REACH - 1), block + to, apart, count);
    }
    return made;
  }

  /** Works on one channel if it is `heard`, and on a second that lies `apart` bytes further on, unless that is 0. */
  private interpolate(heard: bool, from: usize, to: usize, apart: usize, count: i32): i32 {
    const filter = this.filter,
      goal = i64(this.goal * ONE),
      eases = this.step != this.goal,
      kept = 1 - this.ease,
      limit = i64(this.limit * ONE),
      first = to;
    let position = i64(this.position * ONE),
      excess = (this.step - this.goal) * ONE;
    for (const end = to + bytes(count); to < end; to += 4) {
      if (position >= limit) break;
      if (heard) {
        // The fraction's first 6 bits are the phase, and the next 16 lie between two phases.
        const at = filter + usize(i32(position >> (FRACTION_BITS - 6)) & (PHASES - 1)) * TAPS * 8,
          between = splat(f32(i32(position >> (FRACTION_BITS - 22)) & 0xffff)),
          x = from + bytes(i32(position >> FRACTION_BITS));
        const a = add(v128.load(at), mul(between, v128.load(at, STEPS))),
          b = add(v128.load(at, 16), mul(between, v128.load(at, STEPS + 16))),
          c = add(v128.load(at, 32), mul(between, v128.load(at, STEPS + 32))),
          d = add(v128.load(at, 48), mul(between, v128.load(at, STEPS + 48))),
          e = add(v128.load(at, 64), mul(between, v128.load(at, STEPS + 64))),
          f = add(v128.load(at, 80), mul(between, v128.load(at, STEPS + 80)));
        store<f32>(to, sumOfLanes(inline.always(products(x, a, b, c, d, e, f))));
        if (apart) store<f32>(to + apart, sumOfLanes(inline.always(products(x + apart, a, b, c, d, e, f))));
      }
      position += goal;
      if (!eases) continue;
      position += i64(nearest(excess));
      excess *= kept;
    }
    this.position = f64(position) / ONE;
    this.step = abs(excess) < 1 ? this.goal : this.goal + excess / ONE;
    return i32((to - first) >> 2);
  }
}
