import type { SampleRing } from '../runtime/sample-ring.js';
import type { Samples } from '../runtime/samples.js';

/** Reads a ring as an endless stream: silence first, then what was written, then silence wherever it runs dry. */
export class PaddedReader {
  /** The silence still to come before the first frame. */
  padding = 0;
  /** Reads that went past what was written, and the frames by which they did. */
  shortReads = 0;
  overread = 0;
  /** How far into the ring the scout has read. Below 0 it has been overtaken. */
  #scouted = 0;

  constructor(protected readonly ring: SampleRing) {}

  get available(): number {
    return this.padding + this.ring.readable;
  }

  read(to: Samples, at: number, stride: number, count: number): void {
    const silent = Math.min(count, this.padding);
    const queued = this.#claim(count);
    for (let c = 0; queued < count && c < this.ring.channels; c++)
      to.floats.fill(0, at + c * stride, at + c * stride + count);
    this.ring.read(to, at + silent, stride, queued);
  }

  skip(count: number): void {
    this.ring.skip(this.#claim(count));
  }

  /** Puts the scout, which reads ahead and takes nothing, at the ring's first frame. */
  recallScout(): void {
    this.#scouted = 0;
  }

  /** Reads up to `count` frames from the scout's place, but not the ring's last `held`. Returns how many it read. */
  scout(to: Samples, at: number, stride: number, count: number, held: number): number {
    const there = Math.min(count, this.ring.readable - held - this.#scouted);
    if (this.#scouted < 0 || there <= 0) return 0;
    this.ring.peek(this.#scouted, to, at, stride, there);
    this.#scouted += there;
    return there;
  }

  /** Returns how many of the `wanted` frames the ring gives, and counts them as taken. */
  protected take(wanted: number): number {
    return Math.min(wanted, this.ring.readable);
  }

  /** Returns how many of the next `count` frames come from the ring. */
  #claim(count: number): number {
    const wanted = Math.max(0, count - this.padding);
    const queued = this.take(wanted);
    if (queued < wanted) this.shortReads++;
    this.overread += wanted - queued;
    this.padding -= count - wanted;
    this.#scouted = Math.max(-1, this.#scouted - queued);
    return queued;
  }
}
