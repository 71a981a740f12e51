import type { Design } from './design.js';
import type { FrameRing } from './frame-ring.js';
import { REACH } from './interpolator.js';
import { MAX_IN_STEP, SPAN } from './memory.js';
import { RANGES } from './options.js';
import { PaddedReader } from './padded-reader.js';
import { REFILL_SECONDS } from './playback.js';
import { PLENTY, valueAt, type Aim, type Controls } from './source.js';
import { RING_FILL, TIME } from './status.js';
import { Track } from './track.js';

/** How far past a frame's pivot the engine reads, in source samples. */
function readAhead(design: Design): number {
  return Math.ceil(MAX_IN_STEP * design.future) + REACH;
}

/** The least that a ring must hold for a stream to get going at any rate. */
export function streamReserve(design: Design, outputRate: number): number {
  const seconds = (3 * design.latencyFrames) / design.sampleRate + SPAN / outputRate + 2 * REFILL_SECONDS;
  return readAhead(design) + Math.ceil(RANGES.rate[1] * seconds * design.sampleRate);
}

/** Plays what another thread writes into a ring, once and forwards. */
export class StreamTrack extends Track {
  private readonly reader: PaddedReader;

  /** `ended[0]` becomes 1 after the writer's last frame. */
  constructor(
    private readonly ring: FrameRing,
    private readonly ended: Int32Array,
    private readonly design: Design,
    controls: Controls,
    step: number,
  ) {
    super(controls, step);
    this.reader = new PaddedReader(ring);
    this.slowest = 0;
  }

  get finished(): boolean {
    return this.complete && this.heard.at >= this.reader.taken + this.ring.readable;
  }

  private get complete(): boolean {
    return Atomics.load(this.ended, 0) === 1;
  }

  canPlay(index: number, count: number): boolean {
    const needed = count * Math.max(0, valueAt(this.controls.rate, index)) * this.step + readAhead(this.design);
    return this.complete || this.reader.taken + this.ring.readable - this.heard.at >= needed;
  }

  seek(): boolean {
    return false;
  }

  cue(index: number, runway: number, warmUp: number): void {
    const early = warmUp * Math.max(0, valueAt(this.controls.rate, index)) * this.step;
    this.reader.padding = (runway + Math.ceil(early)) | 0;
    this.heard.at = -early;
    this.ahead = early - Math.ceil(early);
  }

  report(status: Float64Array): void {
    const { readable } = this.ring;
    status[RING_FILL] = readable;
    status[TIME] = Math.max(0, Math.min(this.heard.at, this.reader.taken + readable)) / this.design.sampleRate;
  }

  override aim(aim: Aim, index: number): void {
    super.aim(aim, index);
    aim.available = this.complete ? PLENTY : this.reader.available;
  }

  read(floats: Float32Array, at: number, stride: number, count: number): void {
    this.reader.read(floats, at, stride, count);
  }

  skip(count: number): void {
    this.reader.skip(count);
  }
}
