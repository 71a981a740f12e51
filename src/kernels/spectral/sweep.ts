// Passes of Le Roux and others (2010) over rows of the grid: frame by frame, the even bins and then the odd ones.
import { add, mul, splat, sub } from '../vector';
import {
  MARGIN,
  bins,
  levelBytes,
  levelOf,
  listUnits,
  mirrorBottom,
  mirrorTop,
  oddSize,
  planeBytes,
  planeOf,
} from './grid';
import { localSums } from './local-sums';
import { TINY } from './projection';

let turns: usize, list: usize, sums: usize;

/** `scratch` has the size of a row. */
export function planSweep(turnRows: usize, scratch: usize): void {
  turns = turnRows;
  sums = scratch;
  list = scratch + planeBytes;
}

/** Re(a·conj(b)) of each cell, in both of its lanes. */
function inner(a: v128, b: v128): v128 {
  const products = mul(a, b);
  return add(products, v128.shuffle<f32>(products, products, 1, 0, 3, 2));
}

/** Turns each listed cell whose power is above `floor` to the phase of its sum. Magnitudes must not exceed 2¹⁴. */
function takeSums(plane: usize, end: usize, floor: f32, shrink: f32): void {
  const threshold = splat(floor),
    tiny = splat(TINY),
    relaxed = shrink != 0,
    share = splat(shrink);
  for (let at = list, from = sums; at < end; at += 4, from += 16) {
    const cell = plane + load<usize>(at),
      old = v128.load(cell),
      wanted = inner(old, old);
    let sum = v128.load(from);
    // Shrinking the part of the sum that lies along the cell widens the angle between them.
    if (relaxed) sum = sub(sum, mul(old, f32x4.div(mul(share, f32x4.abs(inner(sum, old))), wanted)));
    const power = inner(sum, sum),
      chosen = v128.and(f32x4.gt(wanted, threshold), f32x4.gt(power, tiny));
    v128.store(cell, v128.bitselect(mul(sum, f32x4.sqrt(f32x4.div(wanted, power))), old, chosen));
  }
}

/**
 * Updates the cells above `threshold` in `count` rows, and returns the number of units that it visited.
 * The new cells go to the rows at `to`: the same rows on the fly, or a copy of them stepwise.
 * A `relaxation` above 1 makes every update overshoot by that factor.
 */
export function sweep(
  table: usize,
  row: usize,
  to: usize,
  levels: usize,
  count: i32,
  threshold: f32,
  relaxation: f32,
): i32 {
  const floor = max(threshold * threshold, TINY),
    level = levelOf(floor),
    shrink: f32 = 1 - 1 / relaxation,
    nearTop = planeBytes - 3 * MARGIN - 32;
  let visited: usize = 0;
  for (; count > 0; count--, row += 2 * planeBytes, to += 2 * planeBytes) {
    for (let parity = 0; parity < 2; parity++, levels += levelBytes) {
      if (load<i32>(levels) < level) continue;
      const end = listUnits(levels, level, list),
        plane = planeOf(to, parity);
      localSums(table, row, parity, turns, list, end, sums);
      takeSums(plane, end, floor, shrink);
      mirrorBottom(plane, parity);
      if (load<i32>(end - 4) >= i32(nearTop)) mirrorTop(plane, parity);
      visited += (end - list) >> 2;
    }
  }
  return i32(visited);
}

/** Writes all the sums of one row as the row `to`. */
export function sumRow(table: usize, row: usize, levels: usize, to: usize): void {
  for (let parity = 0; parity < 2; parity++, levels += levelBytes) {
    localSums(table, row, parity, turns, list, listUnits(levels, 1, list), planeOf(to, parity));
  }
}

/** The energy of one row's sums, with 0 Hz and the Nyquist bin at half weight. */
export function energyOfSums(table: usize, row: usize, levels: usize): f64 {
  let energy: f64 = 0;
  for (let parity = 0; parity < 2; parity++, levels += levelBytes) {
    localSums(table, row, parity, turns, list, listUnits(levels, 1, list), sums);
    for (let bin = parity, at = sums; bin < bins; bin += 2, at += 8) {
      const sum = v128.load64_zero(at),
        power = f32x4.extract_lane(inner(sum, sum), 0);
      energy += bin == 0 || (bin == bins - 1 && !oddSize) ? 0.5 * power : power;
    }
  }
  return energy;
}
