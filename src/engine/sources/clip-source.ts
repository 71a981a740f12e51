import { TIME } from '../../runtime/status.js';
import { valueAt, type Controls } from '../controls.js';
import { ClipReader, type Loop } from './clip-reader.js';
import { PlayableSource } from './playable-source.js';
import { PLENTY, type Placement } from './source.js';

/** Plays a clip in either direction, with or without a loop. */
export class ClipSource extends PlayableSource {
  private readonly clip: ClipReader;
  private loop: Loop | null = null;
  private preRoll = 0;
  /** Whether what the engine has read ahead is no longer what comes next. */
  private stale = true;

  constructor(
    channels: readonly Float32Array[],
    private readonly sampleRate: number,
    controls: Controls,
    step: number,
  ) {
    super(controls, step);
    this.clip = new ClipReader(channels, sampleRate);
  }

  get finished(): boolean {
    return !this.clip.loops && this.heard.at >= this.clip.length;
  }

  setLoop(loop: Loop | null): void {
    this.loop = loop;
    this.orient();
  }

  canPlay(): boolean {
    return true;
  }

  seek(seconds: number, index: number): boolean {
    this.face(index);
    const place = Math.round(seconds * this.sampleRate);
    this.heard.at = Number.isNaN(place) ? 0 : this.backwards ? this.clip.length - place : place;
    this.orient();
    return true;
  }

  cue(index: number, preRoll: number, warmUp: number): void {
    this.face(index);
    this.heard.at -= warmUp * Math.abs(valueAt(this.controls.rate, index)) * this.step;
    this.preRoll = preRoll;
    this.stale = true;
  }

  report(status: Float64Array): void {
    const { length } = this.clip;
    const at = Math.max(0, Math.min(length, this.heard.at));
    status[TIME] = (this.backwards ? length - at : at) / this.sampleRate;
  }

  override place(placement: Placement, index: number): void {
    this.face(index);
    super.place(placement, index);
    placement.available = PLENTY;
    if (!this.stale) return;
    const pivot = this.heard.at + this.ahead;
    const whole = Math.floor(pivot + 1e-6);
    this.clip.moveTo((whole - this.preRoll) | 0);
    placement.advance = pivot - whole;
    placement.cut = true;
    this.stale = false;
  }

  read(floats: Float32Array, at: number, stride: number, count: number): void {
    this.clip.read(floats, at, stride, count);
  }

  skip(count: number): void {
    this.clip.skip(count);
  }

  override elapse(index: number, count: number): void {
    super.elapse(index, count);
    this.clip.wrap(this.heard);
  }

  /** Turns round if the rate has changed its sign. */
  private face(index: number): void {
    const rate = valueAt(this.controls.rate, index);
    if (rate === 0 || rate < 0 === this.backwards) return;
    this.backwards = rate < 0;
    this.heard.at = this.clip.length - this.heard.at;
    this.orient();
  }

  private orient(): void {
    this.clip.orient(this.backwards, this.loop);
    this.clip.wrap(this.heard);
    this.stale = true;
  }
}
