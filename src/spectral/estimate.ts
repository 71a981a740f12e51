// The seam between `reconstruct` and the transforms that iterate in their own memory. None of it is public.
import type { Threshold } from '../lws/threshold.js';
import type { Coefficients, Magnitudes, Transform } from './transform.js';

/** Work that yields wherever it may be interrupted, every few milliseconds at most. */
export type Steps<Result = void> = Generator<undefined, Result, undefined>;

/** Cells with the wanted magnitudes, whose phases improve pass by pass. */
export interface Estimate {
  /** Set-up that is too long for one step. It runs first. */
  prepare?(): Steps;
  /** ‖analyze(synthesize(H)) − H‖² / ‖H‖² of the present cells H. */
  measure(): Steps<number>;
  /** One pass. Griffin-Lim's always follows one `measure`, so it can use that projection. */
  improve(): Steps;
  /** synthesize(H), in an array of its own. It follows a `measure`, and is the last call. */
  signal(): Float32Array;
}

/** What is to be solved. It has been checked, not every magnitude is zero, and the arrays must not be changed. */
export interface Problem {
  magnitudes: Required<Magnitudes>;
  /** The largest magnitude. */
  peak: number;
  /** The first cells, which have those magnitudes already. Without it every phase starts at zero. */
  start?: Coefficients;
  /** Work that fills in `start`, and must run before it is read. */
  fillStart?: Steps;
}

export interface LwsSettings {
  order: number;
  update: 'modified' | 'plain';
  scheme: 'on-the-fly' | 'stepwise';
  relaxation: number;
  threshold: Threshold;
}

export interface Internals {
  /**
   * Each pass gives the cells the phases of C + momentum·(C − the C of the pass before), where C is their projection
   * (Perraudin, Balazs and Søndergaard, 2013). The first pass has no momentum. With 0 this is plain Griffin-Lim.
   */
  griffinLim?(problem: Problem, momentum: number): Estimate;
  /** Griffin-Lim that keeps each phase within `range` radians of where it started. */
  constrained?(problem: Problem, range: number): Estimate;
  /** The default start, where that is not 'zero'. */
  phase?: 'gradient' | 'random';
  /** Fills `cells` with these magnitudes, and phases integrated from their slopes. */
  integratePhase?(rows: Float32Array[], cells: Coefficients): Steps;
  lws?: {
    create(problem: Problem, settings: LwsSettings): Estimate;
    /** Refuses a transform whose frames overlap too much. */
    check(): void;
    /** Whether it is the default method. */
    preferred: boolean;
    order: number;
    relaxation: number;
  };
  /** ‖analyze(synthesize(H)) − H‖² / ‖H‖², truncated if there is an order. `peak` is the largest part, and not 0. */
  inconsistency?(coefficients: Coefficients, peak: number, order?: number): number;
  /** The length of the signal, for magnitudes that come without one and have `count` cells in their first row. */
  lengthOf?(count: number): number;
  /** Whether rows of `count` cells will do for this length, although `bands` gives another count. */
  accepts?(count: number, length: number): boolean;
}

/** A transform enters itself here when it is made. One that does not is driven through `analyze` and `synthesize`. */
export const internals = new WeakMap<Transform, Internals>();
