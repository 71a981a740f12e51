// The truncated sums of Le Roux and others (2010), equations 9 and 11, for the listed units of one plane.
//
// A table of weights holds: its form and its number of entries (8 bytes), then an entry for each neighbouring frame
// m − q: q, the highest p that counts, and the complex weights of p = 0 to 15. The weight of −p is the conjugate.
// `turns` holds the factor exp(j2πqn·hop/size) as a row of the grid for each q from 0 up.
import { add, dot, mul, splat, sub } from '../vector';
import { planeBytes, planeOf } from './grid';

const TABLE_HEADER: usize = 8;
const ENTRY_BYTES: usize = 136;
/** Each entry with q > 0 stands for frame m + q too. */
const FOLDED = 1;
/** Folded, with entries for q = 0 and 1 only, an order of at most 4, and weights that are real or imaginary. */
const HALF_OVERLAP = 2;

function timesJ(cells: v128): v128 {
  return mul(f32x4(-1, 1, -1, 1), v128.shuffle<f32>(cells, cells, 1, 0, 3, 2));
}

function realPart(entry: usize, p: usize): v128 {
  return v128.load32_splat(entry + 8 * p, 8);
}

function imaginaryPart(entry: usize, p: usize): v128 {
  return v128.load32_splat(entry + 8 * p, 12);
}

/** From a cell to the bin below it, which lies in the other plane. */
function stepDown(parity: i32): usize {
  return parity ? 0 - planeBytes : planeBytes - 8;
}

/** Adds (`real` + j·`imaginary`) times `turn` to the vector at `sum`. */
function addTurned(sum: usize, real: v128, imaginary: v128, turn: v128): void {
  const cells = add(real, timesJ(imaginary)),
    cos = v128.shuffle<f32>(turn, turn, 0, 0, 2, 2),
    sin = v128.shuffle<f32>(turn, turn, 1, 1, 3, 3);
  v128.store(sum, add(v128.load(sum), dot(cos, cells, sin, timesJ(cells))));
}

/** One frame of neighbours. The bins n − p and n + p share their multiplications (section 3.2.3). */
function addNeighbours(entry: usize, row: usize, parity: i32, turns: usize, list: usize, end: usize, sum: usize): void {
  const q = load<i32>(entry),
    last = entry + 8 * load<usize>(entry, 4),
    plane = planeOf(row - usize(q) * 2 * planeBytes, parity),
    turn = planeOf(turns + usize(abs(q)) * 2 * planeBytes, parity),
    conjugate = q < 0 ? f32x4(1, -1, 1, -1) : splat(1),
    down = stepDown(parity);
  for (; list < end; list += 4, sum += 16) {
    const unit = load<usize>(list);
    let real = mul(realPart(entry, 0), v128.load(plane + unit)),
      imaginary = splat(0);
    for (let weight = entry, low = plane + unit, high = low; weight < last; weight += 16, low -= 8, high += 8) {
      const a = v128.load(low + down),
        b = v128.load(high + down + 8),
        c = v128.load(low - 8),
        d = v128.load(high, 8);
      real = add(real, dot(realPart(weight, 1), add(a, b), realPart(weight, 2), add(c, d)));
      imaginary = add(imaginary, dot(imaginaryPart(weight, 1), sub(a, b), imaginaryPart(weight, 2), sub(c, d)));
    }
    addTurned(sum, real, imaginary, mul(conjugate, v128.load(turn + unit)));
  }
}

function folded(past: usize, future: usize, sign: v128): v128 {
  return add(v128.load(past), v128.xor(sign, v128.load(future)));
}

/** The frames m − q and m + q at once, where their factors differ at most in sign: four cells share a weight. */
function addFolded(entry: usize, row: usize, parity: i32, turns: usize, list: usize, end: usize, sum: usize): void {
  const away = load<usize>(entry) * 2 * planeBytes,
    last = entry + 8 * load<usize>(entry, 4),
    plane = planeOf(row - away, parity),
    turn = planeOf(turns + away, parity),
    sign = i32x4.splat(abs(load<f32>(turn)) > 0.5 ? 0 : i32.MIN_VALUE),
    down = stepDown(parity),
    ahead = away << 1;
  for (; list < end; list += 4, sum += 16) {
    const unit = load<usize>(list);
    let real = mul(realPart(entry, 0), folded(plane + unit, plane + unit + ahead, sign)),
      imaginary = splat(0);
    for (let weight = entry, low = plane + unit, high = low; weight < last; weight += 16, low -= 8, high += 8) {
      const a = folded(low + down, high + down + 8 + ahead, sign),
        b = folded(high + down + 8, low + down + ahead, sign),
        c = folded(low - 8, high + 8 + ahead, sign),
        d = folded(high + 8, low - 8 + ahead, sign);
      real = add(real, dot(realPart(weight, 1), add(a, b), realPart(weight, 2), add(c, d)));
      imaginary = add(imaginary, dot(imaginaryPart(weight, 1), sub(a, b), imaginaryPart(weight, 2), sub(c, d)));
    }
    addTurned(sum, real, imaginary, v128.load(turn + unit));
  }
}

// In the next four, `same` is the address of bin n − 4 and `other` that of bin n − 3, so that all offsets are constants.
function across1(other: usize): v128 {
  return sub(v128.load(other, 8), v128.load(other, 16));
}
function around2(same: usize): v128 {
  return add(v128.load(same, 8), v128.load(same, 24));
}
function across3(other: usize): v128 {
  return sub(v128.load(other), v128.load(other, 24));
}
function around4(same: usize): v128 {
  return add(v128.load(same), v128.load(same, 32));
}

/**
 * All three frames at half overlap, with one real multiplication for each weight. The sine window has no weight beyond
 * p = 1 in its own frame, nor at p = 3 in the next, so those terms come last.
 */
function sumHalfOverlap(own: usize, row: usize, parity: i32, list: usize, end: usize, sum: usize): void {
  const next = own + ENTRY_BYTES,
    wide = load<i32>(next, 4) > 2,
    dense = load<i32>(own, 4) > 1 || load<f32>(next, 36) != 0,
    turn = splat(parity ? -1 : 1),
    away = planeBytes << 1,
    plane = planeOf(row, parity) - 16,
    down = stepDown(parity) + 8;
  const own0 = realPart(own, 0),
    own1 = realPart(own, 1),
    next0 = mul(turn, realPart(next, 0)),
    next1 = timesJ(mul(turn, imaginaryPart(next, 1))),
    next2 = mul(turn, realPart(next, 2)),
    next4 = mul(turn, realPart(next, 4));
  for (; list < end; list += 4, sum += 16) {
    const same = plane + load<usize>(list),
      other = same + down,
      past = same - away,
      future = same + away;
    const near = dot(own0, v128.load(same, 16), own1, add(v128.load(other, 8), v128.load(other, 16))),
      even = dot(next0, add(v128.load(past, 16), v128.load(future, 16)), next2, add(around2(past), around2(future))),
      odd = sub(across1(past + down), across1(future + down));
    let total = add(add(near, even), mul(next1, v128.shuffle<f32>(odd, odd, 1, 0, 3, 2)));
    if (wide) total = add(total, mul(next4, add(around4(past), around4(future))));
    if (dense) {
      const third = mul(mul(turn, imaginaryPart(next, 3)), sub(across3(past + down), across3(future + down)));
      total = add(total, dot(realPart(own, 2), around2(same), realPart(own, 4), around4(same)));
      total = add(total, add(timesJ(third), mul(realPart(own, 3), add(v128.load(other), v128.load(other, 24)))));
    }
    v128.store(sum, total);
  }
}

/** Writes one vector of sums for each listed unit. */
export function localSums(
  table: usize,
  row: usize,
  parity: i32,
  turns: usize,
  list: usize,
  end: usize,
  sums: usize,
): void {
  const form = load<i32>(table);
  let entry = table + TABLE_HEADER;
  if (form == HALF_OVERLAP) return sumHalfOverlap(entry, row, parity, list, end, sums);
  for (let at = sums, last = sums + 4 * (end - list); at < last; at += 16) v128.store(at, splat(0));
  for (let count = load<i32>(table, 4); count > 0; count--, entry += ENTRY_BYTES) {
    if (form == FOLDED && load<i32>(entry) > 0) addFolded(entry, row, parity, turns, list, end, sums);
    else addNeighbours(entry, row, parity, turns, list, end, sums);
  }
}
