// Regions run from one trough of the magnitude spectrum to the next, so each holds about one partial.
//
// The region table has one row for each of the columns below, and one entry in each row for each region. Noise has a
// trough every few bins, at random, so nothing here branches on one.
import { add, bytes, splat } from '../vector';
import { row } from './layout';

export const POWER: usize = 0;
/** The region's centre of power, in bins. */
export const CENTRE: usize = 1;
/** In cycles a sample. */
export const FREQUENCY: usize = 2;
/** 0 for a steady partial, and more the less the region resembles what it was. */
export const UNSTEADY: usize = 3;
/** The share of its power that is new. */
export const RISING: usize = 4;
/** What is to be done to the region: its angle in turns, its gain, and its leeway as in layout.ts. */
export const ANGLE: usize = 5;
export const GAIN: usize = 6;
export const REGION_LEEWAY: usize = 7;
/** 0 if it is turned, 1 if it is delayed with an attack, and −1 if with a bass note. */
export const OWNER: usize = 8;
/** Not a column: for each bin, 16 times the number of its region. */
export const REGION_OF: usize = 9;
/** Nor these two, which are two rows each, with a vector of four floats for each region. */
export const SUMS: usize = 10;
export const MORE_SUMS: usize = 12;

let table: usize = 0;
/** The bytes of a column that are in use. Up to three entries after them may be read, and hold no power. */
export let regionBytes: usize = 0;

export function setRegionTable(address: usize): void {
  table = address;
}

export function column(which: usize): usize {
  return table + which * row;
}

/** The bytes of a column that hold the regions below `bin`, in whole vectors. */
export function bytesBelow(bin: i32): usize {
  return ((load<usize>(column(REGION_OF) + bytes(bin)) >> 2) + 16) & ~15;
}

/** Starts a new region at each trough. */
export function cutRegions(magnitudes: usize, bins: i32): void {
  const zero = i32x4.splat(0),
    regionOf = column(REGION_OF);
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
  regionBytes = (usize(i32x4.extract_lane(last, 0)) >> 2) + 4;
}

/**
 * Adds four terms of four bins to their regions' vectors at `sums`. `sum` is the total so far of the region that the
 * previous bin was in, and the new total is returned. A trough counts for neither side.
 */
export function addToRegions(sum: v128, a: v128, b: v128, c: v128, d: v128, regionOf: usize, sums: usize): v128 {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
    abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7),
    cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
    cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  const keep = i32x4.eq(v128.load(regionOf), v128.load(regionOf - 4));
  sum = v128.and(add(sum, v128.shuffle<f64>(abLow, cdLow, 0, 2)), v128.shuffle<i32>(keep, keep, 0, 0, 0, 0));
  v128.store(sums + load<usize>(regionOf), sum);
  sum = v128.and(add(sum, v128.shuffle<f64>(abLow, cdLow, 1, 3)), v128.shuffle<i32>(keep, keep, 1, 1, 1, 1));
  v128.store(sums + load<usize>(regionOf, 4), sum);
  sum = v128.and(add(sum, v128.shuffle<f64>(abHigh, cdHigh, 0, 2)), v128.shuffle<i32>(keep, keep, 2, 2, 2, 2));
  v128.store(sums + load<usize>(regionOf, 8), sum);
  sum = v128.and(add(sum, v128.shuffle<f64>(abHigh, cdHigh, 1, 3)), v128.shuffle<i32>(keep, keep, 3, 3, 3, 3));
  v128.store(sums + load<usize>(regionOf, 12), sum);
  return sum;
}

/** Zeroes the sums of the three entries after the last region. */
export function closeSums(sums: usize): void {
  for (let at: usize = 0; at < 48; at += 16) v128.store(sums + 4 * regionBytes + at, splat(0));
}
