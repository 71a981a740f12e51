import { MARKS } from './boundary';

/** A new mark is made when the last one's line is this many seconds off, or will be in SOON seconds. */
const MOST_ERROR = 0.0005;
const SOON = 0.01;

/** A player's recent positions, as straight lines in a circle of marks. src/nodes/player/heard.ts reads them. */
@unmanaged
export class Trail {
  private newest: i32 = 0;

  constructor(
    private readonly doubles: usize,
    private readonly outputRate: f64,
  ) {}

  /** Says how far the player has come. */
  reach(frame: f64): void {
    store<f64>(this.doubles, frame);
  }

  /** Says that the player is at `position` on a frame, and gains `slope` seconds with each. */
  note(frame: f64, position: f64, slope: f64): void {
    const last = this.mark(this.newest),
      lastFrame = load<f64>(last),
      lastSlope = load<f64>(last, 16),
      error = position - load<f64>(last, 8) - (frame - lastFrame) * lastSlope,
      stops = slope == 0 && (lastSlope != 0 || error != 0);
    if (!stops && abs(error) + abs(slope - lastSlope) * SOON * this.outputRate < MOST_ERROR) return;
    if (frame > lastFrame) this.newest = (this.newest + 1) % MARKS;
    const mark = this.mark(this.newest);
    // The frame goes first: until it is heard, the other thread reads no more of this mark.
    store<f64>(mark, max(frame, lastFrame));
    store<f64>(mark, position + max(0, lastFrame - frame) * slope, 8);
    store<f64>(mark, slope, 16);
  }

  private mark(index: i32): usize {
    return this.doubles + 8 + 24 * usize(index);
  }
}
