import { UNSET_FRACTION } from '../../runtime/fraction.js';
import { valueAt, type Controls } from '../controls.js';
import type { Placement, Source } from './source.js';

/** A source that moves at `rate` by itself, and that a `Transport` can start and stop. */
export abstract class PlayableSource implements Source {
  /** Set while the engine warms up, when the rate stands still at one index. */
  cueing = false;

  /** The place that is being heard, in the track's samples. In a record, so that it can be passed without boxing. */
  protected readonly heard = { at: UNSET_FRACTION };
  /** From there to the last frame's pivot. */
  protected ahead = UNSET_FRACTION;
  /** The lowest rate that moves the track. */
  protected slowest = -Infinity;
  /** Whether places count from the track's end. */
  protected backwards = false;

  /** `step` is the track's samples for each output sample at rate 1. */
  constructor(
    protected readonly controls: Controls,
    protected readonly step: number,
  ) {
    this.heard.at = this.ahead = 0;
  }

  /** Whether the last sample has been heard. */
  abstract get finished(): boolean;
  /** Whether `count` more output samples can be made at the rate at `index`. */
  abstract canPlay(index: number, count: number): boolean;
  /** Gets ready for a fresh engine, which will run for `warmUp` output samples before the present place is heard. */
  abstract cue(index: number, preRoll: number, warmUp: number): void;
  /** Moves to a place in seconds, or with NaN to where playing begins at the rate at `index`. False if it cannot. */
  abstract seek(seconds: number, index: number): boolean;
  abstract report(status: Float64Array): void;
  abstract read(floats: Float32Array, at: number, stride: number, count: number): void;
  abstract skip(count: number): void;

  place(placement: Placement, index: number): void {
    placement.rate = Math.abs(Math.max(this.slowest, valueAt(this.controls.rate, index)));
    const ahead = placement.lead * placement.rate * this.step;
    placement.advance = ahead - this.ahead;
    this.ahead = ahead;
  }

  /** Adds up the rate sample by sample, so that tracks with the same automation stay together whatever their hops. */
  elapse(index: number, count: number): void {
    const { rate } = this.controls;
    let moved = 0;
    if (rate.length === 1 || this.cueing) moved = count * Math.max(this.slowest, valueAt(rate, index));
    else for (let i = index; i < index + count; i++) moved += Math.max(this.slowest, rate[i]);
    moved *= this.backwards ? -this.step : this.step;
    this.heard.at += moved;
    this.ahead -= moved;
  }
}
