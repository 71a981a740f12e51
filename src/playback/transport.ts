import { paramsOn } from '../engine/controls.js';
import type { Params } from '../engine/core.js';
import { PLENTY, SPAN } from '../generated/boundary.js';
import { CueQueue, type Cue, type QueuedCue } from './cues.js';
import type { Deck } from './deck.js';
import { Fader } from './fader.js';
import type { Track } from './track.js';

type State =
  /** Silent. A start without an offset goes back to the beginning. */
  | 'stopped'
  /** Silent, and it keeps its place. */
  | 'paused'
  /** Started, and silent until the track has enough to play. */
  | 'waiting'
  | 'playing'
  /** Falling to silence, after which it is paused. */
  | 'releasing'
  /** Past the track's last sample or a start's duration, and dying away. */
  | 'ending'
  /** A stream that has played its last sample. Nothing starts it again. */
  | 'finished';

/** A duration and the start that follows it are rounded apart, so they may miss each other by this many frames. */
const JOIN_SLACK = 2;

/** A player's transport: starts, stops and fades a track at exact frames. */
export class Transport {
  /** The output frame at which the next block begins. */
  now = 0;
  /** Goes up by one after a track's last sample, after a start's duration, and after a stop. */
  endings = 0;
  #state: State = 'stopped';
  /** While it is releasing or ending, the frame at which the sound is gone. */
  #haltAt: number | null = null;
  /** The frame after the last that sounded. */
  #soundedUntil = -1;
  /** Frames until the track's last sample has been heard, and until it must be silent, if that comes sooner. */
  #untilEnd = PLENTY;
  #untilSpent = PLENTY;
  readonly #queue: CueQueue;
  readonly #fader: Fader;
  readonly #paramNames = paramsOn('player');

  constructor(
    private readonly deck: Deck,
    private readonly track: Track,
  ) {
    this.#queue = new CueQueue(deck.plan.sampleRate, deck.outputRate);
    this.#fader = new Fader(deck);
  }

  /** The first frame at which it could obey a cue: after the urgent cues before it, and once the sound can have faded. */
  earliestFor({ action }: Cue): number {
    return Math.max(this.#queue.settledAt, this.now + (this.#sounds && action !== 'loop' ? this.#fader.cut : 0));
  }

  /** Between blocks. A cue that is due before `earliest` is obeyed then. */
  schedule(cue: Cue, earliest: number): void {
    this.#queue.add(cue, earliest, (cue.loop && this.track.mend?.(cue.loop)) ?? null);
  }

  /** If nothing can sound or change in the next `count` frames, lets them pass and returns true. */
  rests(count: number): boolean {
    const wanted = this.#state === 'waiting';
    if (this.#sounds || this.#untilCue < count || !(this.track.rests?.(count, wanted) ?? !wanted)) return false;
    this.now += count;
    return true;
  }

  process(output: Float32Array[], params: Params): void {
    const { core, panel } = this.deck;
    const { length } = output[0];
    for (let at = 0; at < length; at += SPAN) {
      const count = Math.min(SPAN, length - at);
      core.loadParams(this.#paramNames, params, at, count);
      panel.head.span = count;
      for (let index = 0; index < count;) index = this.#advance(index, count);
      core.take(output, at, count);
    }
  }

  /** Brings the core's status and the deck's trail up to date. */
  report(): void {
    const { core, kernels, panel } = this.deck;
    const { waiting } = this.#queue;
    core.report();
    if (!this.#sounds) kernels.note(panel.address, this.now, 0);
    kernels.report(panel.address, this.now);
    if (!this.#sounds) core.port.status.inputHz = 0;
    // A move that only waits for the fade counts as done, so that the position is right once the command is answered.
    for (let i = 0; i < waiting.length && waiting[i].frame <= this.#queue.settledAt; i++) {
      const { offset } = waiting[i];
      if (offset !== null) core.port.status.time = offset;
    }
  }

  get #sounds(): boolean {
    const state = this.#state;
    return state === 'playing' || state === 'releasing' || state === 'ending';
  }

  get #untilCue(): number {
    const { waiting } = this.#queue;
    return waiting.length > 0 ? Math.min(PLENTY, waiting[0].frame - this.now) : PLENTY;
  }

  get #untilHalt(): number {
    return this.#haltAt === null ? PLENTY : this.#haltAt - this.now;
  }

  /** Runs from frame `from` of the span until something happens, or to `end`. Returns how far it came. */
  #advance(from: number, end: number): number {
    const { track, deck } = this;
    // A cue on the frame after the last must find the track ended.
    this.#watchEnd(from);
    if (this.#untilHalt <= 0 || (this.#state === 'ending' && track.followsOn)) this.#halt();
    while (this.#untilCue <= 0) this.#obey(this.#queue.waiting.shift() as QueuedCue);
    track.watch?.(this.#sounds);
    if (this.#state === 'waiting' && track.canPlay()) this.#begin(from);
    this.#watchEnd(from);
    deck.kernels.note(deck.panel.address, this.now, this.#sounds ? 1 : 0);

    let count = Math.min(end - from, this.#untilHalt, this.#untilCue) | 0;
    if (this.#sounds) {
      count = Math.min(count, this.#untilEnd || count, this.#untilSpent || count);
      this.#play(from, from + count);
    } else {
      deck.core.silence(from, from + count);
      track.idle?.(count);
    }
    this.now += count;
    return from + count;
  }

  #enter(state: State, haltAt: number | null = null): void {
    this.#state = state;
    this.#haltAt = haltAt;
  }

  /** Whether a cue cuts off what is sounding. A start without an offset does not, nor does a release with a fade of its own. */
  #interrupts(cue: QueuedCue): boolean {
    if (cue.action === 'start') return cue.place !== null || this.#state === 'ending';
    if (cue.action === 'release') return this.#state === 'playing' && cue.fadeOut <= this.#fader.cut;
    return cue.action !== 'loop';
  }

  #obey(cue: QueuedCue): void {
    const { action } = cue;
    if (action === 'loop') return this.track.setLoop?.(cue.loop);
    if (this.#sounds && !this.#interrupts(cue)) {
      if (action === 'release') this.#release(cue.fadeOut);
      else if (cue.length !== null) this.track.allow?.(cue.length);
      return;
    }
    // A seek from the last moment of a track plays on; anything else lets it end first.
    if (this.#state === 'ending' && action !== 'seek') this.#halt();
    if (this.#state === 'finished') return;
    if (action === 'stop') this.#stop(cue.withdrew);
    else if (action === 'start' || action === 'seek') this.#move(cue);
    else if (this.#state !== 'stopped') this.#enter('paused');
  }

  #move(cue: QueuedCue): void {
    const { track } = this;
    const { place } = cue;
    const state = this.#state;
    const plays = cue.action === 'start' || state === 'waiting' || state === 'playing' || state === 'ending';
    const playsOn = plays && cue.joins && this.#soundedUntil === this.now;
    const afresh = state === 'stopped' || place !== null;
    if (playsOn && place !== null) track.slideTo?.(place);
    else if (afresh) track.moveTo?.(place);
    this.#enter(playsOn ? 'playing' : plays ? 'waiting' : 'paused');
    if (cue.action !== 'start') return;
    // Going on after a pause also goes on with the duration.
    if (afresh || cue.length !== null) track.allow?.(cue.length);
    this.#fader.start(cue.fadeIn, cue.fadeOut);
  }

  #release(frames: number): void {
    if (this.#state !== 'playing') return;
    this.#fader.release(frames);
    this.#enter('releasing', this.now + frames);
  }

  #stop(withdrew: boolean): void {
    if (withdrew || this.#state !== 'stopped') this.endings++;
    this.#enter('stopped');
    this.track.allow?.(null);
  }

  #begin(index: number): void {
    const { track } = this;
    const whole = track.begin(index);
    track.look(index);
    this.#fader.open(whole, track.framesAllowed < track.framesToEnd ? track.framesAllowed : PLENTY);
    this.#enter('playing');
  }

  #watchEnd(index: number): void {
    const { track } = this;
    track.look(index);
    if (!this.#sounds) return;
    this.#untilEnd = track.framesToEnd;
    this.#untilSpent = track.framesAllowed < this.#untilEnd ? track.framesAllowed : PLENTY;
    if (this.#untilSpent > 0 && this.#untilEnd > 0) return;
    // What the engine smears past a track's last sample may ring out. A duration has faded already, unless the rate has leapt.
    const rest = this.#untilSpent > 0 ? this.#fader.cut : this.#fader.height;
    this.#enter('ending', this.now + Math.min(this.#untilHalt, rest));
  }

  /** The sound is gone, after a release or an ending. */
  #halt(): void {
    if (this.#state === 'releasing') return this.#enter('paused');
    const next = this.track.finish();
    if (next === 'more') return this.#enter('waiting');
    this.#stop(false);
    if (next === 'never') this.#enter('finished');
  }

  #play(from: number, to: number): void {
    const { waiting } = this.#queue;
    const reach = Math.min(this.#untilHalt + 1, SPAN + this.#fader.cut + JOIN_SLACK);
    let untilCut = this.#untilHalt;
    let untilSpent = this.#untilSpent;
    for (let i = 0; i < waiting.length && waiting[i].frame - this.now < Math.min(untilCut + 1, reach); i++) {
      const until = (waiting[i].frame - this.now) | 0;
      if (!this.#interrupts(waiting[i])) continue;
      const last = this.#lastOnFrameOf(i);
      // A seek does not undo a pause or a stop on its frame, as a start does.
      if ((last !== waiting[i] && last.action !== 'start') || !this.#joins(last, until)) untilCut = until;
      else if (last.action === 'start' && until <= untilSpent + JOIN_SLACK) untilSpent = PLENTY;
    }
    this.deck.core.render(from, to);
    this.#fader.run(from, to, untilCut | 0, untilSpent, Math.min(this.#untilEnd, this.#untilSpent));
    this.#soundedUntil = this.now + to - from;
  }

  #lastOnFrameOf(index: number): QueuedCue {
    const { waiting } = this.#queue;
    while (index + 1 < waiting.length && waiting[index + 1].frame === waiting[index].frame) index++;
    return waiting[index];
  }

  /** Once the fade for a cue would have begun, the choice stands, so that a change of rate cannot bring a cut with no fade. */
  #joins(cue: QueuedCue, until: number): boolean {
    if (this.#state === 'releasing') return (cue.joins = false);
    const settled = cue.joins && until <= this.#fader.cut;
    if (!settled && cue.place !== null && cue.fadeIn === 0) cue.joins = this.track.reaches?.(until, cue.place) ?? false;
    return cue.joins;
  }
}
