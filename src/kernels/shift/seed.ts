// The seed gives each region the one angle that best continues the previous frame.
import { add, bytes, cross, dot, mul, splat, storeTransposed, sub } from '../vector';
import { blocksEnd, firstBlock, row } from './layout';

/**
 * Writes four rows of terms, summed over the channels: previous·conj(earlier) as re and im, |previous|² and |earlier|².
 * `previous` is the last frame as it was turned, and `earlier` is the input one hop before this frame.
 */
export function seedTerms(previous: usize, earlier: usize, terms: usize, bins: i32): void {
  const gap = row,
    first = firstBlock(),
    end = blocksEnd;
  for (let at: usize = 0; at < bytes(bins); at += 16, terms += 16) {
    let re = splat(0),
      im = re,
      previousPower = re,
      earlierPower = re;
    for (let entry = first; entry < end; entry += 4) {
      const block = load<usize>(entry) + at;
      const yr = v128.load(block + previous),
        yi = v128.load(block + previous + gap),
        vr = v128.load(block + earlier),
        vi = v128.load(block + earlier + gap);
      re = add(re, dot(yr, vr, yi, vi));
      im = add(im, cross(yi, vr, yr, vi));
      previousPower = add(previousPower, dot(yr, yr, yi, yi));
      earlierPower = add(earlierPower, dot(vr, vr, vi, vi));
    }
    v128.store(terms, re);
    v128.store(terms + gap, im);
    v128.store(terms + 2 * gap, previousPower);
    v128.store(terms + 3 * gap, earlierPower);
  }
}

/**
 * Replaces each region's summed terms with cos, sin, leeway and 0.
 *
 * The leeway is tan(range / 2) for the sweeps: `freedom` times the share that the seed failed to predict, up to
 * `widest`, so a steady tone is left alone. The angle is then eased towards zero by up to 2·atan(`ease`).
 */
export function seedRegions(regions: usize, count: i32, freedom: f32, widest: f32, ease: f32): void {
  const one = splat(1),
    zero = splat(0);
  const easeCos = splat((1 - ease * ease) / (1 + ease * ease)),
    easeSin = splat((2 * ease) / (1 + ease * ease));
  for (const end = regions + (usize(count) << 4); regions < end; regions += 64) {
    storeTransposed(
      regions,
      16,
      v128.load(regions),
      v128.load(regions, 16),
      v128.load(regions, 32),
      v128.load(regions, 48),
    );
    const scale = f32x4.div(
      one,
      add(mul(f32x4.sqrt(v128.load(regions, 32)), f32x4.sqrt(v128.load(regions, 48))), splat(1e-30)),
    );
    const re = mul(scale, v128.load(regions)),
      im = mul(scale, v128.load(regions, 16));
    const coherence = f32x4.sqrt(dot(re, re, im, im));
    const cos = f32x4.div(re, coherence),
      sin = f32x4.div(im, coherence);
    const back = v128.or(easeSin, v128.and(sin, splat(-0.0)));
    // False also where there was nothing to continue, and the angle is not a number.
    let turned = f32x4.gt(coherence, splat(1e-6));
    if (ease > 0) turned = v128.and(turned, f32x4.lt(cos, easeCos));
    const leeway = f32x4.pmin(splat(widest), mul(splat(freedom), f32x4.pmax(zero, sub(one, coherence))));
    storeTransposed(
      regions,
      16,
      v128.bitselect(dot(cos, easeCos, sin, back), one, turned),
      v128.and(cross(sin, easeCos, cos, back), turned),
      leeway,
      zero,
    );
  }
}

/** Leaves the first region unturned if it peaks at 0 Hz: a turned offset would buzz at the hop rate. */
export function keepOffset(magnitudes: usize, regions: usize): void {
  if (load<f32>(magnitudes) > load<f32>(magnitudes, 4)) v128.store(regions, f32x4(1, 0, 0, 0));
}
