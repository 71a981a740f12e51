// From a spectrum to its mel bands, and back. An instance of the module serves one bank.
//
// The table holds, for each bin, one over the sum of its weights, or 0 if no band has it. Each band follows: its first
// bin and its number of weights, both multiples of 4 and stored as floats, then the weights.
import { add, bytes, dot, mul, splat, sumOfLanes } from '../vector';

/** A squared magnitude below this has no phase, and is raised to it so that a product can still move it. */
const FAINTEST: f32 = 1e-20;

let table: usize, gap: usize, bands: i32;
/** Whether the bands add up squared magnitudes. */
let squared: bool;
/** For each bin: what it adds to the bands, and the weighted sum of its bands' ratios. */
let values: usize, pulls: usize;

/** `scratch` has the size of a spectrum. */
export function planMel(weights: usize, count: i32, power: i32, spectrumGap: usize, scratch: usize): void {
  table = weights;
  bands = count;
  squared = power == 2;
  gap = spectrumGap;
  values = scratch;
  pulls = scratch + gap;
}

function powerAt(cell: usize): v128 {
  const re = v128.load(cell),
    im = v128.load(cell + gap);
  return dot(re, re, im, im);
}

function valueOf(power: v128): v128 {
  return squared ? power : f32x4.sqrt(power);
}

function bandSum(weights: usize, end: usize, from: usize): f32 {
  let sum = splat(0);
  for (; weights < end; weights += 16, from += 16) sum = add(sum, mul(v128.load(weights), v128.load(from)));
  return sumOfLanes(sum);
}

function bytesAt(address: usize): usize {
  return bytes(i32(load<f32>(address)));
}

/** Writes the bands of a spectrum to `to`, which may be the spectrum itself. */
export function melBands(spectrum: usize, to: usize): void {
  for (let at: usize = 0; at < gap; at += 16) v128.store(values + at, valueOf(powerAt(spectrum + at)));
  for (let band = table + gap, last = to + bytes(bands); to < last; to += 4) {
    const end = band + 8 + bytesAt(band + 4);
    store<f32>(to, bandSum(band + 8, end, values + bytesAt(band)));
    band = end;
  }
}

/** The multiplicative update of Lee and Seung (2001): each bin is scaled by the mean ratio of wanted to present bands. */
function pullTowards(wanted: usize, loose: f32): void {
  for (let band = table + gap, last = wanted + bytes(bands); wanted < last; wanted += 4) {
    const first = bytesAt(band),
      end = band + 8 + bytesAt(band + 4),
      ratio = splat(load<f32>(wanted) / (bandSum(band + 8, end, values + first) + 1e-28));
    for (let weight = band + 8, to = pulls + first; weight < end; weight += 16, to += 16) {
      v128.store(to, add(v128.load(to), mul(ratio, v128.load(weight))));
    }
    band = end;
  }
  for (let at: usize = 0; at < gap; at += 16) {
    const share = v128.load(table + at),
      gain = v128.bitselect(mul(share, v128.load(pulls + at)), splat(loose), f32x4.gt(share, splat(0)));
    v128.store(values + at, mul(gain, v128.load(values + at)));
    v128.store(pulls + at, splat(0));
  }
}

/**
 * Rescales the cells of a spectrum towards the `wanted` bands, and keeps their phases. Bins that are in no band become
 * zero, unless `keepLoose` is set. An iteration must keep them, because the window spreads every partial beyond its band.
 */
export function fitBands(spectrum: usize, wanted: usize, updates: i32, keepLoose: bool): void {
  const faintest = splat(FAINTEST);
  for (let at: usize = 0; at < gap; at += 16) {
    v128.store(values + at, valueOf(f32x4.pmax(faintest, powerAt(spectrum + at))));
  }
  for (; updates > 0; updates--) pullTowards(wanted, keepLoose ? 1 : 0);
  for (let at: usize = 0; at < gap; at += 16) {
    const cell = spectrum + at,
      power = powerAt(cell),
      hasPhase = f32x4.gt(power, faintest),
      value = v128.load(values + at),
      magnitude = squared ? f32x4.sqrt(value) : value,
      gain = v128.and(hasPhase, f32x4.div(magnitude, f32x4.sqrt(power)));
    v128.store(cell, v128.bitselect(mul(gain, v128.load(cell)), magnitude, hasPhase));
    v128.store(cell + gap, mul(gain, v128.load(cell + gap)));
  }
}
