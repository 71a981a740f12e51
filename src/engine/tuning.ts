// The engine's shape at each latency. docs/algorithm.md says what each length does.

/** Lengths are in milliseconds, measured from a frame's centre. */
export interface Tuning {
  /** The least latency that this row is for. */
  from: number;
  hop: number;
  /** The analysis window's reach. The future is cut to what the latency leaves. */
  past: number;
  future: number;
  /** Each half of the analysis window is a quarter cosine to this power. */
  pastShape: number;
  futureShape: number;
  /** The synthesis window's reach. Only `before` costs latency. */
  before: number;
  after: number;
  /** The point of a frame that is exactly on time: about where its sound balances, which lopsided windows move off the centre. */
  pivot: number;
  lookAhead: number;
  passes: number;
  order: number;
  /** The `a` of the threshold schedule. */
  threshold: number;
  /** How fast a region's leeway grows with the error of its seed. */
  freedom: number;
  /** The most that a sweep turns a bin, in radians. More would drag the sound in a frame towards its end. */
  range: number;
}

// prettier-ignore
export const TUNINGS: Tuning[] = [
  { from: 10, hop: 2.5, past: 16, future: 10, pastShape: 1.5, futureShape: 1, before: 2.5, after: 3.5, pivot: 0.5, lookAhead: 0, passes: 1, order: 8, threshold: 0.5, freedom: 10, range: 0.3 },
  { from: 18, hop: 5, past: 28, future: 20, pastShape: 1.8, futureShape: 1, before: 5, after: 7, pivot: 1, lookAhead: 0, passes: 1, order: 8, threshold: 0.5, freedom: 10, range: 0.35 },
  { from: 40, hop: 8, past: 30, future: 28, pastShape: 2.4, futureShape: 1.8, before: 10, after: 15, pivot: 1.2, lookAhead: 1, passes: 2, order: 6, threshold: 0.3, freedom: 50, range: 0.6 },
];

export function tuningFor(latency: number): Tuning {
  return TUNINGS.reduce((best, tuning) => (tuning.from <= latency * 1000 + 1e-6 ? tuning : best));
}
