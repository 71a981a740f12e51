// The steps of Griffin-Lim on one frame. A spectrum has its imaginary part `gap` bytes after its real part.
// The cells carry their own magnitudes, which saves reading another array.
import { add, bytes, cross, dot, mul, splat, sub, sumOfLanes } from '../vector';

/** A squared magnitude below this has no usable phase. */
export const TINY: f32 = 1e-30;

function squareAt(a: usize, b: usize, gap: usize): f32 {
  const re = load<f32>(a) - load<f32>(b),
    im = load<f32>(a + gap) - load<f32>(b + gap);
  return re * re + im * im;
}

/** ‖a − b‖², with 0 Hz and the Nyquist bin at half weight, because every other bin stands for its mirror image too. */
export function distance(a: usize, b: usize, gap: usize, size: i32): f32 {
  let sum = splat(0);
  for (let at: usize = 0; at < gap; at += 16) {
    const re = sub(v128.load(a + at), v128.load(b + at)),
      im = sub(v128.load(a + gap + at), v128.load(b + gap + at));
    sum = add(sum, dot(re, re, im, im));
  }
  const top = bytes(size >> 1);
  return sumOfLanes(sum) - 0.5 * (squareAt(a, b, gap) + (size & 1 ? 0 : squareAt(a + top, b + top, gap)));
}

/** Moves `target` on by `momentum` times its change since `before`, and keeps its present value there. */
export function extrapolate(target: usize, before: usize, gap: usize, momentum: f32): void {
  const gain = splat(momentum);
  for (const end = target + 2 * gap; target < end; target += 16, before += 16) {
    const now = v128.load(target);
    v128.store(target, add(now, mul(gain, sub(now, v128.load(before)))));
    v128.store(before, now);
  }
}

/** Sato and others (2012), equation 15: a phase too far from that of `centre` moves to the nearer border. */
export function constrain(target: usize, centre: usize, gap: usize, cosOfRange: f32, sinOfRange: f32): void {
  const cos = splat(cosOfRange);
  for (const end = target + gap; target < end; target += 16, centre += 16) {
    const re = v128.load(target),
      im = v128.load(target + gap),
      centreRe = v128.load(centre),
      centreIm = v128.load(centre + gap);
    const along = dot(re, centreRe, im, centreIm),
      across = cross(im, centreRe, re, centreIm);
    const inside = f32x4.ge(along, mul(cos, f32x4.sqrt(dot(along, along, across, across)))),
      sin = v128.xor(splat(sinOfRange), v128.and(across, i32x4.splat(i32.MIN_VALUE)));
    v128.store(target, v128.bitselect(re, cross(centreRe, cos, centreIm, sin), inside));
    v128.store(target + gap, v128.bitselect(im, dot(centreRe, sin, centreIm, cos), inside));
  }
}

/** Turns each cell to the phase of `target`, if that has one. */
export function takePhases(cells: usize, target: usize, gap: usize): void {
  const tiny = splat(TINY);
  for (const end = cells + gap; cells < end; cells += 16, target += 16) {
    const re = v128.load(target),
      im = v128.load(target + gap),
      oldRe = v128.load(cells),
      oldIm = v128.load(cells + gap);
    const power = dot(re, re, im, im),
      usable = f32x4.gt(power, tiny),
      scale = f32x4.sqrt(f32x4.div(dot(oldRe, oldRe, oldIm, oldIm), power));
    v128.store(cells, v128.bitselect(mul(scale, re), oldRe, usable));
    v128.store(cells + gap, v128.bitselect(mul(scale, im), oldIm, usable));
  }
}
