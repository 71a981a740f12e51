import { bytes, mul, splat } from '../vector';

/** The most that the sweeps can square and divide safely. */
const LARGEST: f32 = 16384;
/** Anything less is silence, which keeps denormals out. */
const SMALLEST: f32 = 1e-12;

/**
 * Gives magnitudes, times `scale`, the phases of the unit spectrum `phases`. Those that are negative, not finite or too
 * large become zero, and their number is returned.
 */
export function acceptMagnitudes(
  magnitudes: usize,
  bins: i32,
  scale: f32,
  phases: usize,
  spectrum: usize,
  gap: usize,
): i32 {
  let bad = 0;
  for (let at: usize = 0; at < bytes(bins); at += 16) {
    const given = v128.load(magnitudes + at),
      value = mul(splat(scale), given),
      valid = v128.and(f32x4.ge(given, splat(0)), f32x4.le(value, splat(LARGEST))),
      kept = v128.and(value, v128.and(valid, f32x4.ge(value, splat(SMALLEST))));
    v128.store(spectrum + at, mul(kept, v128.load(phases + at)));
    v128.store(spectrum + gap + at, mul(kept, v128.load(phases + gap + at)));
    bad += 4 - popcnt(i32x4.bitmask(valid));
  }
  return bad;
}

/**
 * Makes mel bands linear, by exp(`slope`·value + `offset`) unless the slope is 0, and multiplies them by `scale`. Those
 * that are negative, not finite or too large become zero, and their number is returned.
 */
export function acceptBands(given: usize, count: i32, slope: f32, offset: f32, scale: f32, to: usize): i32 {
  let bad = 0;
  for (let at: usize = 0; at < bytes(count); at += 4) {
    const value = load<f32>(given + at),
      linear = scale * (slope == 0 ? value : Mathf.exp(slope * value + offset)),
      valid = linear >= 0 && linear <= LARGEST * LARGEST;
    store<f32>(to + at, valid && linear >= SMALLEST * SMALLEST ? linear : 0);
    if (!valid) bad++;
  }
  return bad;
}
