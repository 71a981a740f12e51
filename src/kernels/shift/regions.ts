// Regions run from one trough of the magnitude spectrum to the next, so each holds about one partial.
//
// A region's data is one vector. `regionOf` is a row that holds, for each bin, the byte offset of its region's vector.
// Noise has a trough every few bins, at random, so nothing here branches on one.
import { add, bytes, mul, splat, storeTransposed } from '../vector';
import { row } from './layout';

/** Starts a new region at each trough, and returns the number of regions. */
export function cutRegions(magnitudes: usize, regionOf: usize, bins: i32): i32 {
  const zero = i32x4.splat(0);
  let last = zero;
  // The first and the last bin are never troughs.
  store<f32>(magnitudes - 4, 0);
  store<f32>(magnitudes + bytes(bins), -1);
  for (let at: usize = 0; at < bytes(bins); at += 16) {
    const here = v128.load(magnitudes + at);
    const trough = v128.and(
      f32x4.lt(here, v128.load(magnitudes + at - 4)),
      f32x4.le(here, v128.load(magnitudes + at + 4)),
    );
    let steps = v128.and(trough, i32x4.splat(16));
    steps = i32x4.add(steps, v128.shuffle<i32>(zero, steps, 3, 4, 5, 6));
    steps = i32x4.add(steps, v128.shuffle<i32>(zero, steps, 2, 3, 4, 5));
    v128.store(regionOf + at, i32x4.add(last, steps));
    last = i32x4.add(last, v128.shuffle<i32>(steps, steps, 3, 3, 3, 3));
  }
  return (i32x4.extract_lane(last, 0) >> 4) + 1;
}

function addBin(sum: v128, terms: v128, keep: v128, to: usize): v128 {
  sum = v128.and(add(sum, terms), keep);
  v128.store(to, sum);
  return sum;
}

/** Sums four rows of `terms` into the four lanes of each region's vector. A trough counts for neither side. */
export function sumRegions(terms: usize, regionOf: usize, sums: usize, bins: i32): void {
  const gap = row;
  let sum = splat(0);
  for (const end = terms + bytes(bins); terms < end; terms += 16, regionOf += 16) {
    const a = v128.load(terms),
      b = v128.load(terms + gap),
      c = v128.load(terms + 2 * gap),
      d = v128.load(terms + 3 * gap);
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
      abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
      cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    const keep = i32x4.eq(v128.load(regionOf), v128.load(regionOf - 4));
    sum = addBin(
      sum,
      v128.shuffle<f64>(abLow, cdLow, 0, 2),
      v128.shuffle<i32>(keep, keep, 0, 0, 0, 0),
      sums + load<usize>(regionOf),
    );
    sum = addBin(
      sum,
      v128.shuffle<f64>(abLow, cdLow, 1, 3),
      v128.shuffle<i32>(keep, keep, 1, 1, 1, 1),
      sums + load<usize>(regionOf, 4),
    );
    sum = addBin(
      sum,
      v128.shuffle<f64>(abHigh, cdHigh, 0, 2),
      v128.shuffle<i32>(keep, keep, 2, 2, 2, 2),
      sums + load<usize>(regionOf, 8),
    );
    sum = addBin(
      sum,
      v128.shuffle<f64>(abHigh, cdHigh, 1, 3),
      v128.shuffle<i32>(keep, keep, 3, 3, 3, 3),
      sums + load<usize>(regionOf, 12),
    );
  }
}

/** Writes each region's four lanes to its bins in four rows. A trough gets the mean of both sides, which halves the spurs. */
export function spreadRegions(regions: usize, regionOf: usize, rows: usize, bins: i32): void {
  const gap = row,
    half = splat(0.5);
  let before = mul(half, v128.load(regions));
  for (const end = rows + bytes(bins); rows < end; rows += 16, regionOf += 16) {
    const p = mul(half, v128.load(regions + load<usize>(regionOf))),
      q = mul(half, v128.load(regions + load<usize>(regionOf, 4)));
    const r = mul(half, v128.load(regions + load<usize>(regionOf, 8))),
      s = mul(half, v128.load(regions + load<usize>(regionOf, 12)));
    storeTransposed(rows, gap, add(before, p), add(p, q), add(q, r), add(r, s));
    before = s;
  }
}
