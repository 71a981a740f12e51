// A peak limiter with one gain for all channels. It works with cuts: a sample's gain is 1 less its cut.
import { add, bytes, mul, splat, sub } from '../vector';
import { blocksEnd, firstBlock } from './layout';

/** Up to this much of a cut is released slowly, so that a steady sound that is a little too loud is only turned down. */
const MOST_SLOW: f32 = 0.06;
/** A cut that has decayed to less than this is over. */
const LEAST: f32 = 1e-5;

function peaksAt(at: usize): v128 {
  let peaks = splat(0);
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4)
    peaks = f32x4.pmax(peaks, f32x4.abs(v128.load(load<usize>(entry) + at)));
  return peaks;
}

/**
 * Looks through `count` samples for those over `ceiling`, and returns whether there were any. Three more must be zero.
 * For each, it raises the `rampLength` cuts that end at it along a smooth ramp. The first sample's ramp begins at `cuts`.
 */
export function planCuts(samples: usize, count: i32, ceiling: f32, cuts: usize, rampLength: i32): bool {
  let found = false;
  for (let at: usize = 0; at < bytes(count); at += 16) {
    if (!v128.any_true(f32x4.gt(peaksAt(samples + at), splat(ceiling)))) continue;
    found = true;
    for (let one = at; one < at + 16; one += 4) {
      const peak = f32x4.extract_lane(peaksAt(samples + one), 0);
      if (peak <= ceiling) continue;
      // A little more than it needs, for the rounding.
      const cut = splat(1 - ceiling / peak + 2e-7);
      for (let i = 0; i < rampLength; i += 4) {
        const to = cuts + one + bytes(i),
          x = f32x4.div(add(splat(f32(i)), f32x4(1, 2, 3, 4)), splat(f32(rampLength)));
        v128.store(to, f32x4.pmax(v128.load(to), mul(cut, mul(mul(x, x), sub(splat(3), add(x, x))))));
      }
    }
  }
  return found;
}

/**
 * Applies `count` cuts, each of which lingers. `state` holds four floats: a fast and a slow cut, and the share of each that
 * is left after a sample.
 */
export function applyCuts(samples: usize, count: i32, cuts: usize, state: usize): void {
  let fast = load<f32>(state),
    slow = load<f32>(state, 4);
  const fastDecay = load<f32>(state, 8),
    slowDecay = load<f32>(state, 12);
  for (let at: usize = 0; at < bytes(count); at += 4) {
    const cut = load<f32>(cuts + at),
      capped = cut < MOST_SLOW ? cut : MOST_SLOW;
    slow *= slowDecay;
    if (capped > slow) slow = capped;
    fast = slow + (fast - slow) * fastDecay;
    if (cut > fast) fast = cut;
    for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
      const sample = load<usize>(entry) + samples + at;
      store<f32>(sample, load<f32>(sample) * (1 - fast));
    }
  }
  store<f32>(state, fast > LEAST ? fast : 0);
  store<f32>(state, fast > LEAST ? slow : 0, 4);
}
