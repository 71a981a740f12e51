// The FFT's last pass, which needs no twiddles. `from` is a scratch spectrum, so its distances are twice those of `re`.
import { add, bytes, mul, splat, sub } from './vector';

/** Stores the real or the imaginary parts of a four-point transform of a, b, c, d. `turned` is that part of −j·(b − d). */
function storeFour(to: usize, apart: usize, a: v128, b: v128, c: v128, d: v128, turned: v128): void {
  const even = add(a, c),
    odd = add(b, d),
    rest = sub(a, c);
  v128.store(to, add(even, odd));
  v128.store(to + apart, add(rest, turned));
  v128.store(to + 2 * apart, sub(even, odd));
  v128.store(to + 3 * apart, sub(rest, turned));
}

export function lastPassOfFour(size: i32, from: usize, re: usize, im: usize): void {
  const quarter = usize(size);
  for (const end = re + quarter; re < end; from += 32, re += 16, im += 16) {
    const b = from + 2 * quarter,
      c = b + 2 * quarter,
      d = c + 2 * quarter;
    const ai = v128.load(from, 16),
      br = v128.load(b),
      bi = v128.load(b, 16),
      ci = v128.load(c, 16),
      dr = v128.load(d),
      di = v128.load(d, 16);
    storeFour(re, quarter, v128.load(from), br, v128.load(c), dr, sub(bi, di));
    storeFour(im, quarter, ai, bi, ci, di, sub(dr, br));
  }
}

/** The sums of values half the size apart give the even outputs, and their differences, turned by eighths, the odd ones. */
export function lastPassOfEight(size: i32, from: usize, re: usize, im: usize): void {
  const quarter = usize(size),
    eighth = quarter >> 1,
    across = bytes(size),
    root = splat(Mathf.SQRT1_2);
  for (const end = re + eighth; re < end; from += 32, re += 16, im += 16) {
    const b = from + 2 * eighth,
      c = b + 2 * eighth,
      d = c + 2 * eighth;
    const ar = v128.load(from),
      er = v128.load(from + across),
      ai = v128.load(from, 16),
      ei = v128.load(from + across, 16);
    const br = v128.load(b),
      fr = v128.load(b + across),
      bi = v128.load(b, 16),
      fi = v128.load(b + across, 16);
    const cr = v128.load(c),
      gr = v128.load(c + across),
      ci = v128.load(c, 16),
      gi = v128.load(c + across, 16);
    const dr = v128.load(d),
      hr = v128.load(d + across),
      di = v128.load(d, 16),
      hi = v128.load(d + across, 16);
    const bfR = mul(root, sub(br, fr)),
      bfI = mul(root, sub(bi, fi)),
      hdR = mul(root, sub(hr, dr)),
      hdI = mul(root, sub(hi, di));
    const sumBr = add(br, fr),
      sumBi = add(bi, fi),
      sumDr = add(dr, hr),
      sumDi = add(di, hi);
    const oddBr = add(bfR, bfI),
      oddBi = sub(bfI, bfR),
      oddDr = sub(hdR, hdI),
      oddDi = add(hdR, hdI);
    storeFour(re, quarter, add(ar, er), sumBr, add(cr, gr), sumDr, sub(sumBi, sumDi));
    storeFour(im, quarter, add(ai, ei), sumBi, add(ci, gi), sumDi, sub(sumDr, sumBr));
    storeFour(re + eighth, quarter, sub(ar, er), oddBr, sub(ci, gi), oddDr, sub(oddBi, oddDi));
    storeFour(im + eighth, quarter, sub(ai, ei), oddBi, sub(gr, cr), oddDi, sub(oddDr, oddBr));
  }
}

/** Stores the real or the imaginary parts of a three-point transform of a, b, c. `turned` is that part of −j·(b − c). */
function storeThree(to0: usize, to1: usize, to2: usize, a: v128, sum: v128, turned: v128): void {
  const rest = sub(a, mul(splat(0.5), sum)),
    side = mul(splat(Mathf.sqrt(0.75)), turned);
  v128.store(to0, add(a, sum));
  v128.store(to1, add(rest, side));
  v128.store(to2, sub(rest, side));
}

export function lastPassOfThree(size: i32, from: usize, re: usize, im: usize): void {
  const third = bytes(size / 3);
  for (const end = re + third; re < end; from += 32, re += 16, im += 16) {
    const b = from + 2 * third,
      c = b + 2 * third;
    const ai = v128.load(from, 16),
      br = v128.load(b),
      bi = v128.load(b, 16),
      cr = v128.load(c),
      ci = v128.load(c, 16);
    storeThree(re, re + third, re + 2 * third, v128.load(from), add(br, cr), sub(bi, ci));
    storeThree(im, im + third, im + 2 * third, ai, add(bi, ci), sub(cr, br));
  }
}

/** Two and three have no common factor, so sums and differences go into three-point transforms with no twiddles. */
export function lastPassOfSix(size: i32, from: usize, re: usize, im: usize): void {
  const sixth = bytes(size / 6),
    third = sixth << 1,
    half = third + sixth,
    across = bytes(size);
  for (const end = re + sixth; re < end; from += 32, re += 16, im += 16) {
    const b = from + 2 * sixth,
      c = from + 2 * third;
    const ar = v128.load(from),
      dr = v128.load(from + across),
      ai = v128.load(from, 16),
      di = v128.load(from + across, 16);
    const br = v128.load(b),
      er = v128.load(b + across),
      bi = v128.load(b, 16),
      ei = v128.load(b + across, 16);
    const cr = v128.load(c),
      fr = v128.load(c + across),
      ci = v128.load(c, 16),
      fi = v128.load(c + across, 16);
    const beR = add(br, er),
      beI = add(bi, ei),
      cfR = add(cr, fr),
      cfI = add(ci, fi);
    const ebR = sub(er, br),
      ebI = sub(ei, bi),
      oddR = sub(cr, fr),
      oddI = sub(ci, fi);
    storeThree(re, re + third, re + 2 * third, add(ar, dr), add(beR, cfR), sub(beI, cfI));
    storeThree(im, im + third, im + 2 * third, add(ai, di), add(beI, cfI), sub(cfR, beR));
    storeThree(re + half, re + half + third, re + sixth, sub(ar, dr), add(ebR, oddR), sub(ebI, oddI));
    storeThree(im + half, im + half + third, im + sixth, sub(ai, di), add(ebI, oddI), sub(oddR, ebR));
  }
}
