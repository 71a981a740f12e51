import { add, bytes, dot, splat, sumOfLanes } from '../vector';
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
