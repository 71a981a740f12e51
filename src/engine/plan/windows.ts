import type { Preset } from './presets.js';

/** Lengths in engine samples, as in `Preset`. */
export interface FrameLengths {
  /** Of the FFT. */
  size: number;
  hop: number;
  past: number;
  future: number;
  before: number;
  after: number;
  pivot: number;
  lookAhead: number;
  order: number;
}

export interface WindowTables {
  /** From −past to future. */
  analysis: Float32Array;
  /** From −before to after. It undoes the analysis window and the FFT's scale. */
  synthesis: Float32Array;
  /**
   * For each open frame in turn, oldest first: its synthesis window in the estimate of the output that the sweeps work
   * on.
   */
  estimates: Float32Array;
  /** For each open frame in turn: the consistency weights between its own bins (Le Roux 2010, equation 3 with q = 0). */
  weights: Float32Array;
}

/** The FFT's windowing works on eight samples at a time. */
export const GRAIN = 8;
const CROSSFADE_SHAPE = 1.1;

/** The FFT takes two or three times a power of two. */
export function fftSizeFor(least: number): number {
  const power = 2 ** Math.ceil(Math.log2(least));
  return 0.75 * power >= least ? 0.75 * power : power;
}

// This runs once, cold, while a page waits for its first node. So it is plain loops over tables.

/** Quarter cosines to a power, from −left to right. */
export function bell(left: number, right: number, leftShape: number, rightShape: number): Float32Array {
  const heights = new Float32Array(left + right);
  for (let i = -left; i < right; i++) {
    heights[left + i] =
      Math.cos((Math.PI / 2) * ((i + 0.5) / (i < 0 ? left : right))) ** (i < 0 ? leftShape : rightShape);
  }
  return heights;
}

/** The first `length` samples of the sum of `count` copies of `curve` to a power, each a hop after the last. */
function overlap(curve: Float32Array, power: number, hop: number, count: number, length: number): Float64Array {
  const sums = new Float64Array(length);
  for (let start = 0; start < count * hop; start += hop) {
    for (let i = 0, end = Math.min(curve.length, length - start); i < end; i++) sums[start + i] += curve[i] ** power;
  }
  return sums;
}

/** The first Fourier coefficients of what a frame adds to its own analysis, as re, im. */
function ownWeights(analysis: Float32Array, estimate: Float32Array, { size, past, order }: FrameLengths): Float64Array {
  const sums = new Float64Array(2 * (order + 1));
  for (let i = 0; i < analysis.length; i++) {
    if (estimate[i] === 0) continue;
    const angle = (-2 * Math.PI * (i - past)) / size;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    for (let k = 0, re = analysis[i] * estimate[i], im = 0; k < sums.length; k += 2) {
      sums[k] += re;
      sums[k + 1] += im;
      const turned = re * cos - im * sin;
      im = re * sin + im * cos;
      re = turned;
    }
  }
  return sums;
}

export function windowTables(lengths: FrameLengths, { pastShape, futureShape }: Preset): WindowTables {
  const { size, hop, past, future, before, after, lookAhead, order } = lengths;
  const analysis = bell(past, future, pastShape, futureShape);
  const crossfade = bell(before, after, CROSSFADE_SHAPE, CROSSFADE_SHAPE);
  // The crossfades of this frame and all later ones. In the last hop no earlier frame is missing, so that gives the total.
  const frames = Math.ceil(crossfade.length / hop);
  const fromOpenFrames = overlap(crossfade, 1, hop, frames, frames * hop);
  const total = fromOpenFrames.subarray(-hop);
  const synthesis = new Float32Array(crossfade.length);
  for (let i = 0; i < synthesis.length; i++)
    synthesis[i] = crossfade[i] / total[i % hop] / analysis[past - before + i] / size;

  // What the emitted frames leave of the output, the open ones share by least squares (Griffin and Lim 1984, equation 6).
  const power = overlap(analysis, 2, hop, lookAhead + 1, past + future + lookAhead * hop);
  const estimates = new Float32Array((lookAhead + 1) * analysis.length);
  const weights = new Float32Array((lookAhead + 1) * 2 * (order + 1));
  for (let frame = 0; frame <= lookAhead; frame++) {
    const estimate = estimates.subarray(frame * analysis.length);
    for (let i = Math.max(0, past - before - frame * hop); i < analysis.length; i++) {
      const faded = i + frame * hop - (past - before);
      const unfinished = faded < crossfade.length ? fromOpenFrames[faded] / total[faded % hop] : 1;
      estimate[i] = (unfinished * analysis[i]) / power[i + frame * hop] / size;
    }
    weights.set(ownWeights(analysis, estimate, lengths), frame * 2 * (order + 1));
  }
  return { analysis, synthesis, estimates, weights };
}
