/** Under this many frames a queue does not bother to shrink. */
const SMALL = 2 ** 16;

/**
 * Holds a moving stretch of a long sound. Places count from the sound's first frame.
 * It grows and shrinks with what it holds, so it is not for the audio thread.
 */
export class FrameQueue {
  /** The place after the last frame that was added. */
  end = 0;
  private rows: Float32Array[];
  /** The place of the rows' first element, and the first place that is still wanted. */
  private origin = 0;
  private start = 0;

  constructor(channels: number) {
    this.rows = Array.from({ length: channels }, () => new Float32Array(0));
  }

  add(channels: readonly Float32Array[]): void {
    const count = channels[0].length;
    this.makeRoom(count);
    this.rows.forEach((row, c) => row.set(channels[c], this.end - this.origin));
    this.end += count;
  }

  /** Lets go of the frames before `place`. */
  dropBefore(place: number): void {
    this.start = Math.max(this.start, Math.min(this.end, place));
  }

  /** Views of the frames from `from` to `to`, which last until the next `add`. */
  view(from: number, to: number): Float32Array[] {
    return this.rows.map((row) => row.subarray(from - this.origin, to - this.origin));
  }

  /** Copies `count` frames from `place` on, channel c to `at + c * stride`. Outside the sound there is silence. */
  copy(place: number, floats: Float32Array, at: number, stride: number, count: number): void {
    const from = Math.max(0, place);
    const to = Math.min(this.end, place + count);
    for (let c = 0; c < this.rows.length; c++, at += stride) {
      if (to - from < count) floats.fill(0, at, at + count);
      if (to > from) floats.set(this.rows[c].subarray(from - this.origin, to - this.origin), at + from - place);
    }
  }

  private makeRoom(count: number): void {
    const capacity = this.rows[0].length;
    if (this.end + count - this.origin <= capacity) return;
    const needed = this.end + count - this.start;
    const fits = capacity >= 1.5 * needed && capacity <= Math.max(SMALL, 8 * needed);
    this.rows = this.view(this.start, this.end).map((held, c) => {
      const row = fits ? this.rows[c] : new Float32Array(2 * needed - count + Math.min(count, SMALL));
      row.set(held);
      return row;
    });
    this.origin = this.start;
  }
}
