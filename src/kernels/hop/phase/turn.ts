// From the regions to the spectrum that is played.
import { Blocks } from '../../blocks';
import { cosine, sine, wrap } from '../../turns';
import { add, bytes, cross, dot, mul, saturate, smoothStep, splat, storeTransposed, sub } from '../../vector';
import { BASS, Regions } from '../analysis/regions';
import { Frame } from '../frames';

/** How the regions of one owner are moved in time. */
@unmanaged
export class Delay {
  /** In FFT sizes. */
  sizes: f32 = 0;
  /** Makes up for the height of the window where the sound came from. */
  gain: f32 = 1;
  /** All of those regions lie under this bin, a multiple of 4. */
  bins: i32 = 0;

  constructor(readonly owner: f32) {}
}

/** Writes each region's turn to its bins. A trough gets the mean of both sides, which halves the spurs. */
function spreadRegions(regions: Regions, frame: Frame): void {
  const halves = regions.sums,
    gap = frame.sin - frame.cos;
  // A first region that peaks at 0 Hz stays as it is: a turned offset would buzz at the hop rate.
  if (load<f32>(frame.magnitudes) > load<f32>(frame.magnitudes, 4) && load<f32>(regions.owner) != BASS) {
    store<f32>(regions.angle, 0);
    store<f32>(regions.leeway, 0);
  }
  for (let at: usize = 0, end = regions.used; at < end; at += 16) {
    const angle = wrap(v128.load(regions.angle + at)),
      gain = mul(splat(0.5), v128.load(regions.gain + at)),
      leeway = mul(splat(0.5), v128.load(regions.leeway + at));
    storeTransposed(
      halves + 4 * at,
      16,
      mul(gain, inline.always(cosine(angle))),
      mul(gain, inline.always(sine(angle))),
      leeway,
      mul(splat(0.5), v128.load(regions.owner + at)),
    );
  }
  let before = v128.load(halves),
    regionOf = regions.regionOf;
  for (let to = frame.cos, end = to + bytes(frame.bins); to < end; to += 16, regionOf += 16) {
    const p = v128.load(halves + load<usize>(regionOf)),
      q = v128.load(halves + load<usize>(regionOf, 4)),
      r = v128.load(halves + load<usize>(regionOf, 8)),
      s = v128.load(halves + load<usize>(regionOf, 12));
    inline.always(storeTransposed(to, gap, add(before, p), add(p, q), add(q, r), add(r, s)));
    before = s;
  }
}

/** A delay is an angle that grows with the frequency. */
function delayBins(delay: Delay, frame: Frame): void {
  const owner = splat(delay.owner),
    size = splat(delay.gain),
    first = wrap(mul(splat(-delay.sizes), f32x4(0, 1, 2, 3))),
    step = wrap(splat(-4 * delay.sizes)),
    stepCos = cosine(step),
    stepSin = sine(step),
    cosines = frame.cos,
    sines = frame.sin;
  let cos = cosine(first),
    sin = sine(first);
  for (let at: usize = 0, end = bytes(delay.bins); at < end; at += 16) {
    const share = f32x4.pmax(splat(0), mul(owner, v128.load(frame.owner + at))),
      re = add(sub(splat(1), share), mul(mul(share, size), cos)),
      im = mul(mul(share, size), sin),
      turnCos = v128.load(cosines + at),
      turnSin = v128.load(sines + at),
      nextCos = cross(cos, stepCos, sin, stepSin);
    v128.store(cosines + at, cross(turnCos, re, turnSin, im));
    v128.store(sines + at, dot(turnCos, im, turnSin, re));
    sin = dot(cos, stepSin, sin, stepCos);
    cos = nextCos;
  }
}

/** Fades the top of the frame's band out smoothly. */
export function rollOff(frame: Frame): void {
  const to = frame.rollOffTo,
    slope = splat(1 / f32(to - frame.rollOffFrom));
  for (let k = frame.rollOffFrom & ~3; k < frame.bins; k += 4) {
    const gain = smoothStep(saturate(mul(sub(splat(f32(to - k)), f32x4(0, 1, 2, 3)), slope))),
      cos = frame.cos + bytes(k),
      sin = frame.sin + bytes(k);
    v128.store(cos, mul(gain, v128.load(cos)));
    v128.store(sin, mul(gain, v128.load(sin)));
  }
}

/** Hands each region's angle, gain and delay to its bins in the frame. */
export function turnBins(regions: Regions, attack: Delay | null, bass: Delay | null, frame: Frame): void {
  spreadRegions(regions, frame);
  if (attack) delayBins(attack, frame);
  if (bass) delayBins(bass, frame);
  if (frame.rollOffFrom < frame.bins) rollOff(frame);
}

/** Multiplies the frame's shaped spectrum by its turn, and zeroes the result above its band, up to `allBins`. */
export function applyTurn(blocks: Blocks, frame: Frame, allBins: i32): void {
  const gap = frame.turned.im - frame.turned.re,
    cosines = frame.cos,
    sines = frame.sin,
    end = bytes(frame.bins);
  for (let c = 0; c < blocks.count; c++) {
    const x = blocks.at(c) + frame.shaped.re,
      y = blocks.at(c) + frame.turned.re;
    let at: usize = 0;
    for (; at < end; at += 16) {
      const re = v128.load(x + at),
        im = v128.load(x + gap + at),
        cos = v128.load(cosines + at),
        sin = v128.load(sines + at);
      v128.store(y + at, cross(re, cos, im, sin));
      v128.store(y + gap + at, dot(re, sin, im, cos));
    }
    for (; at < bytes(allBins); at += 16) {
      v128.store(y + at, splat(0));
      v128.store(y + gap + at, splat(0));
    }
  }
}
