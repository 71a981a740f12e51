// Trigonometry on four angles at once. Angles are in turns: 1 is a whole circle.
import { add, bytes, mul, splat, sub } from './vector';

/** The same angle, from −½ to ½. */
export function wrap(angle: v128): v128 {
  return sub(angle, f32x4.nearest(angle));
}

function horner(x: v128, constant: f32, rest: v128): v128 {
  return add(splat(constant), mul(x, rest));
}

/** The angle of re + j·im, within 2e-6 (Abramowitz and Stegun 1964, equation 4.4.47). That of 0 is 0. */
export function angleOf(re: v128, im: v128): v128 {
  const x = f32x4.abs(re),
    y = f32x4.abs(im);
  const ratio = f32x4.div(f32x4.pmin(x, y), add(f32x4.pmax(x, y), splat(1e-36))),
    square = mul(ratio, ratio);
  let angle = horner(square, 0.02867033, horner(square, -0.01354934, splat(0.00331601)));
  angle = mul(ratio, horner(square, 0.15913362, horner(square, -0.0525688, angle)));
  angle = v128.bitselect(sub(splat(0.25), angle), angle, f32x4.gt(y, x));
  angle = v128.bitselect(sub(splat(0.5), angle), angle, f32x4.lt(re, splat(0)));
  return v128.xor(angle, v128.and(im, splat(-0.0)));
}

/** The sine of half of a wrapped angle, by Taylor's series. */
function halfSine(angle: v128): v128 {
  const square = mul(angle, angle),
    rest = horner(square, 2.55016404, horner(square, -0.59926453, splat(0.08034)));
  return mul(angle, horner(square, 3.14159265, horner(square, -5.16771278, rest)));
}

/** Of a wrapped angle, within 1e-5, and exact at 0. */
export function cosine(angle: v128): v128 {
  const half = halfSine(angle);
  return sub(splat(1), mul(half, add(half, half)));
}

/** Of a wrapped angle, within 1e-5, and exact at 0. */
export function sine(angle: v128): v128 {
  const twice = add(angle, angle),
    whole = v128.or(splat(1), v128.and(angle, splat(-0.0)));
  return halfSine(v128.bitselect(sub(whole, twice), twice, f32x4.gt(f32x4.abs(twice), splat(0.5))));
}

/** Writes `count` floats under a Hann window, in whole vectors. Those past the end become 0. */
export function taper(to: usize, from: usize, count: i32): void {
  const step = splat(1 / f32(count));
  let place = f32x4(0.5, 1.5, 2.5, 3.5);
  for (let at: usize = 0; at < bytes(count); at += 16, place = add(place, splat(4))) {
    const side = halfSine(f32x4.pmin(splat(0.5), sub(mul(place, step), splat(0.5))));
    v128.store(to + at, mul(v128.load(from + at), sub(splat(1), mul(side, side))));
  }
}
