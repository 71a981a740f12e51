import { clamp } from '../../math';
import { bytes } from '../../vector';
import { Plan } from '../boundary';
import { read, skip } from '../host';
import { Floats } from '../memory';
import { MAX_IN_STEP, SETTLED_OUT_STEP } from './step-bounds';

/** Reads the source. If that can be read only once, it keeps the frames that were read last, so that a retake can go back. */
@unmanaged
export class Rewinder {
  /** How far it has gone back from the source's own place. */
  behind: i32 = 0;
  /** A circle of `length` for each channel. A source that can go back by itself needs none. */
  private readonly circles: Floats;
  private readonly length: i32;
  /** Where the next frame goes, and how many before it are kept. Before those there is silence. */
  private end: i32 = 0;
  private kept: i32 = 0;

  constructor(private readonly plan: Plan) {
    const ahead = SETTLED_OUT_STEP * max(plan.lead, plan.unfinished * plan.hop) + plan.peek,
      needed = plan.oneWayRate * ahead + 2 * MAX_IN_STEP * (plan.hop + plan.readPast + plan.readFuture),
      length = plan.oneWayRate > 0 ? i32(ceil(needed)) : 0;
    this.length = length;
    this.circles = new Floats(plan.channels * length);
  }

  reset(): void {
    this.behind = this.kept = 0;
  }

  /** Writes the next `count` samples of the first channel to the address `to`, and each other's `apart` bytes further on. */
  read(to: usize, apart: usize, count: i32): void {
    const length = this.length;
    if (length == 0) return read(i32(to >> 2), i32(apart >> 2), count);
    this.fetch(count);
    const silent = clamp(this.behind - this.kept, 0, count),
      first = (this.end - min(this.behind, this.kept) + length) % length,
      beforeSeam = min(count - silent, length - first),
      afterSeam = count - silent - beforeSeam;
    for (let c = 0; c < this.plan.channels; c++, to += apart) {
      memory.fill(to, 0, bytes(silent));
      memory.copy(to + bytes(silent), this.circles.at(c * length + first, beforeSeam), bytes(beforeSeam));
      memory.copy(to + bytes(silent + beforeSeam), this.circles.at(c * length, afterSeam), bytes(afterSeam));
    }
    this.behind -= count;
  }

  skip(count: i32): void {
    if (this.length == 0) return skip(count);
    this.fetch(count);
    this.behind -= count;
  }

  /** Drops the last `count` frames that it took, so that the source gives them again. */
  forget(count: i32): void {
    if (count == 0) return;
    this.end = (this.end + this.length - (count % this.length)) % this.length;
    this.kept = max(0, this.kept - count);
    this.behind -= count;
  }

  /** Takes from the source what is missing of the next `count` frames. */
  private fetch(count: i32): void {
    const length = this.length,
      missing = count - this.behind;
    if (missing <= 0) return;
    const taken = min(missing, length),
      beforeSeam = min(taken, length - this.end);
    if (missing > taken) skip(missing - taken);
    read(i32(this.circles.at(this.end, beforeSeam) >> 2), length, beforeSeam);
    if (taken > beforeSeam) read(i32(this.circles.address >> 2), length, taken - beforeSeam);
    this.end = (this.end + taken) % length;
    this.kept = min(length, this.kept + taken);
    this.behind = count;
  }
}
