// What the core shares with TypeScript. The build turns this file's constants and classes into
// src/generated/boundary.ts, so each layout is written only here. A field is a bool, i32, usize, f64 or another of
// these classes.

/** The most frames that one call renders. */
export const SPAN = 512;
/** How many samples the resamplers read on each side of their position. */
export const REACH = 12;
/** The most neighbours on each side that a sweep counts. */
export const MAX_ORDER = 16;
/** More samples than anything waits for. */
export const PLENTY = 1 << 29;
/** The loudest sample that is let in: 96 dB over full scale. Its square, summed over the largest frame, fits a float. */
export const LOUDEST = 65536;
/** The parts of a semitone in which notes cross. */
export const NOTE_UNITS = 1 << 22;
/** The lowest rate that a tape's pitch follows. */
export const SLOWEST_TAPE = 0.0625;

/** An engine's fixed lengths and tables. src/engine/plan/ works them out, and says what each means. */
@unmanaged
export class Plan {
  sampleRate: f64 = 0;
  /** The output's sample rate over the source's. */
  outputRatio: f64 = 0;
  channels: i32 = 0;
  /** For a source that cannot go back, its highest rate. Otherwise 0. */
  oneWayRate: i32 = 0;
  latencyFrames: i32 = 0;
  size: i32 = 0;
  envelopeSize: i32 = 0;
  hop: i32 = 0;
  past: i32 = 0;
  future: i32 = 0;
  before: i32 = 0;
  after: i32 = 0;
  pivot: i32 = 0;
  readPast: i32 = 0;
  readFuture: i32 = 0;
  factor: i32 = 0;
  /** The addresses of two more plans, in the low band's samples, or 0 if there are no long frames. */
  long: usize = 0;
  lowShort: usize = 0;
  lead: i32 = 0;
  unfinished: i32 = 0;
  peek: i32 = 0;
  lookAhead: i32 = 0;
  order: i32 = 0;
  passes: i32 = 0;
  freedom: f64 = 0;
  widest: f64 = 0;
  widestHurried: f64 = 0;
  isLive: bool = false;
  limit: bool = false;
  /** Neither is set for `material: 'auto'`. */
  isVoice: bool = false;
  isMusic: bool = false;
  /** The addresses of tables of floats. */
  analysis: usize = 0;
  synthesis: usize = 0;
  estimates: usize = 0;
  weights: usize = 0;
  thresholds: usize = 0;
}

/** A control that may change with every sample. */
@unmanaged
export class Param {
  /** One float, or if it `varies` one for each frame of the span. */
  values: usize = heap.alloc(4 * SPAN);
  varies: bool = false;
  min: f64 = 0;
  max: f64 = 0;
  fallback: f64 = 0;

  /** Holds the value to its range and replaces NaN, as Web Audio should. Firefox does neither. */
  at(index: i32): f64 {
    assert(index >= 0 && index < SPAN);
    const value: f64 = load<f32>(this.values + (this.varies ? usize(index) << 2 : 0));
    return isNaN(value) ? this.fallback : max(this.min, min(this.max, value));
  }
}

/** The `tune` control. */
@unmanaged
export class Tuning {
  /** Until the core has seen this setting. */
  isNew: bool = false;
  on: bool = false;
  /** How many notes the host has. */
  notes: i32 = 0;
  steps: i32 = 0;
  amount: f64 = 0;
  glide: f64 = 0;
  reference: f64 = 0;
}

/** Where the next frame is to be read. The core's clock fills it in, and then the source may change it. */
@unmanaged
export class Placement {
  /** The output samples from now to the frame's pivot. */
  lead: f64 = 0;
  /** Source samples from the last frame's pivot to this one's. */
  advance: f64 = 0;
  /**
   * How fast the source moves there, 1 being its own speed. A tape finds its present rate here, and places the frame by
   * that: sound on its way to the output speeds up and slows down with the pitch.
   */
  rate: f64 = 0;
  /** The semitones that the source's pitch map adds there, the least that it ever adds, and whether it has one. */
  bend: f64 = 0;
  lowestBend: f64 = 0;
  bends: bool = false;
  /** How many source samples a change of rate since the last frame has moved this pivot, either way. */
  swerve: f64 = 0;
  /** How many samples the source can give now. */
  available: i32 = 0;
  /** How many samples of silence a one-way source gave last, in place of sound that it now has. */
  takenBack: i32 = 0;
  /** Set when the source has moved its cursor, to `preRoll` before the point that `advance` counts from. */
  cut: bool = false;
  /** Set where `rate` or the pitch does not hold for the whole frame, so that the host's `warp` must be asked. */
  warped: bool = false;
  /** From the pivot. */
  distance: f64 = 0;
}

/** How far a live input has fallen behind, in frames. */
@unmanaged
export class Backlog {
  /** At the output's present sample, and when the last frame's pivot is heard. */
  frames: f64 = 0;
  atPivot: f64 = 0;
  most: f64 = 0;
  /** The last frame's pivot, from the output's present sample less the latency. */
  pivot: f64 = 0;
  /** Whether it is at its limit, and so holds the rate at 1. */
  full: bool = false;
}

/** What a node reports. It holds only doubles, so that it can be copied or posted as one array. */
@unmanaged
export class Status {
  ringFill: f64 = 0;
  overruns: f64 = 0;
  underruns: f64 = 0;
  badSamples: f64 = 0;
  updatedShare: f64 = 0;
  inconsistency: f64 = 0;
  /** The backlog of a live engine, or the position of a player, in seconds. */
  time: f64 = 0;
  /** 0 if the input has no pitch. */
  inputHz: f64 = 0;
}
