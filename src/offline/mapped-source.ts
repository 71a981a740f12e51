import type { Core } from '../engine/core.js';
import type { CueableSource } from '../engine/source.js';
import type { Port } from '../generated/boundary.js';
import type { Timeline } from '../playback/maps/time-map.js';
import type { Samples } from '../runtime/samples.js';
import type { FrameQueue } from './frame-queue.js';

/** Reads a queue along a timeline. Places are worked out afresh from the output's, so no error adds up over hours. */
export class MappedSource implements CueableSource {
  /** The output frame that is made next. It is below 0 while the engine warms up. */
  now = 0;
  /** The source frame that is read next. */
  cursor = 0;
  private pivot = NaN;
  private readonly port: Port;

  /** `bends` gives the semitones of a pitch map, at a place in the queue and at their lowest. */
  constructor(
    core: Core,
    private readonly queue: FrameQueue,
    private readonly timeline: Timeline,
    private readonly bends: { at(place: number): number; lowest: number } | null,
  ) {
    core.source = this;
    this.port = core.port;
    Object.assign(this.port.placement, { bends: bends !== null, lowestBend: bends?.lowest ?? 0 });
  }

  cue(warmUp: number): void {
    this.now = -warmUp;
  }

  hear(): void {
    const { placement } = this.port;
    const output = this.now + placement.lead;
    placement.rate = this.timeline.rateAt(output);
    placement.bend = this.bends?.at(this.timeline.sourceAt(output)) ?? 0;
  }

  place(): void {
    const { timeline, now } = this;
    const { placement, preRoll, controls } = this.port;
    const { lead } = placement;
    const tape = !controls.preservePitch;
    const pivot = tape ? timeline.sourceAt(now) + lead * placement.rate : timeline.sourceAt(now + lead);
    if (Number.isNaN(this.pivot)) {
      this.pivot = Math.floor(pivot + 1e-6);
      this.cursor = this.pivot - preRoll;
      placement.cut = true;
    }
    // A timeline knows its changes of rate ahead, so it never swerves.
    if (!tape) placement.rate = timeline.rateAt(now + lead);
    placement.advance = pivot - this.pivot;
    // It stays on through later legs at rate 1, where the engine would else bend the pitch to become an exact copy again.
    placement.warped = !tape && (placement.warped || pivot + preRoll > timeline.firstBend);
    this.pivot = pivot;
  }

  warp(): void {
    const { placement } = this.port;
    placement.distance = this.timeline.outputAt(this.pivot + placement.distance) - this.timeline.outputAt(this.pivot);
  }

  read(to: Samples, at: number, stride: number, count: number): void {
    this.queue.copy(this.cursor, to.floats, at, stride, count);
    this.cursor += count;
  }

  skip(count: number): void {
    this.cursor += count;
  }

  elapse(_index: number, count: number): void {
    this.now += count;
  }
}
