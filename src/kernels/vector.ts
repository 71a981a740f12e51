// Short names for four-lane float arithmetic. Addresses are byte offsets, and need no alignment.

export function splat(x: f32): v128 {
  return f32x4.splat(x);
}
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
/** a·b + c·d */
export function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
}
/** a·b − c·d */
export function cross(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}
export function reversed(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 2, 1, 0);
}
/** Of eight floats in a row, those in the even places. */
export function evens(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 0, 2, 4, 6);
}
export function odds(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 1, 3, 5, 7);
}
/** Stores eight floats: `even` in the even places, and `odd` between them. */
export function storeInterleaved(to: usize, even: v128, odd: v128): void {
  v128.store(to, v128.shuffle<f32>(even, odd, 0, 4, 1, 5));
  v128.store(to, v128.shuffle<f32>(even, odd, 2, 6, 3, 7), 16);
}
export function sumOfLanes(a: v128): f32 {
  const pairs = f32x4.add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}
/** Stores the first lanes of the four vectors, then their second lanes `apart` bytes on, and so on. */
export function storeTransposed(to: usize, apart: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to + apart, v128.shuffle<f64>(abLow, cdLow, 1, 3));
  v128.store(to + 2 * apart, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
  v128.store(to + 3 * apart, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
}
/** The size in bytes of `count` floats. */
export function bytes(count: i32): usize {
  return usize(count) << 2;
}
/** Swaps the rows and columns of the four vectors at `at`. */
export function transpose(at: usize): void {
  storeTransposed(at, 16, v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
}
export function within(x: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(high, f32x4.pmax(low, x));
}
/** `x`, kept between 0 and 1. */
export function saturate(x: v128): v128 {
  return within(x, splat(0), splat(1));
}
/** Rises from 0 to 1 as `x` does, and is level at both ends. */
export function smoothStep(x: v128): v128 {
  return mul(mul(x, x), sub(splat(3), add(x, x)));
}
export function largestLane(a: v128): f32 {
  const pairs = f32x4.pmax(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}
/** A vector of the sums of the lanes of a, b, c and d. */
export function sumsOfLanes(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return f32x4.add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3));
}
/** The sum of the products of the floats in `size` bytes at `a` and at `b`, in whole vectors. */
export function sumOfProducts(a: usize, b: usize, size: usize): f32 {
  let sums = splat(0);
  for (let at: usize = 0; at < size; at += 16) sums = add(sums, mul(v128.load(a + at), v128.load(b + at)));
  return sumOfLanes(sums);
}
