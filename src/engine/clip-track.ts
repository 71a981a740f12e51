import { Clip, type Loop } from './clip.js';
import { PLENTY, valueAt, type Aim, type Controls } from './source.js';
import { TIME } from './status.js';
import { Track } from './track.js';

/** Plays a clip in either direction, with or without a loop. */
export class ClipTrack extends Track {
  private readonly clip: Clip;
  private loop: Loop | null = null;
  private runway = 0;
  /** Whether what the engine has read ahead is no longer what comes next. */
  private stale = true;

  constructor(
    channels: readonly Float32Array[],
    private readonly sampleRate: number,
    controls: Controls,
    step: number,
  ) {
    super(controls, step);
    this.clip = new Clip(channels, sampleRate);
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

  cue(index: number, runway: number, warmUp: number): void {
    this.face(index);
    this.heard.at -= warmUp * Math.abs(valueAt(this.controls.rate, index)) * this.step;
    this.runway = runway;
    this.stale = true;
  }

  report(status: Float64Array): void {
    const { length } = this.clip;
    const at = Math.max(0, Math.min(length, this.heard.at));
    status[TIME] = (this.backwards ? length - at : at) / this.sampleRate;
  }

  override aim(aim: Aim, index: number): void {
    this.face(index);
    super.aim(aim, index);
    aim.available = PLENTY;
    if (!this.stale) return;
    const pivot = this.heard.at + this.ahead;
    const whole = Math.floor(pivot + 1e-6);
    this.clip.moveTo((whole - this.runway) | 0);
    aim.advance = pivot - whole;
    aim.cut = true;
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
