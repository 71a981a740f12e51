// From the region table to the spectrum that is played. `bins` is a multiple of 4.
import { add, bytes, cross, dot, mul, saturate, splat, storeTransposed, sub } from '../vector';
import { COS, DELAYED, SIN, blocksEnd, firstBlock, row } from './layout';
import { ANGLE, GAIN, OWNER, REGION_LEEWAY, REGION_OF, SUMS, column, regionBytes } from './regions';
import { cosine, sine, wrap } from './turns';

/** Writes each region's turn to its bins in the frame's rows. A trough gets the mean of both sides, which halves the spurs. */
export function spreadRegions(frame: usize, bins: i32): void {
  const gap = row,
    halves = column(SUMS);
  // A first region that peaks at 0 Hz stays as it is: a turned offset would buzz at the hop rate.
  if (load<f32>(frame) > load<f32>(frame, 4) && load<f32>(column(OWNER)) >= 0) {
    store<f32>(column(ANGLE), 0);
    store<f32>(column(REGION_LEEWAY), 0);
  }
  for (let at: usize = 0; at < regionBytes; at += 16) {
    const angle = wrap(v128.load(column(ANGLE) + at)),
      owner = v128.load(column(OWNER) + at),
      gain = mul(splat(0.5), v128.load(column(GAIN) + at));
    const leeway = v128.and(mul(splat(0.5), v128.load(column(REGION_LEEWAY) + at)), f32x4.eq(owner, splat(0)));
    storeTransposed(
      halves + 4 * at,
      16,
      mul(gain, cosine(angle)),
      mul(gain, sine(angle)),
      leeway,
      mul(splat(0.5), owner),
    );
  }
  let before = v128.load(halves),
    regionOf = column(REGION_OF);
  for (let to = frame + COS * gap, end = to + bytes(bins); to < end; to += 16, regionOf += 16) {
    const p = v128.load(halves + load<usize>(regionOf)),
      q = v128.load(halves + load<usize>(regionOf, 4)),
      r = v128.load(halves + load<usize>(regionOf, 8)),
      s = v128.load(halves + load<usize>(regionOf, 12));
    storeTransposed(to, gap, add(before, p), add(p, q), add(q, r), add(r, s));
    before = s;
  }
}

/**
 * Delays by `delay` FFT sizes the bins of an attack, if `gain` is positive, or of a bass note, if it is negative. A delay
 * is an angle that grows with the frequency.
 */
export function delayBins(frame: usize, bins: i32, delay: f32, gain: f32): void {
  const gap = row,
    owner = splat(gain > 0 ? 1 : -1),
    size = splat(abs(gain)),
    first = wrap(mul(splat(-delay), f32x4(0, 1, 2, 3))),
    step = wrap(splat(-4 * delay)),
    stepCos = cosine(step),
    stepSin = sine(step);
  let cos = cosine(first),
    sin = sine(first);
  for (const end = frame + bytes(bins); frame < end; frame += 16) {
    const share = f32x4.pmax(splat(0), mul(owner, v128.load(frame + DELAYED * gap))),
      re = add(sub(splat(1), share), mul(mul(share, size), cos)),
      im = mul(mul(share, size), sin),
      turnCos = v128.load(frame + COS * gap),
      turnSin = v128.load(frame + SIN * gap),
      nextCos = cross(cos, stepCos, sin, stepSin);
    v128.store(frame + COS * gap, cross(turnCos, re, turnSin, im));
    v128.store(frame + SIN * gap, dot(turnCos, im, turnSin, re));
    sin = dot(cos, stepSin, sin, stepCos);
    cos = nextCos;
  }
}

/** Fades the frame smoothly from full at bin `from` to nothing at bin `to` and above. */
export function rollOff(frame: usize, from: i32, to: i32, bins: i32): void {
  const slope = splat(1 / f32(to - from));
  for (let k = from & ~3; k < bins; k += 4) {
    const x = saturate(mul(sub(splat(f32(to - k)), f32x4(0, 1, 2, 3)), slope)),
      gain = mul(mul(x, x), sub(splat(3), add(x, x)));
    const at = frame + bytes(k);
    v128.store(at + COS * row, mul(gain, v128.load(at + COS * row)));
    v128.store(at + SIN * row, mul(gain, v128.load(at + SIN * row)));
  }
}

/** Multiplies `analysed` by the frame's turn, and zeroes the result from `bins` to `allBins`. */
export function applyTurn(frame: usize, analysed: usize, turned: usize, bins: i32, allBins: i32): void {
  const gap = row,
    cosines = frame + COS * gap,
    sines = frame + SIN * gap;
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
    const x = load<usize>(entry) + analysed,
      y = load<usize>(entry) + turned;
    let at: usize = 0;
    for (; at < bytes(bins); at += 16) {
      const re = v128.load(x + at),
        im = v128.load(x + gap + at),
        cos = v128.load(cosines + at),
        sin = v128.load(sines + at);
      v128.store(y + at, cross(re, cos, im, sin));
      v128.store(y + gap + at, dot(re, sin, im, cos));
    }
    for (; at < bytes(allBins); at += 16) {
      v128.store(y + at, splat(0));
      v128.store(y + gap + at, splat(0));
    }
  }
}
