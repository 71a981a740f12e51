// The seam between `reconstruct` and the transforms that iterate in their own memory. None of it is public.
import type { Threshold } from '../lws/threshold.js';
import type { Steps } from './steps.js';
import type { Coefficients, Duration, Magnitudes, Transform, Floats } from './transform.js';

/** Cells with the wanted magnitudes, whose phases improve pass by pass. */
export interface Estimate {
  /** Set-up that is too long for one step. It runs first. */
  prepare?(): Steps;
  /** ‖analyze(synthesize(H)) − H‖² / ‖H‖² of the present cells H. */
  measure(): Steps<number>;
  /** A guess at what `measure` would return, for a small part of its cost. */
  sample?(): Steps<number>;
  /** One pass. Griffin-Lim's always follows one `measure`, so it can use that projection. */
  improve(): Steps;
  /** synthesize(H), in an array of its own. It follows a `measure`. */
  signal(): Steps<Floats>;
  /** Gives back the memory. It is the last call, however the run ends. */
  release?(): void;
}

/** Checked magnitudes, and the largest of them. */
export interface Target extends Required<Magnitudes> {
  peak: number;
}

/** What is to be solved. It has been checked, not every magnitude is zero, and the arrays must not be changed. */
export interface Problem {
  magnitudes: Target;
  /** The first cells, which have those magnitudes already. With neither this nor `gradientSeed`, phases start at zero. */
  start?: Coefficients;
  /** Asks the transform to integrate the first phases from the magnitudes, with this seed for those it cannot tell. */
  gradientSeed?: number;
  /** The linear mel bands that the signal must have. The magnitudes are then only a first guess. */
  bands?: Target;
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
  /** Whether the estimates understand a `gradientSeed`. The phase gradient is then the default start. */
  gradient?: boolean;
  /** `analyze` and `synthesize` in steps. */
  analysis?(samples: Float32Array): Steps<Coefficients<Floats>>;
  synthesis?(coefficients: Coefficients): Steps<Floats>;
  lws?: {
    create(problem: Problem, settings: LwsSettings): Estimate;
    /** Refuses a transform whose frames overlap too much. */
    check(): void;
    /** Whether it is the default method. */
    preferred: boolean;
    order: number;
    relaxation: number;
  };
  mel?: {
    /** The transform under the bands, whose cells have the phases. */
    stft: Transform;
    /** Whether the values are logarithms, and so may be negative. */
    signed: boolean;
    /** The linear bands, and magnitudes of the STFT that have them. */
    expand(given: Target): Steps<Required<Pick<Problem, 'magnitudes' | 'bands'>>>;
  };
  /** ‖analyze(synthesize(H)) − H‖² / ‖H‖², truncated if there is an order. `peak` is the largest part, and not 0. */
  inconsistency?(coefficients: Coefficients & Duration, peak: number, order?: number): number;
  /** The length of the signal, for cells that come without one and have `count` of them in their first row. */
  lengthOf?(count: number): number;
  /** Whether rows of `count` cells will do for this length, although `bands` gives another count. */
  accepts?(count: number, length: number): boolean;
}

/** What a transform and a mel bank have in common. */
export type Banded = Pick<Transform, 'bands'>;

/** A transform enters itself here when it is made. One that does not is driven through `analyze` and `synthesize`. */
export const internals = new WeakMap<Banded, Internals>();
