// The engine's shape at each latency. docs/algorithm.md says what each length does.

/** The long window's reach, in milliseconds from a frame's centre. The future is cut to what the latency leaves. */
export interface LongPreset {
  past: number;
  future: number;
  /** Where each half has fallen to about a quarter. A wider window parts closer partials, and blurs more in time. */
  width: number;
}

/** Lengths are in milliseconds, measured from a frame's centre. */
export interface Preset {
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
  /** How far the limiter sees ahead. It costs latency too. */
  peek: number;
  lookAhead: number;
  order: number;
  /** The `a` of the threshold schedule. */
  threshold: number;
  /** How fast a region's leeway grows with the error of its seed. */
  freedom: number;
  /** The most that a sweep turns a bin, in radians. More would drag the sound in a frame towards its end. */
  range: number;
  long?: LongPreset;
}

/** For sound that is all there already. It is more than a user can ask for, and delays nothing. */
export const BEST_LATENCY = 0.18;

// prettier-ignore
const ROWS: Preset[] = [
  { from: 10, hop: 2.67, past: 17, future: 10, pastShape: 1.5, futureShape: 1,   before: 2.67, after: 3.5, pivot: 0.5, peek: 0.25, lookAhead: 0, order: 4, threshold: 0.3, freedom: 30,  range: 0.35 },
  { from: 13, hop: 3.5,  past: 22, future: 14, pastShape: 1.5, futureShape: 1,   before: 3.5,  after: 5,   pivot: 0.7, peek: 0.34, lookAhead: 0, order: 4, threshold: 0.3, freedom: 20,  range: 0.35 },
  { from: 17, hop: 6.17, past: 28, future: 17, pastShape: 1.8, futureShape: 0.8, before: 5.34, after: 7,   pivot: 1,   peek: 0.5,  lookAhead: 0, order: 4, threshold: 0.3, freedom: 12,  range: 0.35 },
  { from: 26, hop: 6.5,  past: 32, future: 26, pastShape: 2.6, futureShape: 1.5, before: 7,    after: 9,   pivot: 0.9, peek: 0.75, lookAhead: 0, order: 4, threshold: 0.3, freedom: 6,   range: 0.35 },
  { from: 43, hop: 7.84, past: 37, future: 25, pastShape: 4,   futureShape: 1.3, before: 12.2, after: 16,  pivot: 1.2, peek: 1,    lookAhead: 0, order: 3, threshold: 0.6, freedom: 15,  range: 2.2 },
  { from: 72, hop: 7.84, past: 34, future: 30, pastShape: 2.8, futureShape: 2,   before: 14,   after: 14,  pivot: 0,   peek: 1,    lookAhead: 1, order: 3, threshold: 0.1, freedom: 300, range: 2.2 },
];
const [QUICK, AHEAD] = ROWS.slice(-2);

const WITH_LONG_FRAMES: Preset[] = [
  { ...QUICK, from: 56, long: { past: 76, future: 90, width: 36 } },
  { ...AHEAD, long: { past: 76, future: 90, width: 39.5 } },
  { ...AHEAD, from: 1000 * BEST_LATENCY, long: { past: 106, future: 106, width: 56 } },
];

/** Where long frames do not fit yet, music gains from a longer window and look-ahead, for about twice the CPU. */
const MUSIC: Preset = { ...QUICK, hop: 6, past: 50, pastShape: 5.5, before: 11, after: 14, lookAhead: 1 };

export function presetFor(latency: number, music: boolean): Preset {
  const rows = [...ROWS, ...(music ? [MUSIC] : []), ...WITH_LONG_FRAMES];
  return rows.reduce((best, preset) => (preset.from <= latency * 1000 + 1e-6 ? preset : best));
}
