// Synthesis as a product of matrices: each sample of a hop is a weighted sum of the cells of the latest columns.
//
// Eight neighbouring samples form a group, which has a list of entries. An entry is the byte offset of one cell and
// its eight weights. Four hops go together, so that 32 sums stay in registers for the whole list.
import { add, bytes, mul, splat } from '../vector';

const ENTRY_BYTES: usize = 36;

function storeGroup(to: usize, low: v128, high: v128): void {
  v128.store(to, low);
  v128.store(to, high, 16);
}

/** Writes one group of each of `count` hops, rounded up to a multiple of 4. Each hop's cells lie one float further. */
export function gatherGroup(entries: usize, entryCount: i32, cells: usize, to: usize, hop: i32, count: i32): void {
  const end = entries + ENTRY_BYTES * usize(entryCount),
    step = bytes(hop);
  for (; count > 0; count -= 4, cells += 16, to += 4 * step) {
    let low0 = splat(0),
      low1 = low0,
      low2 = low0,
      low3 = low0,
      high0 = low0,
      high1 = low0,
      high2 = low0,
      high3 = low0;
    for (let entry = entries; entry < end; entry += ENTRY_BYTES) {
      const cell = cells + load<usize>(entry),
        low = v128.load(entry, 4),
        high = v128.load(entry, 20);
      let x = v128.load32_splat(cell);
      low0 = add(low0, mul(x, low));
      high0 = add(high0, mul(x, high));
      x = v128.load32_splat(cell, 4);
      low1 = add(low1, mul(x, low));
      high1 = add(high1, mul(x, high));
      x = v128.load32_splat(cell, 8);
      low2 = add(low2, mul(x, low));
      high2 = add(high2, mul(x, high));
      x = v128.load32_splat(cell, 12);
      low3 = add(low3, mul(x, low));
      high3 = add(high3, mul(x, high));
    }
    storeGroup(to, low0, high0);
    storeGroup(to + step, low1, high1);
    storeGroup(to + 2 * step, low2, high2);
    storeGroup(to + 3 * step, low3, high3);
  }
}
