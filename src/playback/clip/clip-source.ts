import { PLENTY } from '../../generated/boundary.js';
import type { Samples } from '../../runtime/samples.js';
import { FASTEST } from '../../engine/controls.js';
import type { Core } from '../../engine/core.js';
import type { Plan } from '../../engine/plan/plan.js';
import { ClipReader } from './clip-reader.js';
import { mendLoop, type Loop, type MendedLoop } from './loop-seam.js';
import { PlayableSource } from '../playable-source.js';

/** Plays a clip in either direction, with or without a loop. */
export class ClipSource extends PlayableSource {
  private readonly clip: ClipReader;
  /** Reads ahead for pauses. */
  private readonly lookout: ClipReader;
  private loop: MendedLoop | null = null;
  /** Whether what the engine has read ahead is no longer what comes next. */
  private stale = true;

  constructor(
    core: Core,
    plan: Plan,
    step: number,
    private readonly channels: readonly Float32Array[],
  ) {
    super(core, plan, step);
    this.lookout = new ClipReader(channels);
    this.clip = new ClipReader(channels);
    this.head.length = this.head.end = this.clip.length;
    this.head.slowest = -FASTEST;
  }

  /** Goes up each time that the end of the loop is heard. */
  get passes(): number {
    return this.head.passes;
  }

  get framesToEnd(): number {
    return this.head.untilEnd;
  }

  get framesAllowed(): number {
    return this.head.untilSpent;
  }

  /** Between blocks: gets a loop ready for `setLoop`. */
  mend(loop: Loop): MendedLoop {
    return mendLoop(this.channels, this.plan.sampleRate, loop);
  }

  setLoop(loop: MendedLoop | null): void {
    this.loop = loop;
    this.orient();
  }

  /** Allows so many seconds of the clip from now on, or with null all of it. */
  allow(seconds: number | null): void {
    this.head.allowance = seconds === null ? Infinity : Math.round(seconds * this.plan.sampleRate);
  }

  /** Jumps as far as it would move in `frames` output frames, or back. */
  slip(frames: number): void {
    const { head } = this;
    this.face();
    const moved = frames * Math.abs(head.rate) * this.step;
    head.at += moved;
    head.allowance -= moved;
    this.orient();
  }

  canPlay(): boolean {
    return true;
  }

  seek(seconds: number | null): boolean {
    const { head } = this;
    this.face();
    const place = Math.round((seconds ?? 0) * this.plan.sampleRate);
    head.at = head.backwards && seconds !== null ? this.clip.length - place : place;
    this.orient();
    return true;
  }

  cue(warmUp: number): void {
    this.face();
    this.head.at -= warmUp * Math.abs(this.head.rate) * this.step;
    this.stale = true;
  }

  place(): void {
    this.face();
    if (this.stale) this.readAfresh();
    const jump = this.skipPause();
    if (jump > 0) this.head.allowance -= jump;
  }

  read(to: Samples, at: number, stride: number, count: number): void {
    this.clip.read(to, at, stride, count);
  }

  skip(count: number): void {
    this.clip.skip(count);
  }

  elapse(): void {
    // The playhead is all the time that a clip keeps.
  }

  placeScout(): number {
    this.lookout.moveTo(Math.round(this.head.at + this.head.ahead) | 0);
    return 0;
  }

  scout(to: Samples, at: number, stride: number, count: number): number {
    this.lookout.read(to, at, stride, count);
    return count;
  }

  spare(): number {
    const { head } = this;
    return (Math.min(PLENTY, head.end - head.at, head.allowance) - head.ahead) | 0;
  }

  private readAfresh(): void {
    const { placement, preRoll } = this.core.port;
    const pivot = this.head.at + this.head.ahead;
    const whole = Math.floor(pivot + 1e-6);
    this.clip.moveTo((whole - preRoll) | 0);
    placement.advance = pivot - whole;
    placement.cut = true;
    this.stale = false;
  }

  /** Turns round if the rate has changed its sign. */
  private face(): void {
    const { head } = this;
    if (!head.turned) return;
    head.turned = false;
    head.backwards = !head.backwards;
    head.at = this.clip.length - head.at;
    this.orient();
  }

  private orient(): void {
    const { head, clip, loop } = this;
    clip.orient(head.backwards, loop);
    this.lookout.orient(head.backwards, loop);
    head.end = loop ? Infinity : clip.length;
    head.loopEnd = loop ? clip.loopEnd : Infinity;
    head.loopLength = clip.loopLength;
    this.core.wrap();
    this.stale = true;
  }
}
