import { FASTEST } from '../../engine/controls.js';
import { PLENTY } from '../../generated/boundary.js';
import type { Samples } from '../../runtime/samples.js';
import type { Deck } from '../deck.js';
import { DeckSource, type Track } from '../track.js';
import { ClipReader } from './clip-reader.js';
import { mendLoop, type Loop, type MendedLoop } from './loop-seam.js';

/** Plays a clip in either direction, with or without a loop and maps. */
export class ClipTrack extends DeckSource implements Track {
  readonly #clip: ClipReader;
  /** Reads ahead for pauses. */
  readonly #lookout: ClipReader;
  #loop: MendedLoop | null = null;
  /** How the sound would begin: from the clip's beginning, from a new place in it, or where the engine has left off. */
  #entry: 'whole' | 'cut' | 'resume' = 'whole';

  constructor(
    deck: Deck,
    private readonly channels: readonly Float32Array[],
  ) {
    super(deck);
    this.#lookout = new ClipReader(channels);
    this.#clip = new ClipReader(channels);
    this.head.length = this.head.end = this.#clip.length;
    this.head.slowest = -FASTEST;
  }

  get framesToEnd(): number {
    return this.head.untilEnd;
  }

  get framesAllowed(): number {
    return this.head.untilSpent;
  }

  canPlay(): boolean {
    return true;
  }

  begin(index: number): boolean {
    const entry = this.#entry;
    if (entry !== 'resume') this.deck.cue(this, index);
    this.#entry = 'resume';
    return entry === 'whole';
  }

  finish(): 'again' {
    return 'again';
  }

  moveTo(place: number | null): void {
    const beginning = this.head.backwards ? this.#clip.length : 0;
    this.head.at = place ?? beginning;
    this.#entry = place === null || place === beginning ? 'whole' : 'cut';
    this.deck.kernels.enterLoop(this.deck.panel.address);
  }

  reaches(frames: number, place: number): boolean {
    return this.deck.kernels.reaches(this.deck.panel.address, frames, place) !== 0;
  }

  slideTo(place: number): void {
    this.deck.kernels.slideTo(this.deck.panel.address, place);
  }

  allow(length: number | null): void {
    this.head.allowance = length ?? Infinity;
  }

  mend(loop: Loop): MendedLoop {
    const { plan, panel, outputRate } = this.deck;
    return mendLoop(this.channels, plan.sampleRate, loop, Math.round((panel.fade.cut * plan.sampleRate) / outputRate));
  }

  setLoop(loop: MendedLoop | null): void {
    const { head } = this;
    this.#loop = loop;
    head.loopStart = loop?.start ?? 0;
    head.loopEnd = loop?.end ?? 0;
    head.stale = true;
    this.deck.kernels.enterLoop(this.deck.panel.address);
  }

  cue(warmUp: number): void {
    this.head.early = warmUp;
    this.head.stale = true;
  }

  place(index: number): void {
    this.deck.kernels.place(this.deck.panel.address, index);
    if (this.head.stale) this.#readAfresh();
    this.skipPause();
  }

  read(to: Samples, at: number, stride: number, count: number): void {
    this.#clip.read(to, at, stride, count);
  }

  skip(count: number): void {
    this.#clip.skip(count);
  }

  placeScout(): number {
    this.#lookout.moveTo(Math.round(this.#played + this.head.ahead) | 0);
    return 0;
  }

  scout(to: Samples, at: number, stride: number, count: number): number {
    this.#lookout.read(to, at, stride, count);
    return count;
  }

  spare(): number {
    const { head } = this;
    return (Math.min(head.looping ? PLENTY : head.length - this.#played, head.allowance) - head.ahead) | 0;
  }

  /** The playhead as the readers count it. */
  get #played(): number {
    const { head } = this;
    return head.backwards ? head.length - head.at : head.at;
  }

  #readAfresh(): void {
    const { backwards, looping } = this.head;
    const { deck } = this;
    this.#clip.orient(backwards, looping ? this.#loop : null);
    this.#lookout.orient(backwards, looping ? this.#loop : null);
    this.#clip.moveTo(deck.kernels.cut(deck.panel.address) - deck.core.port.preRoll);
  }
}
