// Attacks: found in the signal, then moved whole to where they belong by a phase that is linear in frequency.
import { add, bytes, cross, dot, mul, splat, sub, sumOfLanes, sumsOfLanes, transpose } from '../vector';
import { blocksEnd, firstBlock, row } from './layout';
import { ANGLE, FREQUENCY, OWNER, POWER, REGION_OF, SUMS, addToRegions, column, regionBytes } from './regions';
import { angleOf, wrap } from './turns';

/** The narrower bands waver more, and need a jump that is this many times larger. */
const HIGH_JUMP: f32 = 1.3;
const MIDDLE_JUMP: f32 = 1.3;
/** −110 dB a sample: under that, a jump is only a noise floor starting. */
const FLOOR: f32 = 1e-11;
/** A region belongs to an attack when it has this many times the energy that it had before. */
const GROWTH: f32 = 4;

/**
 * Looks through `count` blocks of `size` samples, a multiple of 4, for the first attack. That is a block whose energy in
 * some band is `jump` times the band's recent peak. The bands are differences of the signal: the second, the first, and one
 * across `wide` samples, which hears the middle of the spectrum.
 *
 * `state` holds a vector of the peaks, and then three floats: their decay for each block, the attack's energy (0 if there is
 * none) and the first sample of its block.
 */
export function findAttack(state: usize, signal: usize, count: i32, size: i32, wide: i32, jump: f32): void {
  const jumps = mul(splat(jump), f32x4(HIGH_JUMP, 1, MIDDLE_JUMP, 1));
  let peaks = v128.load(state),
    found: f32 = 0;
  for (let start = 0; start < count * size; start += size) {
    let high = splat(0),
      slopes = high,
      middle = high;
    for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
      for (let i = 0, x = load<usize>(entry) + signal + bytes(start); i < size; i += 4, x += 16) {
        const now = v128.load(x),
          last = v128.load(x - 4),
          slope = sub(now, last),
          bend = sub(slope, sub(last, v128.load(x - 8))),
          rise = sub(now, v128.load(x - bytes(wide)));
        high = add(high, mul(bend, bend));
        slopes = add(slopes, mul(slope, slope));
        middle = add(middle, mul(rise, rise));
      }
    }
    const energies = sumsOfLanes(high, slopes, middle, slopes),
      energy = f32x4.extract_lane(energies, 1);
    if (v128.any_true(f32x4.gt(energies, mul(jumps, peaks))) && found == 0) {
      found = energy;
      store<f32>(state, f32(start), 24);
    }
    peaks = f32x4.pmax(f32x4.pmax(mul(peaks, v128.load32_splat(state, 16)), energies), splat(FLOOR * f32(size)));
  }
  v128.store(state, peaks);
  store<f32>(state, found, 20);
}

/** Sums over each region the power `before` the attack, and X[k]·conj(X[k + 1]), whose angle is the region's time. */
function sumAttackTerms(analysed: usize, before: usize, bins: i32): void {
  const gap = row,
    first = firstBlock(),
    end = blocksEnd,
    regionOf = column(REGION_OF),
    sums = column(SUMS);
  let sum = splat(0);
  for (let at: usize = 0; at < bytes(bins); at += 16) {
    let re = splat(0),
      im = re;
    for (let entry = first; entry < end; entry += 4) {
      const x = load<usize>(entry) + analysed + at;
      const xr = v128.load(x),
        xi = v128.load(x + gap),
        nextR = v128.load(x, 4),
        nextI = v128.load(x + gap, 4);
      re = add(re, dot(xr, nextR, xi, nextI));
      im = add(im, cross(xi, nextR, xr, nextI));
    }
    const then = v128.load(before + at),
      power = mul(then, then);
    sum = inline.always(addToRegions(sum, re, im, power, power, regionOf + at, sums));
  }
}

/**
 * Hands to the attack each region that is new, and whose time is from `earliest` to `latest`, in FFT sizes from the centre.
 * Such a region loses its angle, so that the delay keeps its waveform. One that is later than `lasting` is a note that sounds
 * on. Its phase runs on from the last frame, and the coming `delay`, in samples, moves only its envelope.
 */
export function claimAttack(
  analysed: usize,
  before: usize,
  bins: i32,
  earliest: f32,
  latest: f32,
  lasting: f32,
  delay: f32,
): void {
  sumAttackTerms(analysed, before, bins);
  const middle = splat(0.5 * (earliest + latest)),
    reach = splat(0.5 * (latest - earliest));
  for (let at: usize = 0, sums = column(SUMS); at < regionBytes; at += 16, sums += 64) {
    transpose(sums);
    const late = wrap(sub(angleOf(v128.load(sums), v128.load(sums, 16)), middle)),
      near = f32x4.le(f32x4.abs(late), reach),
      grown = f32x4.gt(v128.load(column(POWER) + at), mul(splat(GROWTH), v128.load(sums, 32)));
    const claimed = v128.and(near, grown),
      seed = v128.load(column(ANGLE) + at),
      lasts = f32x4.gt(add(late, middle), splat(lasting)),
      angle = v128.and(lasts, add(seed, mul(splat(delay), v128.load(column(FREQUENCY) + at))));
    v128.store(column(OWNER) + at, v128.bitselect(splat(1), v128.load(column(OWNER) + at), claimed));
    v128.store(column(ANGLE) + at, v128.bitselect(angle, seed, claimed));
  }
}

/** For each of `count` vectors, writes the energy of the signal's slope over all channels, and its moment about the first sample. */
export function slopeEnergies(to: usize, signal: usize, count: i32): void {
  for (const end = to + bytes(2 * count); to < end; to += 8, signal += 16) {
    let energies = splat(0);
    for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
      const x = load<usize>(entry) + signal,
        slope = sub(v128.load(x), v128.load(x - 4));
      energies = add(energies, mul(slope, slope));
    }
    store<f32>(to, sumOfLanes(energies));
    // A slope lies between two samples.
    store<f32>(to, sumOfLanes(mul(energies, f32x4(-0.5, 0.5, 1.5, 2.5))), 4);
  }
}
