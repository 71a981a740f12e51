// Passes of Le Roux and others (2010) over rows of the grid: frame by frame, the even bins and then the odd ones.
import { add, mul, splat } from '../vector';
import { MARGIN, bins, levelBytes, levelOf, listUnits, mirrorBottom, mirrorTop, planeBytes, planeOf } from './grid';
import { localSums } from './local-sums';
import { TINY } from './projection';

let turns: usize, list: usize, sums: usize;

/** `scratch` has the size of a row. */
export function planSweep(turnRows: usize, scratch: usize): void {
  turns = turnRows;
  sums = scratch;
  list = scratch + planeBytes;
}

function powers(cells: v128): v128 {
  const squares = mul(cells, cells);
  return add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
}

/** Turns each listed cell whose power is above `floor` to the phase of its sum. */
function takeSums(plane: usize, end: usize, floor: f32): void {
  const threshold = splat(floor),
    tiny = splat(TINY);
  for (let at = list, from = sums; at < end; at += 4, from += 16) {
    const cell = plane + load<usize>(at),
      old = v128.load(cell),
      sum = v128.load(from);
    const wanted = powers(old),
      power = powers(sum),
      chosen = v128.and(f32x4.gt(wanted, threshold), f32x4.gt(power, mul(tiny, add(wanted, splat(1)))));
    v128.store(cell, v128.bitselect(mul(sum, f32x4.sqrt(f32x4.div(wanted, power))), old, chosen));
  }
}

/**
 * Updates the cells above `threshold` in `count` rows, and returns the number of units that it visited.
 * The new cells go to the rows at `to`: the same rows on the fly, or a copy of them stepwise.
 */
export function sweep(table: usize, row: usize, to: usize, levels: usize, count: i32, threshold: f32): i32 {
  const floor = max(threshold * threshold, TINY),
    level = levelOf(floor),
    nearTop = planeBytes - 3 * MARGIN - 32;
  let visited: usize = 0;
  for (; count > 0; count--, row += 2 * planeBytes, to += 2 * planeBytes) {
    for (let parity = 0; parity < 2; parity++, levels += levelBytes) {
      if (load<i32>(levels) < level) continue;
      const end = listUnits(levels, level, list),
        plane = planeOf(to, parity);
      localSums(table, row, parity, turns, list, end, sums);
      takeSums(plane, end, floor);
      mirrorBottom(plane, parity);
      if (load<i32>(end - 4) >= i32(nearTop)) mirrorTop(plane, parity);
      visited += (end - list) >> 2;
    }
  }
  return i32(visited);
}

/** The energy of one row's sums, with the two end bins at half weight. */
export function energyOfSums(table: usize, row: usize, levels: usize): f64 {
  let energy: f64 = 0;
  for (let parity = 0; parity < 2; parity++, levels += levelBytes) {
    localSums(table, row, parity, turns, list, listUnits(levels, 1, list), sums);
    for (let bin = parity, at = sums; bin < bins; bin += 2, at += 8) {
      const power = f32x4.extract_lane(powers(v128.load64_zero(at)), 0);
      energy += bin == 0 || bin == bins - 1 ? 0.5 * power : power;
    }
  }
  return energy;
}
