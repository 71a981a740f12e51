import { Timeline, ToneAudioBuffer, connect, disconnect, type BasicPlaybackState, type Signal, type Unit } from 'tone';
import { checkBoolean, checkNumber } from '../runtime/check.js';
import { RANGES, RELAXED_LATENCY, readSoundOptions } from '../engine/plan/options.js';
import { createPlayer, type PlayerNode } from '../nodes/player.js';
import { PLAYER_RATES } from '../nodes/player-protocol.js';
import { HeldStop } from './held-stop.js';
import { LateNode } from './late-node.js';
import { createSignal } from './options.js';
import { readPlayerOptions, type PlayerOptions } from './player-options.js';
import { Source, checkSound, openSound, type Sound } from './source.js';

/** Plays a sound as Tone.Player does, with its pitch and its speed apart. */
export class Player extends Source<PlayerOptions> {
  override readonly name: string = 'Player';
  /** `pitch` as a signal, for ramps and LFOs. */
  readonly semitones: Signal;
  /** `playbackRate` as a signal. */
  readonly rate: Signal;
  /** Moves the formants by −12 to 12 semitones. */
  readonly formant: Signal;
  autostart: boolean;
  /** The options as they stand now. */
  readonly #options: PlayerOptions;
  readonly #stop = new HeldStop(this.context, (time) => this.#node?.use((node) => node.stop(time)));
  readonly #starts = new Timeline<{ time: number }>(100);
  /** When the sound last ran out by itself. */
  #endedAt = -1;
  #buffer = new ToneAudioBuffer();
  #node?: LateNode<PlayerNode>;

  constructor(url?: Sound, onload?: () => void);
  constructor(options?: Partial<PlayerOptions>);
  constructor(first?: Sound | Partial<PlayerOptions>, onload?: () => void) {
    const options = readPlayerOptions(Player.getDefaults(), first, onload);
    const { semitones, rate, formant } = readSoundOptions(options, RELAXED_LATENCY, PLAYER_RATES);
    super(options);
    this.#options = options;
    this.semitones = createSignal(this.context, semitones, RANGES.semitones);
    this.rate = createSignal(this.context, rate, PLAYER_RATES);
    this.formant = createSignal(this.context, formant, RANGES.formant);
    this.autostart = options.autostart;
    this.setLoopPoints(options.loopStart, options.loopEnd);
    if (options.url !== undefined) this.buffer = options.url;
  }

  static override getDefaults(): PlayerOptions {
    const sound = { pitch: 0, playbackRate: 1, formant: 0, preserveFormants: false };
    const playing = { loop: false, loopStart: 0, loopEnd: 0, autostart: false };
    return { ...(Source.getDefaults() as PlayerOptions), ...sound, ...playing };
  }

  /** Resolves when the latest sound can be played. Everything can be used before that. */
  get ready(): Promise<void> {
    return this.#node?.ready ?? Promise.resolve();
  }

  get loaded(): boolean {
    return this.#node?.current !== undefined;
  }

  /** Setting it stops the player. The samples are copied when they have loaded, so later changes are not heard. */
  get buffer(): ToneAudioBuffer {
    return this.#buffer;
  }

  set buffer(sound: Sound) {
    if (this.disposed) throw new Error('The player is disposed');
    const [buffer, filled] = openSound(checkSound(sound));
    const { latency, consistency, preserveFormants, workletUrl, onerror } = this.#options;
    // The signals add to the parameters' own values, which are therefore 0.
    const settings = { buffer, latency, consistency, preserveFormants, workletUrl, rate: 0 };
    const making = filled.then(() => createPlayer(this.context, settings));
    this.#dropNode();
    this.#buffer = buffer;
    this.#node = new LateNode(this.context, making, (node) => this.#attach(node), onerror);
    this.#sendLoop();
    // An offline clock does not wait for the load: by then it has run to its end.
    if (this.autostart && this.context.isOffline) this.start();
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
    this.semitones.value = checkNumber('pitch', value, ...RANGES.semitones);
  }

  /** The speed, −4 to 4. Unlike Tone.Player's, it leaves the pitch alone. */
  get playbackRate(): number {
    return this.rate.value;
  }

  set playbackRate(value: number) {
    this.rate.value = checkNumber('playbackRate', value, ...PLAYER_RATES);
  }

  /** Keeps the formants in place while the pitch moves. */
  get preserveFormants(): boolean {
    return this.#options.preserveFormants === true;
  }

  set preserveFormants(value: boolean) {
    this.#options.preserveFormants = checkBoolean('preserveFormants', value);
    this.#node?.use((node) => (node.preserveFormants = value));
  }

  get loop(): boolean {
    return this.#options.loop;
  }

  set loop(value: boolean) {
    this.#options.loop = checkBoolean('loop', value);
    this.#sendLoop();
  }

  get loopStart(): Unit.Time {
    return this.#options.loopStart;
  }

  set loopStart(value: Unit.Time) {
    this.setLoopPoints(value, this.loopEnd);
  }

  /** 0 is the end of the buffer. */
  get loopEnd(): Unit.Time {
    return this.#options.loopEnd;
  }

  set loopEnd(value: Unit.Time) {
    this.setLoopPoints(this.loopStart, value);
  }

  setLoopPoints(loopStart: Unit.Time, loopEnd: Unit.Time): this {
    const most = this.#buffer.duration || Infinity;
    checkNumber('loopStart', this.toSeconds(loopStart), 0, most);
    checkNumber('loopEnd', this.toSeconds(loopEnd), 0, most);
    Object.assign(this.#options, { loopStart, loopEnd });
    this.#sendLoop();
    return this;
  }

  /** The place in the buffer that is being heard, in seconds. */
  get position(): Unit.Seconds {
    return this.#node?.current?.position ?? 0;
  }

  override get state(): BasicPlaybackState {
    const started = this.#starts.get(this.now());
    return started && started.time <= this.#endedAt ? 'stopped' : super.state;
  }

  /** Jumps to `offset` at `when`, if the player is playing then. */
  seek(offset: Unit.Time, when?: Unit.Time): this {
    const time = this.toSeconds(when);
    const place = checkNumber('offset', this.toSeconds(offset), 0);
    const started = (this._synced ? super.state : this._state.getValueAtTime(time)) === 'started';
    if (started && (this.#starts.get(time)?.time ?? -1) > this.#endedAt) this.#play(time, place);
    return this;
  }

  override dispose(): this {
    super.dispose();
    this.#dropNode();
    for (const signal of [this.semitones, this.rate, this.formant]) signal.dispose();
    return this;
  }

  protected _start(when: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): void {
    if (!this.#node) throw new Error(this.disposed ? 'The player is disposed' : 'Give the player a url, or call load');
    const time = this.toSeconds(when);
    const rate = this.rate.getValueAtTime(time);
    const usual = rate < 0 ? Infinity : this.loop ? this.toSeconds(this.loopStart) : 0;
    const from = offset === undefined ? usual : checkNumber('offset', this.toSeconds(offset), 0);
    const length = duration === undefined ? Infinity : checkNumber('duration', this.toSeconds(duration), 0);
    this.#stop.settle(time);
    this.#play(time, from);
    const end = time + length / Math.abs(rate);
    if (Number.isFinite(end)) this.#stopAfterDuration(end);
  }

  protected _restart(time: Unit.Seconds, offset?: Unit.Time, duration?: Unit.Time): void {
    this._start(time, offset, duration);
  }

  protected _stop(time: Unit.Time): void {
    this.#stop.schedule(Math.max(0, this.toSeconds(time)));
  }

  protected override _getSyncedStartOffset(offset: Unit.Seconds, elapsed: Unit.Seconds): Unit.Seconds {
    return Math.max(0, offset + elapsed * this.playbackRate);
  }

  #play(time: number, offset: number): void {
    this.#starts.add({ time });
    this.#node?.use((node) => node.start(time, this.#placeOf(offset, node.duration)));
  }

  #stopAfterDuration(time: number): void {
    // A synced source's timeline is in the Transport's time.
    if (this._synced) this._stop(time);
    else this.stop(time);
  }

  #loopPoints(duration: number): { start: number; end: number } {
    return { start: this.toSeconds(this.loopStart), end: this.toSeconds(this.loopEnd) || duration };
  }

  /** As in Tone, an offset past the end goes round the loop, or else plays nothing. */
  #placeOf(offset: number, duration: number): number {
    if (!this.loop) return Math.min(offset, duration);
    const { start, end } = this.#loopPoints(duration);
    if (offset === Infinity) return end;
    return offset < end ? offset : start + ((offset - start) % (end - start));
  }

  /** Reads the points when it runs, so that they can be set one after the other in any order. */
  #sendLoop(): void {
    this.#node?.use((node) => node.setLoop(this.loop && this.#loopPoints(node.duration)));
  }

  #attach(node: PlayerNode): void {
    for (const name of ['semitones', 'rate', 'formant'] as const) connect(this[name], node[name]);
    connect(node, this.output);
    node.addEventListener('ended', () => {
      if (node.position <= 0 || node.position >= node.duration) this.#endedAt = this.immediate();
      this.onstop(this);
    });
    this.#options.onload?.();
    if (this.autostart && !this.context.isOffline) this.start();
  }

  #dropNode(): void {
    const node = this.#node?.current;
    if (node) for (const name of ['semitones', 'rate', 'formant'] as const) disconnect(this[name], node[name]);
    this.#node?.dispose();
    this.#node = undefined;
    this.#starts.cancel(0);
    if (!this._synced) this._state.cancel(0);
  }
}
