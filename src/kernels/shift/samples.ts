// Checks on incoming samples. They work on whole vectors, so up to three samples past `count` must be zero.
import { bytes, largestLane, splat } from '../vector';

/** 96 dB over full scale. Its square, summed over the largest frame, still fits a float. */
const LOUDEST: f32 = 65536;
/** −180 dB. Anything quieter would turn into denormal numbers further on. */
const QUIETEST: f32 = 1e-9;

/** Silences samples that are not finite, too loud or too quiet, and returns how many were of the first two kinds. */
export function clean(samples: usize, count: i32): i32 {
  let bad = 0;
  for (const end = samples + bytes(count); samples < end; samples += 16) {
    const x = v128.load(samples),
      size = f32x4.abs(x),
      sane = f32x4.le(size, splat(LOUDEST));
    bad += 4 - popcnt(i32x4.bitmask(sane));
    v128.store(samples, v128.and(x, v128.and(sane, f32x4.ge(size, splat(QUIETEST)))));
  }
  return bad;
}

export function peakOf(samples: usize, count: i32): f32 {
  let peak = splat(0);
  for (let at: usize = 0; at < bytes(count); at += 16) peak = f32x4.pmax(peak, f32x4.abs(v128.load(samples + at)));
  return largestLane(peak);
}

export function areEqual(a: usize, b: usize, count: i32): bool {
  for (let at: usize = 0; at < bytes(count); at += 16) {
    if (v128.any_true(v128.xor(v128.load(a + at), v128.load(b + at)))) return false;
  }
  return true;
}
