import { REACH, SPAN } from '../../runtime/interpolator.js';
import type { SampleRing } from '../../runtime/sample-ring.js';
import { RING_FILL, TIME } from '../../runtime/status.js';
import { valueAt, type Controls } from '../controls.js';
import { RANGES } from '../plan/options.js';
import { MAX_IN_STEP, type Plan } from '../plan/plan.js';
import { PaddedReader } from './padded-reader.js';
import { PlayableSource } from './playable-source.js';
import { PLENTY, type Placement } from './source.js';
import { REFILL_SECONDS } from './transport.js';

/** How far past a frame's pivot the engine reads, in source samples. */
function readAhead(plan: Plan): number {
  return Math.ceil(MAX_IN_STEP * plan.future) + REACH;
}

/** The least that a ring must hold for a stream to get going at any rate. */
export function streamReserve(plan: Plan, outputRate: number): number {
  const seconds = (3 * plan.latencyFrames) / plan.sampleRate + SPAN / outputRate + 2 * REFILL_SECONDS;
  return readAhead(plan) + Math.ceil(RANGES.rate[1] * seconds * plan.sampleRate);
}

/** Plays what another thread writes into a ring, once and forwards. */
export class StreamSource extends PlayableSource {
  private readonly reader: PaddedReader;

  /** `ended[0]` becomes 1 after the writer's last frame. */
  constructor(
    private readonly ring: SampleRing,
    private readonly ended: Int32Array,
    private readonly plan: Plan,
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
    const needed = count * Math.max(0, valueAt(this.controls.rate, index)) * this.step + readAhead(this.plan);
    return this.complete || this.reader.taken + this.ring.readable - this.heard.at >= needed;
  }

  seek(): boolean {
    return false;
  }

  cue(index: number, preRoll: number, warmUp: number): void {
    const early = warmUp * Math.max(0, valueAt(this.controls.rate, index)) * this.step;
    this.reader.padding = (preRoll + Math.ceil(early)) | 0;
    this.heard.at = -early;
    this.ahead = early - Math.ceil(early);
  }

  report(status: Float64Array): void {
    const { readable } = this.ring;
    status[RING_FILL] = readable;
    status[TIME] = Math.max(0, Math.min(this.heard.at, this.reader.taken + readable)) / this.plan.sampleRate;
  }

  override place(placement: Placement, index: number): void {
    super.place(placement, index);
    placement.available = this.complete ? PLENTY : this.reader.available;
  }

  read(floats: Float32Array, at: number, stride: number, count: number): void {
    this.reader.read(floats, at, stride, count);
  }

  skip(count: number): void {
    this.reader.skip(count);
  }
}
