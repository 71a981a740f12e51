import { add, bytes, dot, splat, sub, sumOfLanes } from '../vector';
import { blocksEnd, firstBlock, row } from './layout';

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
