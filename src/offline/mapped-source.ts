import type { Port } from '../generated/boundary.js';
import type { Samples } from '../runtime/samples.js';
import type { Core } from '../engine/core.js';
import type { FrameQueue } from './frame-queue.js';
import type { CueableSource } from '../engine/source.js';
import type { Timeline } from '../playback/maps/time-map.js';

/** Reads a queue along a timeline. Places are worked out afresh from the output's, so no error adds up over hours. */
export class MappedSource implements CueableSource {
  /** The output frame that is made next. It is below 0 while the engine warms up. */
  now = 0;
  /** The source frame that is read next. */
  cursor = 0;
  private pivot = NaN;
  private readonly port: Port;

  constructor(
    core: Core,
    private readonly queue: FrameQueue,
    private readonly timeline: Timeline,
  ) {
    core.source = this;
    this.port = core.port;
  }

  cue(warmUp: number): void {
    this.now = -warmUp;
  }

  place(): void {
    const { placement, preRoll } = this.port;
    const output = this.now + placement.elapsed + placement.lead;
    const pivot = this.timeline.sourceAt(output);
    if (Number.isNaN(this.pivot)) {
      this.pivot = Math.floor(pivot + 1e-6);
      this.cursor = this.pivot - preRoll;
      placement.cut = true;
    }
    // A timeline knows its changes of rate ahead, so it never swerves.
    placement.rate = this.timeline.rateAt(output);
    placement.advance = pivot - this.pivot;
    // It stays on through later legs at rate 1, where the engine would else bend the pitch to become an exact copy again.
    placement.warped = pivot + preRoll > this.timeline.firstBend;
    this.pivot = pivot;
  }

  warp(distance: number): number {
    return this.timeline.outputAt(this.pivot + distance) - this.timeline.outputAt(this.pivot);
  }

  read(to: Samples, at: number, stride: number, count: number): void {
    this.queue.copy(this.cursor, to.floats, at, stride, count);
    this.cursor += count;
  }

  skip(count: number): void {
    this.cursor += count;
  }

  elapse(count: number): void {
    this.now += count;
  }
}
