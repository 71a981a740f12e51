// Attacks: found in the signal, then moved whole to where they belong by a phase that is linear in frequency.
import { add, bytes, cross, dot, mul, splat, sub, sumOfLanes } from '../vector';
import { blocksEnd, firstBlock, row } from './layout';

/** A block is an attack when the energy of its slope is this many times the recent peak. */
const JUMP: f32 = 20;
/** −110 dB a sample: under that, a jump is only a noise floor starting. */
const FLOOR: f32 = 1e-11;
/** A region belongs to an attack when it has this many times the energy that it had before. */
const GROWTH: f32 = 3;

/**
 * Looks through `count` blocks of `size` samples, a multiple of 4, for the strongest attack.
 * `state` holds four floats: the recent peak, its decay for each block, and then the attack's energy (0 if there is
 * none) and the first sample of its block.
 */
export function findAttack(state: usize, signal: usize, count: i32, size: i32): void {
  let peak = load<f32>(state),
    strongest: f32 = 0;
  for (let start = 0; start < count * size; start += size) {
    let energies = splat(0);
    for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
      for (let i = 0, x = load<usize>(entry) + signal + bytes(start); i < size; i += 4, x += 16) {
        const slope = sub(v128.load(x), v128.load(x - 4));
        energies = add(energies, mul(slope, slope));
      }
    }
    const energy = sumOfLanes(energies);
    if (energy > JUMP * peak && energy > strongest) {
      strongest = energy;
      store<f32>(state, f32(start), 12);
    }
    peak = max(max(peak * load<f32>(state, 4), energy), FLOOR * f32(size));
  }
  store<f32>(state, peak);
  store<f32>(state, strongest, 8);
}

/** Writes four rows of terms: power, the power `before` the attack, and X[k]·conj(X[k + 1]), whose angle is the bin's time. */
export function attackTerms(analysed: usize, magnitudes: usize, before: usize, terms: usize, bins: i32): void {
  const gap = row;
  for (let at: usize = 0; at < bytes(bins); at += 16, terms += 16) {
    let re = splat(0),
      im = re;
    for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
      const x = load<usize>(entry) + analysed + at;
      const xr = v128.load(x),
        xi = v128.load(x + gap),
        nextR = v128.load(x, 4),
        nextI = v128.load(x + gap, 4);
      re = add(re, dot(xr, nextR, xi, nextI));
      im = add(im, cross(xi, nextR, xr, nextI));
    }
    const now = v128.load(magnitudes + at),
      then = v128.load(before + at);
    v128.store(terms, mul(now, now));
    v128.store(terms + gap, mul(then, then));
    v128.store(terms + 2 * gap, re);
    v128.store(terms + 3 * gap, im);
  }
}

/**
 * Hands to the attack each region that is new and whose time is from `earliest` to `latest`, in frames from the centre.
 * Such a region becomes 0, 0, 0, 1: no seed, no leeway, and all of its weight in the last lane.
 */
export function markAttack(regions: usize, sums: usize, count: i32, earliest: f64, latest: f64): void {
  const middle = Math.PI * (earliest + latest),
    cos = Math.cos(middle),
    sin = Math.sin(middle);
  const near = latest - earliest < 1 ? Math.cos(Math.PI * (latest - earliest)) : -2;
  for (const end = sums + (usize(count) << 4); sums < end; sums += 16, regions += 16) {
    const re = f64(load<f32>(sums, 8)),
      im = f64(load<f32>(sums, 12));
    if (load<f32>(sums) > GROWTH * load<f32>(sums, 4) && re * cos + im * sin >= near * sqrt(re * re + im * im)) {
      v128.store(regions, f32x4(0, 0, 0, 1));
    }
  }
}

/** Adds to the rows cos, sin of `turn` a delay of `delay` frames, weighted by its fourth row. */
export function placeAttack(turn: usize, bins: i32, delay: f64): void {
  const gap = row,
    step = -2 * Math.PI * delay;
  let cos = f32x4(1, f32(Math.cos(step)), f32(Math.cos(2 * step)), f32(Math.cos(3 * step)));
  let sin = f32x4(0, f32(Math.sin(step)), f32(Math.sin(2 * step)), f32(Math.sin(3 * step)));
  const stepCos = splat(f32(Math.cos(4 * step))),
    stepSin = splat(f32(Math.sin(4 * step)));
  for (const end = turn + bytes(bins); turn < end; turn += 16) {
    const weight = v128.load(turn + 3 * gap),
      nextCos = cross(cos, stepCos, sin, stepSin);
    v128.store(turn, add(v128.load(turn), mul(weight, cos)));
    v128.store(turn + gap, add(v128.load(turn + gap), mul(weight, sin)));
    sin = dot(cos, stepSin, sin, stepCos);
    cos = nextCos;
  }
}
