// Magnitudes that are flat in both time and frequency describe only the level of a noise. A frame that continued the
// phases of its past would make that noise repeat itself, so such cells get random phases.
import { dot, mul, splat, sub } from '../vector';

/** Neighbours whose powers differ by less than this share count as equal. */
const FLAT: f32 = 0.25;

function powerAt(cell: usize, gap: usize): v128 {
  const re = v128.load(cell),
    im = v128.load(cell + gap);
  return dot(re, re, im, im);
}

/** Numbers from −2³¹ to 2³¹, by multiplying and shifting. */
function hashed(key: v128): v128 {
  let bits = i32x4.mul(key, i32x4.splat(0x9e3779b1));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(0x85ebca6b));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(0xc2b2ae35));
  return f32x4.convert_i32x4_s(bits);
}

/** Scatters the flat cells of a spectrum, given that of the frame `before`. Returns whether there were any. */
export function scatterFlat(spectrum: usize, before: usize, gap: usize, seed: i32): bool {
  let found = false;
  for (let at: usize = 16; at < gap - 16; at += 16) {
    const cell = spectrum + at,
      power = powerAt(cell, gap),
      below = f32x4.abs(sub(powerAt(cell - 4, gap), power)),
      above = f32x4.abs(sub(powerAt(cell + 4, gap), power)),
      earlier = f32x4.abs(sub(powerAt(before + at, gap), power)),
      flat = f32x4.lt(f32x4.pmax(earlier, f32x4.pmax(below, above)), mul(splat(FLAT), power));
    if (!v128.any_true(flat)) continue;
    const key = i32x4.add(i32x4.splat((seed << 17) + i32(at)), i32x4(0, 1, 2, 3)),
      x = hashed(key),
      y = hashed(i32x4.add(key, i32x4.splat(4))),
      gain = f32x4.div(f32x4.sqrt(power), f32x4.sqrt(dot(x, x, y, y)));
    v128.store(cell, v128.bitselect(mul(gain, x), v128.load(cell), flat));
    v128.store(cell + gap, v128.bitselect(mul(gain, y), v128.load(cell + gap), flat));
    found = true;
  }
  return found;
}
