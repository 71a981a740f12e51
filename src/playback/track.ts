import { FASTEST } from '../engine/controls.js';
import type { CueableSource } from '../engine/source.js';
import type { Playhead } from '../generated/playback-boundary.js';
import type { Samples } from '../runtime/samples.js';
import type { MendedLoop, Loop } from './clip/loop-seam.js';
import type { Deck } from './deck.js';
import { PauseSkipper, type Scoutable } from './pauses/pause-skipper.js';

/** What a `Transport` starts and stops. Places and lengths are in the track's samples, and `frames` are the output's. */
export interface Track {
  /** After `look`: frames until the sound ends by itself, and until it must be silent. At most `PLENTY`. */
  readonly framesToEnd: number;
  readonly framesAllowed: number;
  /** Makes the rate at frame `index` of the span the present one. */
  look(index: number): void;
  /** Whether there is enough to begin, or to go on after a pause. */
  canPlay(): boolean;
  /** Gets the engine ready. Returns true if the sound begins whole, and so needs no fade. */
  begin(index: number): boolean;
  /** Called when the sound has ended. Says whether there is `more` to wait for, or it can be played `again`, or `never`. */
  finish(): 'more' | 'again' | 'never';

  // A clip has these.
  /** Moves to a place, or with null to where playing begins at the present rate. */
  moveTo?(place: number | null): void;
  /** Whether it will be at a place in so many frames, and the move to such a place that the engine plays through. */
  reaches?(frames: number, place: number): boolean;
  slideTo?(place: number): void;
  /** Allows so much of the track from now on, or with null all of it. */
  allow?(length: number | null): void;
  /** Between blocks: gets a loop ready for `setLoop`. */
  mend?(loop: Loop): MendedLoop;
  setLoop?(loop: MendedLoop | null): void;

  // A stream has these.
  /** Called after `look`, before each stretch of at most SPAN frames. */
  watch?(sounding: boolean): void;
  /** After the last sample: whether more is ready to follow at once. */
  readonly followsOn?: boolean;
  /** Says that so many frames were silent. */
  idle?(frames: number): void;
  /** While nothing sounds: if nothing can happen in so many frames, lets them pass and returns true. */
  rests?(frames: number, wanted: boolean): boolean;
}

/** What a clip and a stream have in common as the source of a core: the deck keeps their time. */
export abstract class DeckSource implements CueableSource, Scoutable {
  protected readonly head: Playhead;
  protected readonly skipper: PauseSkipper;

  constructor(protected readonly deck: Deck) {
    deck.core.source = this;
    this.head = deck.panel.head;
    this.head.fastest = FASTEST;
    this.skipper = new PauseSkipper(this, deck.plan.sampleRate, deck.plan.channels);
  }

  abstract cue(warmUp: number): void;
  abstract place(index: number): void;
  abstract read(to: Samples, at: number, stride: number, count: number): void;
  abstract skip(count: number): void;
  abstract placeScout(): number;
  abstract scout(to: Samples, at: number, stride: number, count: number): number;
  abstract spare(): number;

  look(index: number): void {
    this.deck.kernels.look(this.deck.panel.address, index);
  }

  hear(index: number): void {
    this.deck.kernels.hear(this.deck.panel.address, index);
  }

  warp(): void {
    this.deck.kernels.warp(this.deck.panel.address);
  }

  elapse(index: number, count: number): void {
    this.deck.kernels.elapse(this.deck.panel.address, index, count);
  }

  /** Moves a finished placement, and the playhead, past the part of a pause that is cut. */
  protected skipPause(): void {
    const { core, panel } = this.deck;
    const { placement } = core.port;
    const jump = this.skipper.follow(placement, this.head.early === 0 && !placement.cut && core.pauses);
    if (jump > 0) this.deck.kernels.jump(panel.address, jump);
  }
}
