// Bin-by-bin work on the spectra of all channels. `bins` is a multiple of 4.
import { add, bytes, cross, dot, mul, splat, sub, sumOfLanes } from '../vector';
import { blocksEnd, firstBlock, row } from './layout';

/** Writes each bin's magnitude over all channels, and returns their mean. */
export function measure(spectrum: usize, magnitudes: usize, bins: i32): f32 {
  const gap = row,
    first = firstBlock(),
    end = blocksEnd;
  let total = splat(0);
  for (let at: usize = 0; at < bytes(bins); at += 16) {
    let power = splat(0);
    for (let entry = first; entry < end; entry += 4) {
      const x = load<usize>(entry) + spectrum + at,
        re = v128.load(x),
        im = v128.load(x + gap);
      power = add(power, dot(re, re, im, im));
    }
    const magnitude = f32x4.sqrt(power);
    v128.store(magnitudes + at, magnitude);
    total = add(total, magnitude);
  }
  return sumOfLanes(total) / f32(bins);
}

/** Multiplies `analysed` by the rows cos, sin of `turn`, and zeroes the result from `bins` to `allBins`. */
export function applyTurn(analysed: usize, turn: usize, turned: usize, bins: i32, allBins: i32): void {
  const gap = row;
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
    const x = load<usize>(entry) + analysed,
      y = load<usize>(entry) + turned;
    let at: usize = 0;
    for (; at < bytes(bins); at += 16) {
      const re = v128.load(x + at),
        im = v128.load(x + gap + at),
        cos = v128.load(turn + at),
        sin = v128.load(turn + gap + at);
      v128.store(y + at, cross(re, cos, im, sin));
      v128.store(y + gap + at, dot(re, sin, im, cos));
    }
    for (; at < bytes(allBins); at += 16) {
      v128.store(y + at, splat(0));
      v128.store(y + gap + at, splat(0));
    }
  }
}

/** Fades `turn` smoothly from full at bin `from` to nothing at bin `to` and above. */
export function rollOff(turn: usize, from: i32, to: i32, bins: i32): void {
  const slope = splat(1 / f32(to - from));
  for (let k = from & ~3; k < bins; k += 4) {
    const left = mul(sub(splat(f32(to - k)), f32x4(0, 1, 2, 3)), slope);
    const x = f32x4.pmin(splat(1), f32x4.pmax(splat(0), left)),
      gain = mul(mul(x, x), sub(splat(3), add(x, x)));
    const at = turn + bytes(k);
    v128.store(at, mul(gain, v128.load(at)));
    v128.store(at + row, mul(gain, v128.load(at + row)));
  }
}

/** Adds Σ|got − wanted|² and Σ|wanted|² to the two doubles at `totals` (Le Roux 2010, equation 4). */
export function addMisfit(wanted: usize, got: usize, bins: i32, totals: usize): void {
  let error = splat(0),
    energy = splat(0);
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
    const y = load<usize>(entry) + wanted,
      g = load<usize>(entry) + got;
    for (let at: usize = 0; at < bytes(bins); at += 16) {
      const re = v128.load(y + at),
        im = v128.load(y + row + at),
        offRe = sub(v128.load(g + at), re),
        offIm = sub(v128.load(g + row + at), im);
      error = add(error, dot(offRe, offRe, offIm, offIm));
      energy = add(energy, dot(re, re, im, im));
    }
  }
  store<f64>(totals, load<f64>(totals) + sumOfLanes(error));
  store<f64>(totals, load<f64>(totals, 8) + sumOfLanes(energy), 8);
}
