// The ends of a signal: how many frames it has, how it is padded, and the least-squares inverse where frames are missing.
// Positions count from the start of frame 0, so sample 0 lies at size / 2.
import { type Framing, leastPower, windowPower } from '../../lws/framing.js';

export interface StftSettings extends Framing {
  padding: 'zeros' | 'reflect';
}

/** The count in librosa and PyTorch. */
export function usualFrames({ hop }: Framing, length: number): number {
  return 1 + Math.floor(length / hop);
}

/** The usual count, or more if the last samples would lie only under the very end of a window. */
export function framesOf(framing: Framing, length: number): number {
  const least = leastPower(framing);
  const end = framing.size / 2 + length;
  let frames = usualFrames(framing, length);
  for (let t = end - Math.min(length, framing.size); t < end; t++) {
    while (windowPower(framing, t, 0, frames - 1) < least) frames++;
  }
  return frames;
}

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

/**
 * Holds the last samples of an estimate, if only the end of one window covers them, to twice the peak of the frame before.
 * The magnitudes say almost nothing about them, so they could be a loud click.
 */
export function limitTail(framing: Framing, signal: Float32Array, frames: number): void {
  const { size, hop } = framing;
  const faint = (t: number) => windowPower(framing, t, 0, frames - 1) < FAINT * windowPower(framing, t);
  let first = signal.length;
  while (first > 0 && faint(size / 2 + first - 1)) first--;
  const before = signal.subarray(Math.max(0, first - size), Math.max(1, first - (hop >> 1)));
  const limit = 2 * before.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  for (let t = first; t < signal.length; t++) signal[t] = Math.max(-limit, Math.min(limit, signal[t]));
}

export class Edges {
  /** The length of the padded signal. */
  readonly span: number;
  private readonly start: number;
  private readonly end: number;
  /** Pairs of a padded position and the position that it mirrors. */
  private readonly mirrors: [number, number][] = [];
  private readonly corrections: [position: number, gain: number][];
  private readonly folds: [from: number, to: number, gain: number][];

  constructor(settings: StftSettings, length: number, frames: number) {
    const { size, hop } = settings;
    [this.start, this.end] = [size / 2, size / 2 + length];
    this.span = Math.max(this.end, (frames - 1) * hop + size);
    if (settings.padding === 'reflect' && length > 0) {
      const outside = [...range(0, this.start), ...range(this.end, this.span)];
      this.mirrors = outside.map((t) => [t, this.start + reflect(t - this.start, length)]);
    }
    const headEnd = Math.min(this.end, size + 1);
    const near = [...range(this.start, headEnd), ...range(Math.max(headEnd, this.end - size - hop), this.end)];
    const powerAt = (t: number) => windowPower(settings, t, 0, frames - 1);
    const power = new Map(near.map((t) => [t, powerAt(t)]));
    for (const [from, to] of this.mirrors) power.set(to, (power.get(to) ?? powerAt(to)) + powerAt(from));
    const least = leastPower(settings);
    const gain = (from: number, to: number) => windowPower(settings, from) / Math.max(least, power.get(to) ?? 0);
    this.corrections = [...power.keys()].map((t) => [t, gain(t, t)]);
    this.folds = this.mirrors.map(([from, to]) => [from, to, gain(from, to)]);
  }

  pad(padded: Float32Array): void {
    padded.fill(0, 0, this.start).fill(0, this.end);
    for (const mirror of this.mirrors) padded[mirror[0]] = padded[mirror[1]];
  }

  /** Turns a sum of frames under the steady synthesis window into the padded least-squares signal. */
  settle(sum: Float32Array): void {
    for (const correction of this.corrections) sum[correction[0]] *= correction[1];
    for (const fold of this.folds) sum[fold[1]] += fold[2] * sum[fold[0]];
    this.pad(sum);
  }
}
