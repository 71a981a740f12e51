// A decimated complex filter on a real signal, and its adjoint. Column c starts at sample c·hop of `signal`.
// A filter's taps are a multiple of 4, stored as four real parts and then four imaginary parts.
// Four columns go together where they can, so that they share each load of the filter.
import { add, bytes, dot, mul, splat, sumOfLanes } from '../vector';

/** The sums of the lanes of four vectors. */
function laneSums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
  const cd = add(v128.shuffle<f32>(c, d, 0, 2, 4, 6), v128.shuffle<f32>(c, d, 1, 3, 5, 7));
  return add(v128.shuffle<f32>(ab, cd, 0, 2, 4, 6), v128.shuffle<f32>(ab, cd, 1, 3, 5, 7));
}

function filterFour(filter: usize, end: usize, signal: usize, step: usize, re: usize, im: usize): void {
  let re0 = splat(0),
    re1 = re0,
    re2 = re0,
    re3 = re0,
    im0 = re0,
    im1 = re0,
    im2 = re0,
    im3 = re0;
  do {
    const real = v128.load(filter),
      imaginary = v128.load(filter, 16);
    let x = v128.load(signal);
    re0 = add(re0, mul(x, real));
    im0 = add(im0, mul(x, imaginary));
    x = v128.load(signal + step);
    re1 = add(re1, mul(x, real));
    im1 = add(im1, mul(x, imaginary));
    x = v128.load(signal + 2 * step);
    re2 = add(re2, mul(x, real));
    im2 = add(im2, mul(x, imaginary));
    x = v128.load(signal + 3 * step);
    re3 = add(re3, mul(x, real));
    im3 = add(im3, mul(x, imaginary));
    signal += 16;
    filter += 32;
  } while (filter < end);
  v128.store(re, laneSums(re0, re1, re2, re3));
  v128.store(im, laneSums(im0, im1, im2, im3));
}

function filterOne(filter: usize, end: usize, signal: usize, re: usize, im: usize): void {
  let real = splat(0),
    imaginary = real;
  for (; filter < end; filter += 32, signal += 16) {
    const x = v128.load(signal);
    real = add(real, mul(x, v128.load(filter)));
    imaginary = add(imaginary, mul(x, v128.load(filter, 16)));
  }
  store<f32>(re, sumOfLanes(real));
  store<f32>(im, sumOfLanes(imaginary));
}

export function filterColumns(
  filter: usize,
  taps: i32,
  signal: usize,
  hop: i32,
  re: usize,
  im: usize,
  count: i32,
): void {
  const end = filter + 2 * bytes(taps),
    step = bytes(hop);
  for (; count >= 4; count -= 4, signal += 4 * step, re += 16, im += 16) filterFour(filter, end, signal, step, re, im);
  for (; count > 0; count--, signal += step, re += 4, im += 4) filterOne(filter, end, signal, re, im);
}

function addAtom(to: usize, real: v128, re: v128, imaginary: v128, im: v128): void {
  v128.store(to, add(v128.load(to), dot(real, re, imaginary, im)));
}

function spreadFour(filter: usize, end: usize, signal: usize, step: usize, re: usize, im: usize): void {
  const re0 = v128.load32_splat(re),
    re1 = v128.load32_splat(re, 4),
    re2 = v128.load32_splat(re, 8),
    re3 = v128.load32_splat(re, 12);
  const im0 = v128.load32_splat(im),
    im1 = v128.load32_splat(im, 4),
    im2 = v128.load32_splat(im, 8),
    im3 = v128.load32_splat(im, 12);
  do {
    const real = v128.load(filter),
      imaginary = v128.load(filter, 16);
    addAtom(signal, real, re0, imaginary, im0);
    addAtom(signal + step, real, re1, imaginary, im1);
    addAtom(signal + 2 * step, real, re2, imaginary, im2);
    addAtom(signal + 3 * step, real, re3, imaginary, im3);
    signal += 16;
    filter += 32;
  } while (filter < end);
}

function spreadOne(filter: usize, end: usize, signal: usize, re: v128, im: v128): void {
  for (; filter < end; filter += 32, signal += 16) addAtom(signal, v128.load(filter), re, v128.load(filter, 16), im);
}

/** Adds the adjoint of `filterColumns` to `signal`. */
export function spreadColumns(
  filter: usize,
  taps: i32,
  signal: usize,
  hop: i32,
  re: usize,
  im: usize,
  count: i32,
): void {
  const end = filter + 2 * bytes(taps),
    step = bytes(hop);
  for (; count >= 4; count -= 4, signal += 4 * step, re += 16, im += 16) spreadFour(filter, end, signal, step, re, im);
  for (; count > 0; count--, signal += step, re += 4, im += 4) {
    spreadOne(filter, end, signal, v128.load32_splat(re), v128.load32_splat(im));
  }
}
