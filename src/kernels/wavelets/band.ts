// A real frequency response applied to a run of complex bins. Counts are multiples of 4.
import { add, bytes, mul, splat } from '../vector';

/** to = response·from */
export function takeBand(toRe: usize, toIm: usize, response: usize, re: usize, im: usize, count: i32): void {
  for (let at: usize = 0, end = bytes(count); at < end; at += 16) {
    const weight = v128.load(response + at);
    v128.store(toRe + at, mul(weight, v128.load(re + at)));
    v128.store(toIm + at, mul(weight, v128.load(im + at)));
  }
}

/** to += gain·response·from */
export function addBand(toRe: usize, toIm: usize, gain: f32, response: usize, re: usize, im: usize, count: i32): void {
  const gains = splat(gain);
  for (let at: usize = 0, end = bytes(count); at < end; at += 16) {
    const weight = mul(gains, v128.load(response + at));
    v128.store(toRe + at, add(v128.load(toRe + at), mul(weight, v128.load(re + at))));
    v128.store(toIm + at, add(v128.load(toIm + at), mul(weight, v128.load(im + at))));
  }
}
