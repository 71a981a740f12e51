import type { OpenFile } from '../media/client.js';
import { PROCESSOR_FAILED } from '../shared/audio.js';
import { clamp } from '../shared/numbers.js';
import { mixToStereo } from '../shared/stereo.js';
import { durationOf, loopOf, spanOf, type Settings } from './settings.js';
import { openVoice, type Order, type Voice } from './voices.js';

/** Long enough for a voice to fade out. */
const RETIRE_MS = 100;
/** The position is read late. With less than this many seconds of output to go, the sound may be past a new edge. */
const LEAST_ROOM = 0.15;
/** A pass that begins within this many seconds of the loop's edge is a whole one. */
const NEAR_ENTRY = 0.05;

export interface DeckEvents {
  /** Called during a gesture before the first sound, because browsers allow none without one. */
  context: () => AudioContext;
  /** The loop has been played from its beginning to its end. */
  onPass: () => void;
  onError: (error: unknown) => void;
}

/** Plays one file. Its methods only note what is wanted, and the sound follows as fast as it can. */
export class Deck {
  playing = false;
  private scrubbing = false;
  private voice?: Voice;
  /** The position, for as long as no voice has taken it up. It is an object so that each seek is a new one. */
  private cue?: { at: number } = { at: 0 };
  private behind = false;
  private following = false;
  /** Whether the present pass began at the loop's edge. */
  private whole = false;

  constructor(
    private readonly file: OpenFile,
    private settings: Settings,
    private readonly events: DeckEvents,
  ) {}

  get position(): number {
    return clamp(this.cue?.at ?? this.voice?.position ?? 0, 0, durationOf(this.file));
  }

  play(): void {
    this.playing = true;
    if (this.room > 0) this.cueAt(this.position);
    else this.rewind();
  }

  pause(): void {
    this.playing = false;
    this.cueAt(this.position);
  }

  seek(seconds: number): void {
    this.whole = Math.abs(seconds - this.entry) < NEAR_ENTRY;
    this.cueAt(seconds);
  }

  /** Goes back to where the loop or the file begins, in the direction of play. */
  rewind(): void {
    this.seek(this.entry);
  }

  /** Holds the sound of one place, playing or not, until the next `seek`. */
  scrub(seconds: number): void {
    this.scrubbing = true;
    this.cue = { at: seconds };
    this.follow();
  }

  update(settings: Settings): void {
    const [before, loop] = [this.settings, settings].map((own) => loopOf(own, this.file));
    const turned = settings.reversed !== this.settings.reversed;
    this.settings = settings;
    const moved = JSON.stringify(loop) !== JSON.stringify(before);
    if (moved || turned) this.whole = Math.abs(this.position - this.entry) < NEAR_ENTRY;
    if (this.playing && loop && moved && this.room < LEAST_ROOM * settings.speed) this.rewind();
    else this.follow();
  }

  dispose(): void {
    this.pause();
    this.retire();
  }

  private get entry(): number {
    return spanOf(this.settings, this.file)[this.settings.reversed ? 'end' : 'start'];
  }

  /** The seconds of the file that are left to play. There are none outside the loop. */
  private get room(): number {
    const [{ start, end }, { position }] = [spanOf(this.settings, this.file), this];
    if (position < start || position > end) return 0;
    return this.settings.reversed ? position - start : end - position;
  }

  private get sounding(): boolean {
    return this.playing || this.scrubbing;
  }

  private get order(): Order {
    const { settings, file } = this;
    return {
      settings: this.scrubbing ? { ...settings, frozen: true } : settings,
      span: spanOf(settings, file),
      looped: loopOf(settings, file) !== false,
      position: this.position,
      jumps: this.cue !== undefined,
    };
  }

  /** One step at a time. Whatever is asked for during a step is done by the next, so a fast scrub queues nothing. */
  private follow(): void {
    this.behind = true;
    if (this.following) return;
    this.following = true;
    this.behind = false;
    void this.step()
      .catch((error: unknown) => this.fail(error))
      .then(() => {
        this.following = false;
        if (this.behind) this.follow();
      });
  }

  private async step(): Promise<void> {
    if (!this.sounding) return this.voice?.node.pause();
    const { cue, order } = this;
    if (this.voice?.suits(order)) await this.voice.obey(order);
    else await this.replaceVoice(order);
    if (this.cue === cue) this.cue = undefined;
  }

  /** The old voice plays on until the new one is ready. */
  private async replaceVoice(order: Order): Promise<void> {
    const context = this.events.context();
    const whileOwn = (handle: (event: unknown) => void) => (event: unknown) => {
      if (voice === this.voice) handle(event);
    };
    const fail = whileOwn((error) => this.fail(error));
    const voice: Voice = await openVoice(context, this.file, order, fail);
    const { node } = voice;
    if (!this.sounding) {
      node.dispose();
      return;
    }
    node.addEventListener('ended', whileOwn(this.end.bind(this)));
    node.addEventListener('loop', whileOwn(this.comeRound.bind(this)));
    node.addEventListener('processorerror', () => fail(`${PROCESSOR_FAILED} Press Play to try again.`));
    mixToStereo(node, this.file.channels).connect(context.destination);
    const position = order.jumps ? order.position : this.position;
    const cue = (this.cue ??= { at: position });
    this.retire();
    this.voice = voice;
    await voice.obey({ ...order, position, jumps: true });
    if (!order.jumps && this.cue === cue && !this.behind) this.cue = undefined;
  }

  private end(): void {
    // A seek or a pause is on its way, and overrules this ending.
    if (this.cue) return;
    // Only a stream ends in a loop.
    this.playing = loopOf(this.settings, this.file) !== false;
    if (this.playing) this.comeRound();
    this.rewind();
  }

  private comeRound(): void {
    if (this.whole) this.events.onPass();
    this.whole = true;
  }

  private cueAt(seconds: number): void {
    this.scrubbing = false;
    this.cue = { at: seconds };
    this.follow();
  }

  private retire(): void {
    const node = this.voice?.node;
    this.voice = undefined;
    node?.pause().catch(() => undefined);
    setTimeout(() => node?.dispose(), RETIRE_MS);
  }

  private fail(error: unknown): void {
    const wanted = this.sounding;
    this.cue = { at: this.position };
    this.playing = this.scrubbing = false;
    this.retire();
    if (wanted) this.events.onError(error);
  }
}
