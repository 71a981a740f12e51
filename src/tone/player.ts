import {
  Player as TonePlayer,
  connect,
  debug,
  disconnect,
  type BasicPlaybackState,
  type Signal,
  type ToneAudioBuffer,
  type ToneAudioNode,
  type Unit,
} from 'tone';
import type { Source as ToneSource } from 'tone/build/esm/source/Source.js';
import { checkBoolean, checkNumber } from '../runtime/check.js';
import { giveTo, refuseWrites, useValue } from '../runtime/refuse-writes.js';
import { rangeOf } from '../engine/controls.js';
import { FIXED_KEYS, readSoundOptions } from '../engine/plan/options.js';
import { checkTune, type TuneOptions } from '../engine/plan/tune.js';
import type { PlayerNode } from '../nodes/player/clip-player.js';
import type { ClipOwner, Voice } from './clip.js';
import { Follower } from './follower.js';
import { Loader } from './loader.js';
import { SAME_TIME, type Note, type Point } from './note.js';
import { createSignal, refuseFixed } from './options.js';
import { readPlayerOptions, type PlayerOptions } from './player-options.js';
import { Score } from './score.js';
import type { Sound } from './sound.js';

/** The base of Tone's sources, with `volume`, `mute` and a timeline for `sync`. Tone does not export it by name. */
const Source = Object.getPrototypeOf(TonePlayer) as typeof ToneSource;

const SIGNALS = ['semitones', 'rate', 'formant'] as const;

/**
 * Plays a sound as Tone.Player does, with its pitch and its speed apart. A note is what one `start` plays. Because the
 * sound is processed, these things differ:
 *
 * - A stop, a seek, a start in mid-buffer and a loop's seam that would click get a fade of 5 ms.
 * - The buffer is copied. Samples that you write into it are heard after you set it again.
 * - A new sound, or a note that overlaps another, needs a new node, which Tone's look-ahead normally leaves time for.
 *   If the node is late, as after a buffer of several minutes, the note starts late, or skips ahead if it is synced.
 *   Await `ready` to avoid that.
 * - Up to 16 notes of one buffer sound at once. One more cuts off the oldest.
 * - A change of the loop is heard up to 50 ms later. A note that is past the new `loopEnd` goes round the loop by as
 *   much as it is past, where Chromium's own sources go to `loopStart`.
 * - While another node, such as an LFO, is connected to `rate`, the player cannot foresee a note's end or its place.
 *   `state` and `onstop` then follow the sound, which in `Tone.Offline` is after the callbacks have run, and `progress`
 *   stands still.
 *
 * It also differs where Tone.Player does what is seldom wanted:
 *
 * | Case | Tone.Player | `Player` |
 * | --- | --- | --- |
 * | A start before the first sound has loaded | Throws. | Plays when it has loaded. |
 * | `onload` and `autostart` with a buffer that is already loaded | Has no effect. | Act as for an address. |
 * | `start(0).stop(1).start(2).stop(3)` | The last stop also moves the first. | Keeps every stop. |
 * | A restart before a note that is scheduled | The first note sounds on. | Replaces both. |
 * | Setting `loop` or `playbackRate` | Can drop a note's duration or stop, and leave `state` wrong. | Keeps them. |
 * | Setting the loop in `Tone.Offline` | Changes the note from its start. | Changes it from then on. |
 * | A command for after a looping note's `duration` | Takes the note to be playing. | Takes it to be over. |
 * | A note that is shorter than its fades | Sounds for all of `fadeOut`. | Ends on time, more quietly. |
 * | `state` after a seek, in Tone 15.1 | Keeps the old end. | Follows the sound. |
 * | `progress` in a loop | Is off by `loopStart`. | Is the place in the buffer. |
 * | The Transport resumes after a change of rate | Jumps. | Goes on from where it paused. |
 * | The Transport joins a note in the middle | Ignores the rate (15.1) and `loopStart`. | Counts both. |
 * | The Transport stops while `state` is `'stopped'` | A note that is sounding plays on. | Stops every note. |
 * | A synced `stop` for a time that has passed | Plays on. | Stops now. |
 * | A synced `seek` or `restart` | Mixes the two clocks. | Takes the context's time. |
 */
export class Player extends Source<PlayerOptions> {
  /** Tone's name for the class. */
  override readonly name: string = 'Player';
  /** `pitch` as a signal, for ramps and LFOs. */
  readonly semitones: Signal;
  /** `playbackRate` as a signal. */
  readonly rate: Signal;
  /** Moves the formants by −12 to 12 semitones. */
  readonly formant: Signal;
  /** Starts as soon as a sound has loaded. */
  autostart: boolean;
  /** Called when the end of each pass of the loop is heard. */
  onloop: (player: unknown) => void;
  /** The options as they stand now. */
  readonly #options: PlayerOptions;
  readonly #score: Score;
  readonly #loader: Loader;
  /** While the player is synced. */
  #follower?: Follower;

  /** Takes what to play, and a function to call when it has loaded. */
  constructor(url?: Sound, onload?: () => void);
  /** Takes any of the options. */
  constructor(options?: Partial<PlayerOptions>);
  constructor(first?: Sound | Partial<PlayerOptions>, onload?: () => void) {
    const options = readPlayerOptions(Player.getDefaults(), first, onload);
    const { settings, fixed } = readSoundOptions(options, 'player');
    const { semitones, rate, formant, tune } = settings;
    super(options);
    for (const name of ['loopStart', 'loopEnd', 'fadeIn', 'fadeOut'] as const) this.#seconds(name, options[name] ?? 0);
    this.#options = { ...options, tune: tune?.options, consistency: fixed.consistency };
    this.semitones = createSignal(this.context, semitones, rangeOf('semitones', 'player'));
    this.rate = createSignal(this.context, rate, rangeOf('rate', 'player'));
    this.formant = createSignal(this.context, formant, rangeOf('formant', 'player'));
    refuseWrites(this, {
      ...giveTo('the constructor', FIXED_KEYS),
      ...useValue(SIGNALS),
      position: 'call seek(seconds)',
    });
    this.autostart = options.autostart;
    this.onloop = options.onloop ?? (() => undefined);
    this.#score = new Score(this.context, this.rate, () => this.onstop(this));
    this.#loader = new Loader(this.#asOwner(), this.#score);
    this.reverse = options.reverse === true;
    if (options.url !== undefined) this.buffer = options.url;
  }

  /** The options' defaults. */
  static override getDefaults(): PlayerOptions {
    const sound = { pitch: 0, playbackRate: 1, formant: 0, preserveFormants: false };
    const playing = { loop: false, loopStart: 0, loopEnd: 0, reverse: false, fadeIn: 0, fadeOut: 0, autostart: false };
    return { ...(Source.getDefaults() as PlayerOptions), ...sound, ...playing };
  }

  /** Resolves when the latest sound can be played. Everything can be used before that. */
  get ready(): Promise<void> {
    return this.#loader.ready;
  }

  /** Whether the buffer holds a sound. */
  get loaded(): boolean {
    return this.buffer.loaded;
  }

  /** What the next start plays. Notes that are sounding or scheduled keep the sound that they were started with. */
  get buffer(): ToneAudioBuffer {
    return this.#loader.buffer;
  }

  set buffer(sound: Sound) {
    if (this.disposed) throw new Error('The player is disposed');
    const autostart = (): void => {
      if (this.autostart && !this.#score.startsAfter(this.now() - 2 * SAME_TIME)) this.start();
    };
    this.#loader.load(sound, () => {
      this.#options.onload?.();
      if (!this.context.isOffline && !this.disposed) autostart();
    });
    // An offline clock does not wait for the load: by then it has run to its end.
    if (this.context.isOffline) autostart();
  }

  /** Loads another sound in place of this one. */
  async load(url: Sound): Promise<this> {
    this.buffer = url;
    await this.ready;
    return this;
  }

  /** The pitch change, −24 to 24 semitones. */
  get pitch(): Unit.Interval {
    return this.semitones.value;
  }

  set pitch(value: Unit.Interval) {
    this.semitones.value = checkNumber('pitch', value, ...rangeOf('semitones', 'player'));
  }

  /** The speed, −16 to 16. Unlike Tone.Player's, it leaves the pitch alone. */
  get playbackRate(): number {
    return this.rate.value;
  }

  set playbackRate(value: number) {
    this.rate.value = checkNumber('playbackRate', value, ...rangeOf('rate', 'player'));
  }

  /** Keeps the formants in place while the pitch moves. */
  get preserveFormants(): boolean {
    return this.#options.preserveFormants === true;
  }

  set preserveFormants(value: boolean) {
    this.#options.preserveFormants = checkBoolean('preserveFormants', value);
    for (const voice of this.#score.voices) voice.use((node) => (node.preserveFormants = value));
  }

  /** Pitch correction and harmony. Assign a whole new object, or null for none. Default null. */
  get tune(): TuneOptions | null {
    return this.#options.tune ?? null;
  }

  set tune(value: TuneOptions | null) {
    const tune = (this.#options.tune = checkTune(value)?.options ?? null);
    for (const voice of this.#score.voices) voice.use((node) => (node.tune = tune));
  }

  /** The pitch of the note that is being heard, before any shift, 60 to 2500 Hz. It is null in silence, noise and chords. */
  get inputHz(): number | null {
    return this.#score.heardVoice?.current?.inputHz ?? null;
  }

  /** The options that can be set, as they stand now. */
  override get(): PlayerOptions {
    return { ...super.get(), tune: this.tune };
  }

  /** Sets several options at once. */
  override set(options: Parameters<ToneAudioNode<PlayerOptions>['set']>[0]): this {
    refuseFixed(options);
    return super.set(options);
  }

  /** Turns the buffer's samples round, in place, for the starts that follow. Offsets then count from the old end. */
  get reverse(): boolean {
    return this.buffer.reverse;
  }

  set reverse(value: boolean) {
    this.buffer.reverse = checkBoolean('reverse', value);
  }

  /** The length of the linear rise at each start that follows. */
  get fadeIn(): Unit.Time {
    return this.#options.fadeIn ?? 0;
  }

  set fadeIn(value: Unit.Time) {
    this.#seconds('fadeIn', value);
    this.#options.fadeIn = value;
  }

  /** The length of the linear fall after a stop, and before a note's own end, for the starts that follow. */
  get fadeOut(): Unit.Time {
    return this.#options.fadeOut ?? 0;
  }

  set fadeOut(value: Unit.Time) {
    this.#seconds('fadeOut', value);
    this.#options.fadeOut = value;
  }

  /** Repeats the part from `loopStart` to `loopEnd`. A change applies to the note that is playing. */
  get loop(): boolean {
    return this.#options.loop;
  }

  set loop(value: boolean) {
    this.#options.loop = checkBoolean('loop', value);
    this.#sendLoop();
  }

  /** Where each pass of the loop begins, as a time in the buffer. */
  get loopStart(): Unit.Time {
    return this.#options.loopStart;
  }

  set loopStart(value: Unit.Time) {
    this.#options.loopStart = this.#checkLoopPoint('loopStart', value);
    this.#sendLoop();
  }

  /** Where each pass of the loop ends. 0 is the end of the buffer. */
  get loopEnd(): Unit.Time {
    return this.#options.loopEnd;
  }

  set loopEnd(value: Unit.Time) {
    this.#options.loopEnd = this.#checkLoopPoint('loopEnd', value);
    this.#sendLoop();
  }

  /** Sets `loopStart` and `loopEnd`. */
  setLoopPoints(loopStart: Unit.Time, loopEnd: Unit.Time): this {
    this.#checkLoopPoint('loopEnd', loopEnd);
    this.#options.loopStart = this.#checkLoopPoint('loopStart', loopStart);
    this.loopEnd = loopEnd;
    return this;
  }

  /** The place in the buffer that is being heard, in seconds. */
  get position(): Unit.Seconds {
    return this.#score.heardVoice?.current?.position ?? 0;
  }

  /** The place in the buffer at `now()`, which is a little ahead of what is heard, in seconds. 0 while stopped. */
  get progress(): Unit.Seconds {
    const place = this.#score.noteAt(this.now())?.at(this.now()).place ?? 0;
    return place < Infinity ? place : 0;
  }

  /** Whether the player is `'started'` or `'stopped'` at `now()`. */
  override get state(): BasicPlaybackState {
    if (this._synced) return super.state;
    return this.#score.noteAt(this.now()) ? 'started' : 'stopped';
  }

  /** Plays from `offset` for `duration`, both in the buffer's time. If the player is playing at `time`, it restarts. */
  override start(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    if (this.#follower) return this.#startSynced(this.#follower, time, offset, duration);
    const from = this.#pointOf(this.#timeOf(time), offset, duration);
    const playing = this.#score.noteAt(from.time);
    if (playing ? from.time <= playing.start + SAME_TIME : this.#score.startsAfter(from.time)) {
      throw new Error('Start time must be strictly greater than previous start time');
    }
    debug.assertContextRunning(this.context);
    this.#replace(from);
    return this;
  }

  /** Stops at `time`, and withdraws the starts from then on. */
  override stop(time?: Unit.Time): this {
    if (!this._synced) {
      this.#score.stop(this.#timeOf(time));
      return this;
    }
    const before = this.state;
    super.stop(time);
    // The Transport would miss a stop at a tick that it has passed.
    if (this.state !== before) this.#score.stop(this.now());
    return this;
  }

  /** Starts afresh at `time` of the context, if the player is playing then. */
  override restart(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    this._restart(this.#timeOf(time), offset, duration);
    return this;
  }

  /** Jumps to `offset` at `when`, if the player is playing then. */
  seek(offset: Unit.Time, when?: Unit.Time): this {
    return this.restart(when, this.#seconds('offset', offset));
  }

  /** Makes the times of `start` and `stop` the Transport's, and makes the player stop, pause and jump with it. */
  override sync(): this {
    this._synced = true;
    this.#follower ??= new Follower(this.context, this.#score, {
      length: () => this.#loader.clip?.length,
      eventAt: (seconds) => this._state.get(seconds),
      pointOf: (event, elapsed, time) => {
        const { place, left } = this.#pointOf(time, event.offset, event.duration);
        const moved = elapsed * this.rate.getValueAtTime(time);
        const length = this.loop ? this.toSeconds(this.loopEnd) || this.buffer.duration : this.buffer.duration;
        const from = place < Infinity ? place : length;
        return { time, place: from + moved, left: Math.max(0, left - Math.abs(moved)) };
      },
      play: (from) => {
        try {
          return this.#play(from);
        } catch (error) {
          // Thrown into the Transport's clock, it would silence other sources too.
          (this.#options.onerror ?? reportError)(error as Error);
          return undefined;
        }
      },
    });
    return this;
  }

  /** Undoes `sync`, and stops the player. */
  override unsync(): this {
    this.#follower?.dispose();
    this.#follower = undefined;
    return super.unsync();
  }

  /** Stops the player for good, and frees its nodes and its copy of the sound. */
  override dispose(): this {
    if (this.disposed) return this;
    super.dispose();
    this.#loader.dispose();
    this.#score.dispose();
    for (const name of SIGNALS) this[name].dispose();
    return this;
  }

  /** The Transport has reached a synced start. */
  protected _start(time: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): void {
    this.#follower?.start(this.#pointOf(this.toSeconds(time), offset, duration));
  }

  /** Starts afresh, if the player is playing at `time`. */
  protected _restart(time: Unit.Seconds, offset?: Unit.Time, duration?: Unit.Time): void {
    const from = this.#pointOf(time, offset, duration);
    if (this.#score.noteAt(time)) this.#replace(from);
  }

  /** The Transport has reached a synced stop, or the player is unsynced. */
  protected _stop(time: Unit.Time): void {
    // Tone reports a start of the Transport before the stops that shortly precede it.
    if (this._synced) this.#score.stop(this.toSeconds(time), true);
    else this.stop(time);
  }

  #seconds(name: string, value: Unit.Time, most = Infinity): number {
    return checkNumber(name, this.toSeconds(value), 0, most);
  }

  #timeOf(time?: Unit.Time): number {
    return checkNumber('time', Math.max(this.toSeconds(time), this.context.currentTime), 0);
  }

  #checkLoopPoint(name: string, value: Unit.Time): Unit.Time {
    this.#seconds(name, value, this.loaded && !this.#loader.loading ? this.buffer.duration + SAME_TIME : Infinity);
    return value;
  }

  #pointOf(time: number, offset?: Unit.Time, duration?: Unit.Time): Point {
    const usual = this.rate.getValueAtTime(time) < 0 ? Infinity : this.loop ? this.toSeconds(this.loopStart) : 0;
    // Tone takes a negative offset or duration for 0.
    const read = (name: string, value: Unit.Time): number => checkNumber(name, Math.max(0, this.toSeconds(value)), 0);
    const place = offset === undefined ? usual : read('offset', offset);
    return { time, place, left: duration === undefined ? Infinity : read('duration', duration) };
  }

  #startSynced(follower: Follower, time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    const { transport } = this.context;
    const seconds = time === undefined ? transport.seconds : this.toSeconds(time);
    // Bad arguments are refused here, and not later inside the Transport's clock.
    this.#pointOf(0, offset, duration);
    super.start(time, offset, duration);
    const event = this._state.get(seconds);
    // Tone notes a missing offset as 0, but a loop begins at `loopStart`.
    if (event && offset === undefined) event.offset = undefined;
    if (transport.state === 'started' && transport.getSecondsAtTime(this.context.currentTime) > seconds) {
      follower.join(this.now(), transport.seconds);
    }
    return this;
  }

  #replace(from: Point): void {
    this.#score.stop(from.time);
    if (this.#follower) this.#follower.start(from);
    else this.#play(from);
  }

  #play(from: Point): Note {
    const { clip } = this.#loader;
    if (!clip) throw new Error(this.disposed ? 'The player is disposed' : 'Give the player a url, or call load');
    // The clip may be new, and a loop in notes changes with the tempo.
    this.#sendLoop();
    const fades = { fadeIn: this.toSeconds(this.fadeIn), fadeOut: this.toSeconds(this.fadeOut) };
    return this.#score.play(clip, from, fades, this._synced);
  }

  #sendLoop(): void {
    this.#score.setLoop(
      this.loop ? { start: this.toSeconds(this.loopStart), end: this.toSeconds(this.loopEnd) } : null,
    );
  }

  #asOwner(): ClipOwner {
    const options = this.#options;
    const { latency, consistency, material, limit, workletUrl, onerror } = options;
    const fixed = { latency, consistency, material, limit, workletUrl };
    return {
      context: this.context,
      onerror,
      // The signals add to the parameters' own values, which are therefore 0.
      settings: () => ({ ...fixed, preserveFormants: this.preserveFormants, tune: this.tune, rate: 0 }),
      attach: (node: PlayerNode, voice: Voice) => {
        for (const name of SIGNALS) connect(this[name], node[name]);
        connect(node, this.output);
        // These may have been set while the node was being made.
        voice.use(() => Object.assign(node, { preserveFormants: this.preserveFormants, tune: this.tune }));
        node.addEventListener('loop', () => this.onloop(this));
        node.onended = () => {
          if (this.rate.overridden) this.#score.ranOut(voice);
        };
      },
      detach: (node) => {
        for (const name of SIGNALS) disconnect(this[name], node[name]);
      },
    };
  }
}
