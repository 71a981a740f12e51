import { SPAN, type Backlog, type Status } from '../generated/boundary.js';
import { SampleRing, type RingStorage } from '../runtime/sample-ring.js';
import type { Samples } from '../runtime/samples.js';
import type { Core } from './core.js';
import type { Plan } from './plan/plan.js';
import { PaddedReader } from './padded-reader.js';
import { PauseSkipper, type Scoutable } from '../playback/pauses/pause-skipper.js';
import type { Source } from './source.js';

/** A live input, queued in the ring. The output is `latency` plus the backlog behind it. */
export class LiveSource implements Source, Scoutable {
  readonly #core: Core;
  readonly #backlog: Backlog;
  readonly #ring: SampleRing;
  readonly #reader: PaddedReader;
  readonly #skipper: PauseSkipper;
  /** Frames in the ring that are later than the output's present sample. A frame may not use them, whatever the block size. */
  #unplayed = 0;
  #overruns = 0;

  constructor(
    core: Core,
    private readonly plan: Plan,
    storage: RingStorage,
    maxBacklog: number,
  ) {
    core.source = this;
    this.#core = core;
    this.#backlog = core.port.backlog;
    this.#backlog.most = maxBacklog;
    this.#ring = new SampleRing(storage);
    this.#reader = new PaddedReader(this.#ring);
    this.#reader.padding = core.port.preRoll + plan.latencyFrames;
    this.#skipper = new PauseSkipper(this, plan.sampleRate, plan.channels);
  }

  write(input: readonly Float32Array[], from: number, count: number): void {
    const ring = this.#ring;
    // The ring is sized so that this cannot happen. If it does, the oldest sound gives way and is counted.
    if (ring.writable < count) {
      this.#overruns++;
      ring.skip(count);
    }
    ring.moveToStart(SPAN);
    ring.write(input, from, count);
    this.#unplayed += count;
  }

  goLive(): void {
    this.#backlog.frames = 0;
    this.#skipper.lost = true;
  }

  report(status: Status): void {
    status.ringFill = this.#ring.readable;
    status.overruns = this.#overruns;
    status.underruns = this.#reader.shortReads;
  }

  place(): void {
    const { placement } = this.#core.port;
    placement.available = this.#reader.available - this.#unplayed + 1;
    const jump = this.#skipper.follow(placement, this.#core.pauses);
    if (jump === 0) return;
    this.#backlog.frames -= jump;
    this.#backlog.pivot += jump;
  }

  placeScout(): number {
    this.#reader.recallScout();
    return Math.round(this.plan.latencyFrames + this.#unplayed - this.#ring.readable - this.#backlog.pivot) | 0;
  }

  scout(to: Samples, at: number, stride: number, count: number): number {
    return this.#reader.scout(to, at, stride, count, this.#unplayed - 1);
  }

  spare(): number {
    return Math.min(this.#backlog.frames, this.#backlog.atPivot) | 0;
  }

  read(to: Samples, at: number, stride: number, count: number): void {
    this.#reader.read(to, at, stride, count);
  }

  skip(count: number): void {
    this.#reader.skip(count);
  }

  elapse(_index: number, count: number): void {
    this.#unplayed -= count;
  }
}
