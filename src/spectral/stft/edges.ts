// The ends of a signal: how it is padded, and the inverse where frames are missing.
// Positions count from the start of frame 0, so sample 0 lies at `lead`.
import { leastPower, windowPower } from '../../lws/framing.js';
import type { Duration, Floats } from '../transform.js';
import type { StftSettings } from './settings.js';

function range(first: number, end: number): number[] {
  return Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i);
}

/** The sample that a mirror at each end of `length` samples shows at `t`. */
function reflect(t: number, length: number): number {
  const period = Math.max(1, 2 * length - 2);
  const within = Math.abs(t) % period;
  return Math.min(within, period - within);
}

/** Below this share of the steady window power, the inverse magnifies what is inconsistent more than threefold. */
const FAINT = 0.1;
/** Plain overlap-add divides by any window power down to this share of the usual least, as PyTorch does. */
const BARELY = 1e-8;

function limitTo(part: Float32Array, reference: Float32Array): void {
  const limit = 2 * reference.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  for (let t = 0; t < part.length; t++) part[t] = Math.max(-limit, Math.min(limit, part[t]));
}

/**
 * Holds the first and last samples of an estimate, if only the edge of one window covers them, to twice the peak of the
 * frame beside them. The magnitudes say almost nothing about them, so they could be a loud click.
 */
export function limitEnds(settings: StftSettings, signal: Float32Array, frames: number): void {
  const { size, hop, lead } = settings;
  const faint = (t: number) => windowPower(settings, lead + t, 0, frames - 1) < FAINT * windowPower(settings, lead + t);
  let [first, end] = [0, signal.length];
  while (end > 0 && faint(end - 1)) end--;
  while (first < end && faint(first)) first++;
  const inside = signal.subarray(Math.min(first + (hop >> 1), Math.max(0, end - 1)), Math.min(end, first + size));
  limitTo(signal.subarray(0, first), inside);
  limitTo(signal.subarray(end), signal.subarray(Math.max(first, end - size), Math.max(first + 1, end - (hop >> 1))));
}

export class Edges {
  /** The length of the padded signal. */
  readonly span: number;
  private readonly start: number;
  /** Where the padding after the signal begins. */
  readonly end: number;
  /** Pairs of a padded position and the position that it mirrors. */
  private readonly mirrors: [number, number][] = [];
  private readonly corrections: [position: number, gain: number][];
  private readonly folds: [from: number, to: number, gain: number][];

  constructor(settings: StftSettings, { length, openEnd }: Duration, frames: number) {
    const { size, hop, lead } = settings;
    this.span = Math.max(lead + length, (frames - 1) * hop + size);
    [this.start, this.end] = [lead, openEnd ? this.span : lead + length];
    if (settings.padding === 'reflect' && length > 0) {
      const outside = [...range(0, this.start), ...range(this.end, this.span)];
      this.mirrors = outside.map((t) => [t, this.start + reflect(t - this.start, this.end - this.start)]);
    }
    const exact = settings.inverse === 'least-squares';
    const folded = exact ? this.mirrors : [];
    const headEnd = Math.min(this.end, size);
    const near = [...range(this.start, headEnd), ...range(Math.max(headEnd, frames * hop), this.end)];
    const powerAt = (t: number) => windowPower(settings, t, 0, frames - 1);
    const power = new Map(near.map((t) => [t, powerAt(t)]));
    for (const [from, to] of folded) power.set(to, (power.get(to) ?? powerAt(to)) + powerAt(from));
    const least = leastPower(settings);
    // Samples past an open end are never returned, so they need no fade.
    const leastAt = (t: number) => (exact && t < lead + length ? least : BARELY * least);
    const gain = (from: number, to: number) => windowPower(settings, from) / Math.max(leastAt(to), power.get(to) ?? 0);
    this.corrections = [...power.keys()].map((t) => [t, gain(t, t)]);
    this.folds = folded.map(([from, to]) => [from, to, gain(from, to)]);
  }

  pad(padded: Float32Array): void {
    padded.fill(0, 0, this.start).fill(0, this.end);
    for (const mirror of this.mirrors) padded[mirror[0]] = padded[mirror[1]];
  }

  /** Turns a sum of frames under the steady synthesis window into the padded signal. */
  settle(sum: Float32Array): void {
    for (const correction of this.corrections) sum[correction[0]] *= correction[1];
    for (const fold of this.folds) sum[fold[1]] += fold[2] * sum[fold[0]];
    this.pad(sum);
  }

  /** The signal from position `first` up to `end`, out of a part of such a sum that starts at position `origin`. */
  excerpt(sum: Float32Array, origin: number, first: number, end: number): Floats {
    const samples = new Float32Array(end - first);
    samples.set(sum.subarray(first - origin, end - origin));
    for (const [t, gain] of this.corrections) if (t >= first && t < end) samples[t - first] *= gain;
    for (const [from, to, gain] of this.folds)
      if (to >= first && to < end) samples[to - first] += gain * sum[from - origin];
    return samples;
  }
}
