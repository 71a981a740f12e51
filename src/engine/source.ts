import type { Status } from '../generated/boundary.js';
import type { Samples } from '../runtime/samples.js';

/**
 * What a core reads from. Everything is relative, so that no number grows with the hours. src/kernels/hop/host.ts says what
 * the core asks with each call.
 */
export interface Source {
  hear?(index: number): void;
  place(index: number): void;
  read(to: Samples, at: number, stride: number, count: number): void;
  /** `count` may be negative, unless the core was told that the source is one-way. */
  skip(count: number): void;
  elapse(index: number, count: number): void;
  warp?(): void;
  report?(status: Status): void;
}

/** A source that can start at any place, with no delay. */
export interface CueableSource extends Source {
  /** Gets ready for a fresh core, which will run for `warmUp` output samples before the present place is heard. */
  cue(warmUp: number): void;
}
