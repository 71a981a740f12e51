import type { SampleRing } from '../../runtime/sample-ring.js';
import type { Samples } from '../../runtime/samples.js';
import { PaddedReader } from '../../engine/padded-reader.js';

const NO_FLUSH = -0.5;

/**
 * Reads a stream in runs. A run is played without a break, and is closed when the engine wants a frame that is not
 * there yet, or the first frame after a flush. From then on the engine reads silence, and what is written meanwhile
 * waits for the next run, unless the run is extended in time. Places count from the stream's first frame, or from the last `clear`.
 */
export class StreamReader extends PaddedReader {
  /** Frames taken from the ring so far. */
  taken = 0;
  /** The value of `taken` from which there is only silence. */
  limit = Infinity;
  /** The frames that must be there for a run to begin, or to go on past a flush. */
  enough = 0;
  /** The place of the last flush, until the reader has left it behind. */
  private flushedAt = NO_FLUSH;
  private closedByFlush = false;

  /** `ended[0]` becomes 1 after the writer's last frame. */
  constructor(
    ring: SampleRing,
    private readonly ended: Int32Array,
  ) {
    super(ring);
  }

  /** Whether the present run's end is known. It is at `limit`. */
  get closed(): boolean {
    return this.limit < Infinity;
  }

  /** Whether the writer meant the run to end where it does. */
  get closedOnPurpose(): boolean {
    return this.closedByFlush || (this.ended[0] === 1 && this.taken + this.ring.readable === this.limit);
  }

  /** Whether the writer has asked for what is in the ring to be played, however little it is. */
  get urgent(): boolean {
    return this.ended[0] === 1 || this.flushedAt > this.taken;
  }

  /** Whether nothing more is expected after what is in the ring. */
  get complete(): boolean {
    return this.ended[0] === 1 || this.flushedAt === this.taken + this.ring.readable;
  }

  /** Marks a flush after all that is in the ring. */
  flush(): void {
    this.flushedAt = this.taken + this.ring.readable;
    this.closedByFlush ||= this.flushedAt === this.limit;
  }

  /** Call when the ring has been emptied. It closes the run. */
  clear(): void {
    this.taken = this.limit = 0;
    this.flushedAt = NO_FLUSH;
    this.closedByFlush = false;
  }

  /** Gets ready for the next run. Returns whether the last one played all that has been flushed. */
  reopen(): boolean {
    const drained = this.closedByFlush && this.flushedAt <= this.limit;
    this.extend();
    return drained;
  }

  /** Whether the run was closed by a flush, and what has been written since is enough to play. */
  get hasSequel(): boolean {
    const beyond = this.taken + this.ring.readable - this.limit;
    return (
      this.closedByFlush && beyond > 0 && (beyond >= this.enough || this.flushedAt > this.limit || this.ended[0] === 1)
    );
  }

  /** Lets the run go on past its end. Returns how much silence has been read in place of what now follows. */
  extend(): number {
    const { overread } = this;
    if (this.flushedAt <= this.limit) this.flushedAt = NO_FLUSH;
    this.limit = Infinity;
    this.closedByFlush = false;
    this.overread = 0;
    return overread;
  }

  /** Closes the run unless it can go on for `count` more frames of the ring. */
  demand(count: number): void {
    if (this.closed) return;
    const { readable } = this.ring;
    const untilFlush = this.flushedAt - this.taken;
    if (untilFlush >= 0 && count > untilFlush) {
      const beyond = readable - untilFlush;
      this.closedByFlush = beyond < (this.ended[0] === 1 ? 1 : this.enough);
      if (this.closedByFlush) this.limit = this.flushedAt;
      else this.flushedAt = NO_FLUSH;
    }
    if (!this.closedByFlush && count > readable) this.limit = this.taken + readable;
  }

  override read(to: Samples, at: number, stride: number, count: number): void {
    this.demand(count - this.padding);
    super.read(to, at, stride, count);
  }

  override skip(count: number): void {
    this.demand(count - this.padding);
    super.skip(count);
  }

  protected override take(wanted: number): number {
    const count = Math.min(super.take(wanted), this.limit - this.taken) | 0;
    this.taken += count;
    return count;
  }
}
