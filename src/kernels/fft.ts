// Complex FFT of 16 or 48 times a power of two, on separate real and imaginary arrays. It is Stockham's autosort form,
// in passes of radix 4 and a last one of 3, 4, 6 or 8.
//
// A plan holds: its size (16 bytes), two scratch spectra, and the twiddles w, w², w³ of the first pass, stored as six
// vectors for each four butterflies. Later passes use a subset of the same twiddles. In a scratch spectrum each vector
// of re is followed by its im, which halves the addresses that a pass must work out.
import { lastPassOfEight, lastPassOfFour, lastPassOfSix, lastPassOfThree } from './fft-last-pass';
import { cosOfTurns, sinOfTurns } from './math';
import { add, bytes, cross, dot, storeTransposed, sub } from './vector';

const HEADER: usize = 16;
const TWIDDLE_GROUP: usize = 96;
/** Keeps the scratch arrays from mapping onto the same cache sets. */
const STAGGER: usize = 80;

function scratchBytes(size: i32): usize {
  return 2 * bytes(size) + STAGGER;
}

function twiddlesOf(plan: usize, size: i32): usize {
  return plan + HEADER + 2 * scratchBytes(size);
}

function twiddleAt(twiddles: usize, butterfly: i32): usize {
  return twiddles + usize(butterfly >> 2) * TWIDDLE_GROUP + bytes(butterfly & 3);
}

export function fftPlanBytes(size: i32): usize {
  return twiddleAt(twiddlesOf(0, size), size >> 2);
}

/** Stores e^(−2πj·k/size) as two floats a vector apart. */
export function storeTwiddle(at: usize, k: i32, size: i32): void {
  const turns = f64(k) / f64(size);
  store<f32>(at, f32(cosOfTurns(turns)));
  store<f32>(at, f32(-sinOfTurns(turns)), 16);
}

export function planFft(plan: usize, size: i32): void {
  store<i32>(plan, size);
  for (let butterfly = 0; butterfly < size >> 2; butterfly++) {
    let at = twiddleAt(twiddlesOf(plan, size), butterfly);
    for (let power = 1; power <= 3; power++, at += 32) storeTwiddle(at, butterfly * power, size);
  }
}

/** Stride 1: the lanes are four butterflies, whose outputs interleave. */
function firstPass(size: i32, twiddles: usize, re: usize, im: usize, to: usize): void {
  const quarter = usize(size);
  for (const end = re + quarter; re < end; re += 16, im += 16, to += 128, twiddles += TWIDDLE_GROUP) {
    const ar = v128.load(re),
      br = v128.load(re + quarter),
      cr = v128.load(re + 2 * quarter),
      dr = v128.load(re + 3 * quarter);
    const ai = v128.load(im),
      bi = v128.load(im + quarter),
      ci = v128.load(im + 2 * quarter),
      di = v128.load(im + 3 * quarter);
    const evenR = add(ar, cr),
      evenI = add(ai, ci),
      oddR = add(br, dr),
      oddI = add(bi, di);
    const acR = sub(ar, cr),
      acI = sub(ai, ci),
      bdR = sub(br, dr),
      bdI = sub(bi, di);
    const r1 = add(acR, bdI),
      i1 = sub(acI, bdR),
      r2 = sub(evenR, oddR),
      i2 = sub(evenI, oddI),
      r3 = sub(acR, bdI),
      i3 = add(acI, bdR);
    const c1 = v128.load(twiddles),
      s1 = v128.load(twiddles, 16),
      c2 = v128.load(twiddles, 32),
      s2 = v128.load(twiddles, 48),
      c3 = v128.load(twiddles, 64),
      s3 = v128.load(twiddles, 80);
    inline.always(
      storeTransposed(to, 32, add(evenR, oddR), cross(r1, c1, i1, s1), cross(r2, c2, i2, s2), cross(r3, c3, i3, s3)),
    );
    inline.always(
      storeTransposed(to + 16, 32, add(evenI, oddI), dot(r1, s1, i1, c1), dot(r2, s2, i2, c2), dot(r3, s3, i3, c3)),
    );
  }
}

/** Stride 4 or more: the lanes share their twiddles. It is one flat loop, which V8 keeps in registers better than two. */
function middlePass(size: i32, stride: i32, twiddles: usize, from: usize, to: usize): void {
  const quarter = usize(size) << 1,
    span = bytes(stride) << 1,
    whole = ~(span - 1);
  let at: usize = 0;
  do {
    // Each span of input makes four of output, and a vector of input is a third as long as its group of twiddles.
    const skipped = (at & whole) * 3,
      w = twiddles + skipped,
      a = from + at,
      b = a + quarter,
      c = b + quarter,
      d = c + quarter;
    const ar = v128.load(a),
      cr = v128.load(c),
      br = v128.load(b),
      dr = v128.load(d);
    const evenR = add(ar, cr),
      acR = sub(ar, cr),
      oddR = add(br, dr),
      bdR = sub(br, dr);
    const ai = v128.load(a, 16),
      ci = v128.load(c, 16),
      bi = v128.load(b, 16),
      di = v128.load(d, 16);
    const evenI = add(ai, ci),
      acI = sub(ai, ci),
      oddI = add(bi, di),
      bdI = sub(bi, di);
    const to0 = to + at + skipped,
      to1 = to0 + span,
      to2 = to1 + span,
      to3 = to2 + span;
    v128.store(to0, add(evenR, oddR));
    v128.store(to0, add(evenI, oddI), 16);
    storeTurned(to2, sub(evenR, oddR), sub(evenI, oddI), v128.load32_splat(w, 32), v128.load32_splat(w, 48));
    storeTurned(to1, add(acR, bdI), sub(acI, bdR), v128.load32_splat(w), v128.load32_splat(w, 16));
    storeTurned(to3, sub(acR, bdI), add(acI, bdR), v128.load32_splat(w, 64), v128.load32_splat(w, 80));
  } while ((at += 32) < quarter);
}

function storeTurned(to: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(to, cross(re, cos, im, sin));
  v128.store(to, dot(re, sin, im, cos), 16);
}

/** The forward transform, unscaled. It may work in place. Swap re and im on both sides for the unscaled inverse. */
export function fft(plan: usize, re: usize, im: usize, toRe: usize, toIm: usize): void {
  const size = load<i32>(plan),
    twiddles = twiddlesOf(plan, size);
  let from = plan + HEADER,
    to = from + scratchBytes(size),
    stride = 4;
  firstPass(size, twiddles, re, im, from);
  for (; stride < size >> 3; stride <<= 2) {
    middlePass(size, stride, twiddles, from, to);
    const written = to;
    to = from;
    from = written;
  }
  const left = size / stride;
  if (left == 3) lastPassOfThree(size, from, toRe, toIm);
  else if (left == 4) lastPassOfFour(size, from, toRe, toIm);
  else if (left == 6) lastPassOfSix(size, from, toRe, toIm);
  else lastPassOfEight(size, from, toRe, toIm);
}
