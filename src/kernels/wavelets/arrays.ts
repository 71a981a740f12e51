// Arithmetic on whole arrays of floats. Every count is rounded up to a multiple of 4.
import { add, bytes, dot, mul, splat, sub, sumOfLanes } from '../vector';

/** Long sums move to double precision after this many bytes. */
const BLOCK: usize = 1024;

/** to = a·x + b·y */
export function combine(to: usize, a: f32, x: usize, b: f32, y: usize, count: i32): void {
  const as = splat(a),
    bs = splat(b);
  for (let at: usize = 0, end = bytes(count); at < end; at += 16) {
    v128.store(to + at, dot(as, v128.load(x + at), bs, v128.load(y + at)));
  }
}

/** to += x² */
export function addSquare(to: usize, x: usize, count: i32): void {
  for (let at: usize = 0, end = bytes(count); at < end; at += 16) {
    const value = v128.load(x + at);
    v128.store(to + at, add(v128.load(to + at), mul(value, value)));
  }
}

/** Σ x·y */
export function inner(x: usize, y: usize, count: i32): f64 {
  let total: f64 = 0;
  for (let at: usize = 0, end = bytes(count); at < end;) {
    let sum = splat(0);
    for (const stop = min(end, at + BLOCK); at < stop; at += 16) {
      sum = add(sum, mul(v128.load(x + at), v128.load(y + at)));
    }
    total += sumOfLanes(sum);
  }
  return total;
}

/**
 * Replaces each cell C by H − C, where H has the phase of C and the magnitude gain·wanted. Returns Σ |H − C|².
 * A cell too small to have a phase gets phase 0.
 */
export function magnitudeResidual(re: usize, im: usize, wanted: usize, gain: f32, count: i32): f64 {
  const gains = splat(gain),
    tiny = splat(1e-18);
  let total: f64 = 0;
  for (let at: usize = 0, end = bytes(count); at < end;) {
    let sum = splat(0);
    for (const stop = min(end, at + BLOCK); at < stop; at += 16) {
      const x = v128.load(re + at),
        y = v128.load(im + at),
        norm = f32x4.sqrt(dot(x, x, y, y)),
        missing = sub(mul(gains, v128.load(wanted + at)), norm),
        hasPhase = f32x4.gt(norm, tiny),
        share = v128.and(f32x4.div(missing, norm), hasPhase);
      v128.store(re + at, v128.bitselect(mul(share, x), missing, hasPhase));
      v128.store(im + at, mul(share, y));
      sum = add(sum, mul(missing, missing));
    }
    total += sumOfLanes(sum);
  }
  return total;
}
