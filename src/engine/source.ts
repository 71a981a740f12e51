import type { Status } from '../generated/boundary.js';
import type { Samples } from '../runtime/samples.js';

/** What a core reads from. Everything is relative, so that no number grows with the hours. */
export interface Source {
  /** Finishes the core's `placement`, which says where the next frame belongs. */
  place(): void;
  /** Writes the next `count` samples of channel c to `at + c * stride`. */
  read(to: Samples, at: number, stride: number, count: number): void;
  /** Moves on by `count` samples. It may be negative, unless the core was told that the source is one-way. */
  skip(count: number): void;
  /** Says that `count` output samples were made. */
  elapse(count: number): void;
  /** Turns source samples from a frame's pivot into the output samples that they are to take, for a `warped` placement. */
  warp?(distance: number): number;
  report?(status: Status): void;
}

/** A source that can start at any place, with no delay. */
export interface CueableSource extends Source {
  /** Gets ready for a fresh core, which will run for `warmUp` output samples before the present place is heard. */
  cue(warmUp: number): void;
}
