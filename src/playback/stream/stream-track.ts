import { PLENTY, REACH, SPAN, type Status } from '../../generated/boundary.js';
import type { SampleRing } from '../../runtime/sample-ring.js';
import { samplesOf, type Samples } from '../../runtime/samples.js';
import { FASTEST } from '../../engine/controls.js';
import type { Plan } from '../../engine/plan/plan.js';
import type { Deck } from '../deck.js';
import { USUAL_FADE } from '../fader.js';
import { DeckSource, type Track } from '../track.js';
import { Reserve } from './reserve.js';
import { StreamReader } from './stream-reader.js';

/** A run begins when this much more is there than a fade takes and the engine reads ahead, which is its latency. */
const CUSHION_SECONDS = 0.045;
/** The least gap at an underrun. It puts a writer that only just keeps up this much ahead, so that the sound does not stutter. */
const UNDERRUN_SECONDS = 0.1;
/** A live stream waits this long before it begins, against late chunks, unless a burst of BURST_SECONDS has come. */
const LIVE_WAIT_SECONDS = 0.15;
const BURST_SECONDS = 0.5;
/** A live stream eases from rate 1 to its own over at least this much sound beyond the reserve. */
const EASING_SECONDS = 0.2;
/** The longest that a waiting writer takes to learn of room in the ring. */
const REFILL_SECONDS = 0.025;
/** No run is sped up to last fewer hops than this, or it could fall between two of the engine's frames and go unheard. */
const FEWEST_HOPS = 2;
/** A run after a `clear` whose first sample is louder than this starts in mid-sound, and is faded in. */
const SOFT_START = 0.002;

/** The least that a ring must hold for a stream to play at any rate. `block` is the frames in a block of the output. */
export function smallestRing(plan: Plan, fade: number, outputRate: number, block: number): number {
  const seconds = Math.max(SPAN, 2 * block) / outputRate + REFILL_SECONDS;
  return Math.ceil(FASTEST * (Math.max(plan.latencyFrames, fade * plan.sampleRate) + seconds * plan.sampleRate));
}

/** The reading end of a stream. */
interface Feed {
  ring: SampleRing;
  /** Its one element becomes 1 after the writer's last frame. */
  ended: Int32Array;
}

/** Plays what another thread writes into a ring, once and forwards. It does so in runs, which `StreamReader` defines. */
export class StreamTrack extends DeckSource implements Track {
  /** Goes up each time that all that was flushed has been heard. */
  drains = 0;
  /** Whether the engine still holds a run that the writer has cleared. */
  private cleared = false;
  private readonly plan: Plan;
  private readonly reader: StreamReader;
  private readonly ring: SampleRing;
  private readonly outputRate: number;
  /** The stream's frames for each of the output's, at rate 1. */
  private readonly step: number;
  private readonly liveWait: number;
  private readonly firstFrame: Samples;
  /** Whether the engine holds a run, playing or paused. */
  private running = false;
  /** What came before the next run. */
  private after: 'silence' | 'underrun' | 'clear' = 'silence';
  /** Output frames until a cleared run has faded, and until the next run may begin. */
  private fadeLeft = 0;
  private waitLeft = 0;
  private readonly reserve: Reserve;
  private runStart = 0;
  private underruns = 0;
  /** The frames that the ring held at the last report. */
  private reported = 0;

  constructor(
    deck: Deck,
    private readonly feed: Feed,
    private readonly live: boolean,
  ) {
    super(deck);
    const plan = (this.plan = deck.plan);
    this.ring = feed.ring;
    this.reader = new StreamReader(feed.ring, feed.ended);
    this.outputRate = deck.outputRate;
    this.step = plan.sampleRate / deck.outputRate;
    this.liveWait = Math.round(LIVE_WAIT_SECONDS * this.outputRate);
    this.firstFrame = samplesOf(new Float32Array(plan.channels));
    this.reserve = new Reserve(plan.sampleRate, plan.latencyFrames);
    this.reader.enough = this.enoughAt(1);
    this.awaitLive();
  }

  /** Whether the last sample has been heard. */
  private get finished(): boolean {
    return this.feed.ended[0] === 1 && this.ring.readable === 0 && this.head.at >= this.reader.taken;
  }

  /** Whether the sound that begins now needs no fade. */
  private get beginsWhole(): boolean {
    const { firstFrame, after } = this;
    if (this.running || after === 'underrun') return false;
    if (after === 'silence' || this.ring.readable === 0) return true;
    this.ring.peek(0, firstFrame, 0, 1, 1);
    for (let c = 0; c < this.plan.channels; c++) if (Math.abs(firstFrame.floats[c]) > SOFT_START) return false;
    return true;
  }

  /** Between blocks: all that is in the ring is to be played. */
  flush(): void {
    if (this.ring.readable > 0 || (this.running && !this.cleared)) return this.reader.flush();
    this.drains++;
    this.waitLeft = 0;
    if (this.after === 'underrun') this.after = 'silence';
  }

  /** Between blocks: the ring has been emptied. */
  clear(): void {
    this.reader.clear();
    this.skipper.reset();
    this.reserve.reset();
    // All that is left to fade is what the engine has read ahead, so this fade is never a long one.
    const { fade } = this.deck.panel;
    fade.haste = Math.max(1, Math.ceil(fade.cut / Math.round(USUAL_FADE * this.outputRate)));
    if (!this.cleared) this.fadeLeft = Math.ceil(fade.cut / fade.haste);
    this.cleared = true;
    if (!this.running) this.endRun();
  }

  begin(index: number): boolean {
    const whole = this.beginsWhole;
    if (!this.running) this.deck.cue(this, index);
    return whole;
  }

  finish(): 'more' | 'never' {
    this.endRun();
    return this.finished ? 'never' : 'more';
  }

  get followsOn(): boolean {
    return this.reader.hasSequel && !this.live;
  }

  /** A run has been heard to its end, or has faded after a `clear`. The next starts from a fresh engine. */
  private endRun(): void {
    const { reader } = this;
    this.after = this.cleared ? 'clear' : reader.closedOnPurpose ? 'silence' : 'underrun';
    this.waitLeft = 0;
    this.awaitLive();
    if (this.after === 'underrun') {
      this.underruns++;
      this.reserve.grow(UNDERRUN_SECONDS * this.plan.sampleRate);
      this.waitLeft = Math.round(UNDERRUN_SECONDS * this.outputRate);
    }
    if (reader.reopen()) this.drains++;
    this.head.at = this.runStart = reader.taken;
    this.running = this.cleared = false;
  }

  watch(sounding: boolean): void {
    const { reader, head, plan } = this;
    if (this.cleared && !sounding) this.endRun();
    // A cleared run fades at the rate that it had.
    if (this.cleared) return;
    const length = Math.min(reader.limit, reader.taken + this.ring.readable) - this.runStart;
    head.fastest = Math.max(1, Math.min(this.live ? this.easedRate() : FASTEST, length / (FEWEST_HOPS * plan.hop)));
    const { rate } = this;
    reader.enough = this.enoughAt(rate);
    if (!this.running) return;
    // At a short latency the engine itself would find the run's end too late for a fade.
    const soon = this.head.at + (SPAN + this.deck.panel.fade.cut) * rate * this.step;
    reader.demand(Math.ceil(soon - reader.taken) | 0);
  }

  idle(count: number): void {
    this.waitLeft = Math.max(0, this.waitLeft - count);
    if (this.ring.readable < this.reader.enough) this.awaitLive();
  }

  /** It rests if no run can begin, and the writer has done nothing. */
  rests(count: number, wanted: boolean): boolean {
    const { readable } = this.ring;
    const starved = !this.running && readable === 0 && this.feed.ended[0] === 0;
    if (this.cleared || readable !== this.reported || (wanted && !starved)) return false;
    this.idle(count);
    return true;
  }

  canPlay(): boolean {
    const { readable } = this.ring;
    if (this.running || this.reader.urgent) return true;
    const burst = this.after !== 'underrun' && readable >= BURST_SECONDS * this.plan.sampleRate;
    return readable >= this.reader.enough && (this.waitLeft === 0 || burst);
  }

  get framesToEnd(): number {
    if (this.finished) return 0;
    return !this.cleared && this.reader.closedOnPurpose ? this.head.untilEnd : PLENTY;
  }

  get framesAllowed(): number {
    if (this.cleared) return this.fadeLeft;
    return this.reader.closedOnPurpose ? PLENTY : this.head.untilEnd;
  }

  override look(index: number): void {
    this.head.end = this.reader.limit;
    super.look(index);
  }

  cue(warmUp: number): void {
    const early = Math.ceil(warmUp * this.rate * this.step);
    this.reader.padding = (this.deck.core.port.preRoll + early) | 0;
    this.head.at = this.reader.taken;
    this.head.ahead = -early;
    this.head.early = warmUp;
    this.running = true;
  }

  report(status: Status): void {
    const { readable } = this.ring;
    status.ringFill = this.reported = readable;
    status.underruns = this.underruns;
    this.head.length = Math.min(this.reader.limit, this.reader.taken + readable);
  }

  place(index: number): void {
    const { deck, reader } = this;
    deck.kernels.place(deck.panel.address, index);
    if (reader.hasSequel && this.canExtend) deck.core.port.placement.takenBack = reader.extend();
    if (!reader.closed) this.skipPause();
  }

  read(to: Samples, at: number, stride: number, count: number): void {
    this.reader.read(to, at, stride, count);
  }

  skip(count: number): void {
    this.reader.skip(count);
  }

  override elapse(index: number, count: number): void {
    const { reader } = this;
    super.elapse(index, count);
    if (this.reserve.isRaised && !reader.complete) this.reserve.watch(count * this.step, this.unheard - reader.enough);
    this.fadeLeft = Math.max(0, this.fadeLeft - count);
  }

  placeScout(): number {
    this.reader.recallScout();
    return Math.max(0, Math.round(this.reader.taken - this.head.at - this.head.ahead)) | 0;
  }

  scout(to: Samples, at: number, stride: number, count: number): number {
    return this.reader.scout(to, at, stride, count, 0);
  }

  spare(): number {
    const { reader, ring } = this;
    const kept = reader.complete ? 0 : Math.max(reader.enough, Math.min(this.reserve.frames, ring.capacity / 2));
    return (this.unheard - this.head.ahead - kept) | 0;
  }

  private get unheard(): number {
    return this.reader.taken + this.ring.readable - this.head.at;
  }

  /** Whether the run's end is still beyond the next hop, which the engine needs to fade over to the frames that it makes again. */
  private get canExtend(): boolean {
    const { head, plan } = this;
    return this.reader.limit - head.at >= (head.ahead * (plan.hop + plan.peek + REACH)) / (plan.lead + plan.peek);
  }

  /** The present rate, as far as the stream allows it. */
  private get rate(): number {
    return Math.max(0, Math.min(this.head.fastest, this.head.rate));
  }

  private enoughAt(rate: number): number {
    const { latencyFrames, sampleRate } = this.plan;
    const cushion = CUSHION_SECONDS * sampleRate + this.deck.panel.fade.cut * this.step;
    return Math.min(this.ring.capacity, (latencyFrames + cushion) * Math.max(1, rate)) | 0;
  }

  private awaitLive(): void {
    if (this.live) this.waitLeft = this.liveWait;
  }

  /** The highest rate of a live stream, which falls to 1 as the unheard sound nears the reserve. */
  private easedRate(): number {
    const { reader, ring, plan } = this;
    const excess = Math.max(0, this.head.rate - 1);
    const span = EASING_SECONDS * plan.sampleRate + 2 * excess * plan.latencyFrames;
    // A ring that is nearly full always allows the whole rate.
    const scale = Math.min(1, (0.75 * ring.capacity) / (this.reserve.frames + span));
    const share = (this.unheard / scale - this.reserve.frames) / span;
    return share < 1 && !reader.complete ? 1 + excess * Math.max(0, share) : FASTEST;
  }
}
