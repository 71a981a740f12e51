// The weights of Le Roux and others (2010), equation 3.
import { checkInteger } from '../runtime/check.js';
import type { Framing } from './framing.js';

export const MAX_ORDER = 14;
/** The most frames that may overlap one frame on each side. */
const MAX_REACH = 15;

/** The weights of frame m − q, for p from 0 to the order. Those of −p are their conjugates. */
export interface Neighbour {
  q: number;
  re: Float64Array;
  im: Float64Array;
}

export function checkOrder(order: unknown): number {
  return checkInteger('order', order, 0, MAX_ORDER);
}

/** The first and last samples at which the window is not zero. */
function supportOf(window: Float32Array): [number, number] {
  return [window.findIndex((value) => value !== 0), window.findLastIndex((value) => value !== 0)];
}

function spanOf({ window }: Framing): number {
  const [first, last] = supportOf(window);
  return last - first + 1;
}

/** How many frames overlap a frame on each side: the paper's Q − 1. */
export function reachOf(framing: Framing): number {
  return Math.ceil(spanOf(framing) / framing.hop) - 1;
}

/**
 * Zero padding spreads a window over more bins. The sums then need a higher order, and the bins of one plane, which are
 * updated together, come so close that a large overshoot is unstable.
 */
export function suitedTo(framing: Framing): { order: number; relaxation: number } {
  const padding = framing.size / spanOf(framing);
  return { order: Math.min(MAX_ORDER, Math.round(5 * padding)), relaxation: padding < 1.1 ? 1.9 : 1.5 };
}

export function checkReach(framing: Framing, user: string): void {
  if (reachOf(framing) <= MAX_REACH) return;
  const least = Math.ceil(spanOf(framing) / (MAX_REACH + 1));
  throw new RangeError(`hop must be at least ${least} for ${user} with this window, not ${framing.hop}`);
}

/** Where the window is symmetric, in samples from the middle of the frame, if it is. */
export function symmetryOf({ size, window }: Framing): number | undefined {
  const [first, last] = supportOf(window);
  for (let t = first; t <= last; t++) {
    if (Math.abs(window[t] - window[first + last - t]) > 1e-6 * Math.abs(window[t])) return undefined;
  }
  return (first + last - size) / 2;
}

/**
 * The weights by which frame m − q enters frame m, whose samples are normalised by `gain`. The time origin is moved by
 * `origin` samples; at the window's centre of symmetry, the weights of −q are the conjugates of those of q.
 */
export function neighbourOf(framing: Framing, gain: Float64Array, q: number, order: number, origin: number): Neighbour {
  const { size, hop, window } = framing;
  const [re, im] = [new Float64Array(order + 1), new Float64Array(order + 1)];
  const [first, end] = [Math.max(0, -q * hop), Math.min(size, size - q * hop)];
  for (let p = 0; p <= order; p++) {
    const step = (-2 * Math.PI * p) / size;
    const [stepCos, stepSin] = [Math.cos(step), Math.sin(step)];
    let cos = Math.cos(step * (first + q * hop - origin));
    let sin = Math.sin(step * (first + q * hop - origin));
    for (let t = first; t < end; t++) {
      const product = (window[t] * gain[t] * window[t + q * hop]) / size;
      re[p] += product * cos;
      im[p] += product * sin;
      const turned = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = turned;
    }
  }
  return { q, re, im };
}
