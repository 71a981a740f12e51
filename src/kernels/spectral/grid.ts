// The cells as the local weighted sums want them. An instance of the module serves one size.
//
// A frame is a row of two planes, its even bins and its odd bins, so that the cells of one vector are never next-door
// neighbours and can be updated together. A plane holds complex cells (re, im) between two margins, which mirror the
// bins at each end of the spectrum. A unit is one vector: two cells, two bins apart.
//
// Each plane has a row of levels: the largest of them (16 bytes), then a byte a unit, which rises with the unit's
// larger magnitude by eight steps an octave. One comparison tests 16 units against a threshold.
import { add, bytes, cross, dot, splat, sumOfLanes } from '../vector';

/** Eight cells, for orders up to 14. */
export const MARGIN: usize = 64;
const LEVELS_HEADER: usize = 16;
/** Puts the levels 1 to 255 at magnitudes from 2⁻²² to 2¹⁰. */
const LEVEL_OFFSET: i32 = 4 * (127 - 44);

export let bins: i32;
/** An odd size has no bin at the Nyquist frequency. */
export let oddSize: bool;
export let planeBytes: usize;
export let levelBytes: usize;
let mirrorBytes: usize;
let topSign: f32;

/** `sign` is −1 if the time origin lies between two samples, which negates the mirror image above the top bin. */
export function planGrid(size: i32, order: i32, sign: f32): void {
  bins = (size >> 1) + 1;
  oddSize = (size & 1) == 1;
  const units = usize((bins + 3) >> 2);
  planeBytes = 2 * MARGIN + 16 * units;
  levelBytes = LEVELS_HEADER + ((units + 63) & ~63);
  mirrorBytes = usize((order + 3) >> 2) << 4;
  topSign = sign;
}

export function gridRowBytes(): usize {
  return 2 * planeBytes;
}

export function gridLevelBytes(): usize {
  return 2 * levelBytes;
}

export function planeOf(row: usize, parity: i32): usize {
  return row + MARGIN + usize(parity) * planeBytes;
}

function levelsOf(powers: v128): v128 {
  const level = i32x4.sub(i32x4.shr_u(powers, 21), i32x4.splat(LEVEL_OFFSET));
  return i32x4.min_s(i32x4.max_s(level, i32x4.splat(1)), i32x4.splat(255));
}

export function levelOf(power: f32): i32 {
  return i32x4.extract_lane(levelsOf(splat(power)), 0);
}

function reflected(from: usize, signs: v128): v128 {
  const cells = v128.load(from);
  return f32x4.mul(signs, v128.shuffle<f64>(cells, cells, 1, 0));
}

export function mirrorBottom(plane: usize, parity: i32): void {
  const first = plane + (parity ? 0 : 8);
  for (let at: usize = 0; at < mirrorBytes; at += 16) {
    v128.store(plane - 16 - at, reflected(first + at, f32x4(1, -1, 1, -1)));
  }
}

function endOf(plane: usize, parity: i32): usize {
  return plane + 8 * usize((bins + 1 - parity) >> 1);
}

/** Writes the cells from `last` down as those from `end` up. */
function mirrorAbove(end: usize, last: usize): void {
  const signs = f32x4.mul(splat(topSign), f32x4(1, -1, 1, -1));
  for (let at: usize = 0; at < mirrorBytes; at += 16) v128.store(end + at, reflected(last - at, signs));
}

export function mirrorTop(plane: usize, parity: i32): void {
  const end = endOf(plane, parity);
  if (!oddSize) return mirrorAbove(end, end - ((bins & 1) == parity ? 16 : 24));
  // With an odd size, the image of an even bin is an odd one.
  const otherEnd = endOf(parity ? plane - planeBytes : plane + planeBytes, 1 - parity);
  mirrorAbove(end, otherEnd - 16);
  mirrorAbove(otherEnd, end - 16);
}

/** Stores a spectrum, turned by the spectrum `origin`, as a row with its levels. Returns the sum of its magnitudes. */
export function importRow(spectrum: usize, origin: usize, gap: usize, row: usize, levels: usize): f32 {
  const even = planeOf(row, 0),
    odd = planeOf(row, 1),
    oddLevels = levels + levelBytes;
  let sum = splat(0),
    peak = splat(0);
  for (let at: usize = 0, unit: usize = 0, end = bytes(bins); at < end; at += 16, unit++) {
    const x = v128.load(spectrum + at),
      y = v128.load(spectrum + gap + at),
      cos = v128.load(origin + at),
      sin = v128.load(origin + gap + at);
    const re = cross(x, cos, y, sin),
      im = dot(x, sin, y, cos),
      power = dot(x, x, y, y),
      level = levelsOf(i32x4.max_s(power, v128.shuffle<f64>(power, power, 1, 0)));
    v128.store(even + at, v128.shuffle<f32>(re, im, 0, 4, 2, 6));
    v128.store(odd + at, v128.shuffle<f32>(re, im, 1, 5, 3, 7));
    v128.store8_lane(levels + unit, level, 0, LEVELS_HEADER);
    v128.store8_lane(oddLevels + unit, level, 4, LEVELS_HEADER);
    sum = add(sum, f32x4.sqrt(power));
    peak = i32x4.max_s(peak, level);
  }
  v128.store32_lane(levels, peak, 0);
  v128.store32_lane(oddLevels, peak, 1);
  for (let parity = 0; parity < 2; parity++) {
    mirrorBottom(planeOf(row, parity), parity);
    mirrorTop(planeOf(row, parity), parity);
  }
  return sumOfLanes(sum);
}

/** Undoes `importRow`. */
export function exportRow(spectrum: usize, origin: usize, gap: usize, row: usize): void {
  for (let at: usize = 0; at < bytes(bins); at += 16) {
    const even = v128.load(planeOf(row, 0) + at),
      odd = v128.load(planeOf(row, 1) + at),
      cos = v128.load(origin + at),
      sin = v128.load(origin + gap + at);
    const re = v128.shuffle<f32>(even, odd, 0, 4, 2, 6),
      im = v128.shuffle<f32>(even, odd, 1, 5, 3, 7);
    v128.store(spectrum + at, dot(re, cos, im, sin));
    v128.store(spectrum + gap + at, cross(im, cos, re, sin));
  }
}

function reaching(levels: usize, level: v128): u64 {
  return u64(i8x16.bitmask(i8x16.ge_u(v128.load(levels, LEVELS_HEADER), level)));
}

/** Lists the byte offsets of a plane's units that reach `level`, and returns the end of the list. */
export function listUnits(levels: usize, level: i32, list: usize): usize {
  const floor = i8x16.splat(i8(level));
  for (let first: usize = 0, end = levelBytes - LEVELS_HEADER; first < end; first += 64) {
    const at = levels + first;
    let found = reaching(at, floor) | (reaching(at + 16, floor) << 16);
    found |= (reaching(at + 32, floor) << 32) | (reaching(at + 48, floor) << 48);
    for (; found; found &= found - 1, list += 4) store<usize>(list, (first + usize(ctz(found))) << 4);
  }
  return list;
}
