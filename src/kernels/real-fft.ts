// Real FFT of 32 or 96 times a power of two, through a complex FFT of half the size.
// A spectrum is two arrays, re and im, of size/2 + 1 bins.
//
// A plan holds: its size (16 bytes), the packed signal (re, im), the twiddles (cos, sin), and the complex plan.
import { fft, fftPlanBytes, planFft, storeTwiddle } from './fft';
import { add, bytes, cross, dot, evens, mul, odds, reversed, splat, storeInterleaved, sub } from './vector';

const HEADER: usize = 16;

/** The room for one packed array: a vector more than it holds, for the wrapped bin. */
function rowBytes(size: i32): usize {
  return bytes(size >> 1) + 48;
}

export function realFftPlanBytes(size: i32): usize {
  return HEADER + 3 * rowBytes(size) + fftPlanBytes(size >> 1);
}

export function planRealFft(plan: usize, size: i32): void {
  store<i32>(plan, size);
  let at = plan + HEADER + 2 * rowBytes(size);
  for (let k = 0; k < size >> 2; k++, at += k & 3 ? 4 : 20) storeTwiddle(at, k, size);
  planFft(plan + HEADER + 3 * rowBytes(size), size >> 1);
}

/** Transforms the packed signal, and separates the spectra of its even and odd samples into one. */
function transformPacked(plan: usize, re: usize, im: usize): void {
  const size = load<i32>(plan),
    row = rowBytes(size),
    zr = plan + HEADER,
    zi = zr + row,
    top = bytes(size >> 1),
    middle = top >> 1;
  fft(zi + 2 * row, zr, zi, zr, zi);
  store<f32>(zr + top, load<f32>(zr));
  store<f32>(zi + top, load<f32>(zi));
  const half = splat(0.5);
  for (let low: usize = 0, high = top - 12, w = zi + row; low < middle; low += 16, high -= 16, w += 32) {
    const ar = v128.load(zr + low),
      ai = v128.load(zi + low),
      br = reversed(v128.load(zr + high)),
      bi = reversed(v128.load(zi + high));
    const evenR = add(ar, br),
      evenI = sub(ai, bi),
      oddR = add(ai, bi),
      oddI = sub(br, ar);
    const cos = v128.load(w),
      sin = v128.load(w, 16),
      turnedR = cross(oddR, cos, oddI, sin),
      turnedI = dot(oddR, sin, oddI, cos);
    v128.store(re + low, mul(half, add(evenR, turnedR)));
    v128.store(im + low, mul(half, add(evenI, turnedI)));
    v128.store(re + high, reversed(mul(half, sub(evenR, turnedR))));
    v128.store(im + high, reversed(mul(half, sub(turnedI, evenI))));
  }
  store<f32>(re + middle, load<f32>(zr + middle));
  store<f32>(im + middle, -load<f32>(zi + middle));
}

function pack(to: usize, row: usize, a: v128, b: v128): void {
  v128.store(to, evens(a, b));
  v128.store(to + row, odds(a, b));
}

function packWindowed(to: usize, row: usize, signal: usize, window: usize, length: usize): void {
  for (const end = signal + length; signal < end; signal += 32, window += 32, to += 16)
    pack(to, row, mul(v128.load(signal), v128.load(window)), mul(v128.load(signal, 16), v128.load(window, 16)));
}

/** The forward transform, unscaled. */
export function realFft(plan: usize, signal: usize, re: usize, im: usize): void {
  const size = load<i32>(plan),
    row = rowBytes(size);
  for (let to = plan + HEADER, end = signal + bytes(size); signal < end; signal += 32, to += 16) {
    pack(to, row, v128.load(signal), v128.load(signal, 16));
  }
  transformPacked(plan, re, im);
}

/**
 * The forward transform of `length` windowed samples, which start at sample `first` of a frame that is zero elsewhere
 * and wrap around its end. Both are multiples of 8.
 */
export function windowedRealFft(
  plan: usize,
  signal: usize,
  window: usize,
  first: i32,
  length: i32,
  re: usize,
  im: usize,
): void {
  const size = load<i32>(plan),
    row = rowBytes(size),
    packed = plan + HEADER,
    start = packed + bytes(first >> 1),
    beforeEnd = bytes(min(length, size - first)),
    wrapped = bytes(length) - beforeEnd;
  // The zeros may wrap too, so they are written first, over all that the window does not surely cover.
  for (let at = packed + (wrapped >> 1), end = wrapped ? start : packed + bytes(size >> 1); at < end; at += 16) {
    v128.store(at, splat(0));
    v128.store(at + row, splat(0));
  }
  packWindowed(start, row, signal, window, beforeEnd);
  packWindowed(packed, row, signal + beforeEnd, window + beforeEnd, wrapped);
  transformPacked(plan, re, im);
}

/** Leaves the inverse transform, times `size`, in the plan's packed signal. The imaginary parts of the end bins count as 0. */
function invertToPacked(plan: usize, re: usize, im: usize): void {
  const size = load<i32>(plan),
    row = rowBytes(size),
    zr = plan + HEADER,
    zi = zr + row,
    top = bytes(size >> 1),
    middle = top >> 1;
  for (let low: usize = 0, high = top - 12, w = zi + row; low < middle; low += 16, high -= 16, w += 32) {
    const ar = v128.load(re + low),
      ai = v128.load(im + low),
      br = reversed(v128.load(re + high)),
      bi = reversed(v128.load(im + high));
    const evenR = add(ar, br),
      evenI = sub(ai, bi),
      turnedR = sub(ar, br),
      turnedI = add(ai, bi);
    const cos = v128.load(w),
      sin = v128.load(w, 16),
      oddR = dot(turnedR, cos, turnedI, sin),
      oddI = cross(turnedI, cos, turnedR, sin);
    v128.store(zr + low, sub(evenR, oddI));
    v128.store(zi + low, add(evenI, oddR));
    v128.store(zr + high, reversed(add(evenR, oddI)));
    v128.store(zi + high, reversed(sub(oddR, evenI)));
  }
  store<f32>(zr, load<f32>(re) + load<f32>(re + top));
  store<f32>(zi, load<f32>(re) - load<f32>(re + top));
  store<f32>(zr + middle, 2 * load<f32>(re + middle));
  store<f32>(zi + middle, -2 * load<f32>(im + middle));
  fft(zi + 2 * row, zi, zr, zi, zr);
}

/** The inverse transform, unscaled: it returns the signal times `size`. */
export function inverseRealFft(plan: usize, re: usize, im: usize, signal: usize): void {
  invertToPacked(plan, re, im);
  const size = load<i32>(plan),
    row = rowBytes(size);
  for (let from = plan + HEADER, end = signal + bytes(size); signal < end; signal += 32, from += 16)
    storeInterleaved(signal, v128.load(from), v128.load(from + row));
}

function addWindowed(sum: usize, from: usize, row: usize, window: usize, length: usize): void {
  for (const end = sum + length; sum < end; sum += 32, window += 32, from += 16) {
    const even = v128.load(from),
      odd = v128.load(from + row);
    v128.store(sum, add(v128.load(sum), mul(v128.load(window), v128.shuffle<f32>(even, odd, 0, 4, 1, 5))));
    v128.store(sum, add(v128.load(sum, 16), mul(v128.load(window, 16), v128.shuffle<f32>(even, odd, 2, 6, 3, 7))), 16);
  }
}

/** Windows `length` samples of the unscaled inverse, from sample `first` and wrapping, and adds them to `sum`. Both are multiples of 8. */
export function overlapAddInverse(
  plan: usize,
  re: usize,
  im: usize,
  window: usize,
  first: i32,
  length: i32,
  sum: usize,
): void {
  invertToPacked(plan, re, im);
  const size = load<i32>(plan),
    row = rowBytes(size),
    packed = plan + HEADER,
    beforeEnd = bytes(min(length, size - first));
  addWindowed(sum, packed + bytes(first >> 1), row, window, beforeEnd);
  addWindowed(sum + beforeEnd, packed, row, window + beforeEnd, bytes(length) - beforeEnd);
}
