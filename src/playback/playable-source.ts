import type { Playhead } from '../generated/boundary.js';
import type { Samples } from '../runtime/samples.js';
import { FASTEST } from '../engine/controls.js';
import type { Core } from '../engine/core.js';
import type { Plan } from '../engine/plan/plan.js';
import { PauseSkipper, type Scoutable } from './pauses/pause-skipper.js';
import type { CueableSource } from '../engine/source.js';

/** A source that a `Transport` can start and stop. The core moves its playhead at `rate`. */
export abstract class PlayableSource implements CueableSource, Scoutable {
  protected readonly head: Playhead;
  protected readonly skipper: PauseSkipper;

  /** `step` is the track's samples for each output sample at rate 1. */
  constructor(
    protected readonly core: Core,
    protected readonly plan: Plan,
    protected readonly step: number,
  ) {
    core.source = this;
    this.head = core.port.playhead;
    this.head.fastest = FASTEST;
    this.skipper = new PauseSkipper(this, plan.sampleRate, plan.channels);
  }

  /** After `look`: output frames until the sound ends by itself, and until it must be cut off. At most `PLENTY`. */
  abstract get framesToEnd(): number;
  abstract get framesAllowed(): number;
  /** Whether there is enough to begin, or to go on after a pause. */
  abstract canPlay(): boolean;
  /** Moves to a place in seconds, or with null to where playing begins at the present rate. False if it cannot. */
  abstract seek(seconds: number | null): boolean;
  abstract cue(warmUp: number): void;
  abstract place(): void;
  abstract read(to: Samples, at: number, stride: number, count: number): void;
  abstract skip(count: number): void;
  abstract elapse(count: number): void;
  abstract placeScout(): number;
  abstract scout(to: Samples, at: number, stride: number, count: number): number;
  abstract spare(): number;

  /** Makes the rate at frame `index` of the span the present one. */
  look(index: number): void {
    this.core.look(index);
  }

  /** Moves a finished placement past the part of a pause that is cut, and returns how far. */
  protected skipPause(): number {
    const { placement, controls } = this.core.port;
    const jump = this.skipper.follow(placement, controls.skipPauses && !this.head.cueing && !placement.cut);
    if (jump > 0) this.head.at += jump;
    return jump;
  }
}
