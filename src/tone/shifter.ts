import { CrossFade, Delay, Gain, Signal, ToneAudioNode, connect, connectSeries, type Param, type Unit } from 'tone';
import { checkBoolean, checkNumber } from '../runtime/check.js';
import { giveTo, refuseWrites, useValue } from '../runtime/refuse-writes.js';
import { createPlan } from '../engine/plan/plan.js';
import { rangeOf } from '../engine/controls.js';
import { FIXED_KEYS, checkChannelCount, readSoundOptions } from '../engine/plan/options.js';
import { checkTune, type TuneOptions } from '../engine/plan/tune.js';
import { createShifter, type ShifterNode } from '../nodes/shifter.js';
import { LateNode, announce } from './late-node.js';
import { createSignal, isPlainObject, refuseFixed, withDefaults, type CommonOptions } from './options.js';

/** The options of `Shifter`. */
export interface ShifterOptions extends CommonOptions {
  /** The shifted share of the output, 0 to 1. Default 1. */
  wet: Unit.NormalRange;
  /** The share of the shifted sound that is shifted again, 0 to 1. Default 0. */
  feedback: Unit.NormalRange;
  /** Delays the shifted sound, and each round of feedback, on top of `latency`. Default 0. */
  delayTime: Unit.Time;
  /** Accepted for Tone.PitchShift's sake, and without effect: `latency` sets the window. */
  windowSize: Unit.Seconds;
  /** 1 to 8. Default 2. */
  channels?: number;
}

/**
 * Shifts the pitch of its input. It takes the place of Tone.PitchShift. Unlike that, it refuses more than ±24
 * semitones. A round of `feedback` takes `latency`, `delayTime` and up to one block.
 */
export class Shifter extends ToneAudioNode<ShifterOptions> {
  /** Tone's name for the class. */
  override readonly name: string = 'Shifter';
  /** Where the sound comes in. */
  readonly input: Gain;
  /** Where the dry and the shifted sound are mixed. */
  readonly output: CrossFade;
  /** Resolves when the shifted sound can be heard. Everything can be used before that. */
  readonly ready: Promise<void>;
  /** `pitch` as a signal, for ramps and LFOs. */
  readonly semitones: Signal;
  /** Moves the formants by −12 to 12 semitones. */
  readonly formant: Signal;
  /** An equal-power crossfade, as in Tone's effects. The dry sound is delayed by `latency`. */
  readonly wet: Signal<'normalRange'>;
  /** The share of the shifted sound that is shifted again, 0 to 1. Default 0. */
  readonly feedback: Param<'normalRange'>;
  /** Delays the shifted sound by up to 1 second, or up to its first value if that is more. Default 0. */
  readonly delayTime: Signal<'time'>;
  /** Without effect. */
  windowSize: Unit.Seconds;
  /** The delay in seconds, exact and constant. */
  readonly latency: Unit.Seconds;
  readonly #node: LateNode<ShifterNode>;
  readonly #parts: ToneAudioNode[];
  #preserveFormants: boolean;
  #tune: TuneOptions | null;

  /** Takes the pitch change, −24 to 24 semitones. Default 0. */
  constructor(pitch?: Unit.Interval);
  /** Takes any of the options. */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- Tone's two forms, each with its argument's name.
  constructor(options?: Partial<ShifterOptions>);
  constructor(first?: Unit.Interval | Partial<ShifterOptions>) {
    const options = withDefaults(Shifter.getDefaults(), isPlainObject(first) ? first : { pitch: first }, ['channels']);
    const { context, channels = 2, workletUrl } = options;
    const { settings: sound, fixed } = readSoundOptions(options, 'live');
    const { latencyFrames } = createPlan(context.sampleRate, checkChannelCount(channels), fixed);
    checkNumber('feedback', options.feedback, 0, 1);
    super(options);
    const delayTime = checkNumber('delayTime', this.toSeconds(options.delayTime), 0, 60);
    const maxDelay = Math.max(1, delayTime);
    this.latency = latencyFrames / context.sampleRate;
    this.#preserveFormants = sound.preserveFormants;
    this.#tune = sound.tune?.options ?? null;
    this.windowSize = options.windowSize;
    this.semitones = createSignal(context, sound.semitones, rangeOf('semitones', 'live'));
    this.formant = createSignal(context, sound.formant, rangeOf('formant', 'live'));
    this.delayTime = new Signal({ context, units: 'time', value: delayTime, minValue: 0, maxValue: maxDelay });
    this.input = new Gain({ context });
    this.output = new CrossFade({ context, fade: options.wet });
    this.wet = this.output.fade;

    const dry = new Delay({ context, delayTime: this.latency });
    // A delay inside a cycle lasts at least a block, so the way out has one of its own, which can be 0.
    const [outward, around] = [new Delay({ context, maxDelay }), new Delay({ context, maxDelay })];
    const loop = new Gain({ context, gain: options.feedback, units: 'normalRange' });
    this.feedback = loop.gain;
    this.delayTime.fan(outward.delayTime, around.delayTime);
    this.input.chain(dry, this.output.a);
    outward.connect(this.output.b);
    this.#parts = [dry, outward, around, loop, this.semitones, this.formant, this.delayTime];

    const attach = (node: ShifterNode): void => {
      connect(this.semitones, node.semitones);
      connect(this.formant, node.formant);
      connectSeries(this.input, node, outward);
      connectSeries(node, around, loop, node);
    };
    // The signals add to the parameters' own values, which are therefore left at 0.
    const { preserveFormants } = sound;
    const settings = { ...fixed, channels, workletUrl, maxBacklog: 0, preserveFormants, tune: this.#tune };
    this.#node = new LateNode(context, createShifter(context, settings), attach, options.onerror);
    this.ready = announce(context, this.#node.arrival, options.onerror);
    refuseWrites(this, {
      ...giveTo('the constructor', FIXED_KEYS),
      ...useValue(['semitones', 'formant', 'wet', 'feedback', 'delayTime']),
    });
  }

  /** The options' defaults. */
  static override getDefaults(): ShifterOptions {
    const own = { formant: 0, preserveFormants: false };
    return { ...ToneAudioNode.getDefaults(), ...own, pitch: 0, wet: 1, feedback: 0, delayTime: 0, windowSize: 0.1 };
  }

  /** The pitch change, −24 to 24 semitones. */
  get pitch(): Unit.Interval {
    return this.semitones.value;
  }

  set pitch(value: Unit.Interval) {
    this.semitones.value = checkNumber('pitch', value, ...rangeOf('semitones', 'live'));
  }

  /** Keeps the formants in place while the pitch moves. */
  get preserveFormants(): boolean {
    return this.#preserveFormants;
  }

  set preserveFormants(value: boolean) {
    this.#preserveFormants = checkBoolean('preserveFormants', value);
    this.#node.use((node) => (node.preserveFormants = value));
  }

  /** Pitch correction and harmony. Assign a whole new object, or null for none. Default null. */
  get tune(): TuneOptions | null {
    return this.#tune;
  }

  set tune(value: TuneOptions | null) {
    const tune = (this.#tune = checkTune(value)?.options ?? null);
    this.#node.use((node) => (node.tune = tune));
  }

  /** The pitch that is coming in, before any shift, 60 to 2500 Hz. It is null in silence, noise and chords. */
  get inputHz(): number | null {
    return this.#node.current?.inputHz ?? null;
  }

  /** The options that can be set, as they stand now. */
  override get(): ShifterOptions {
    return { ...super.get(), tune: this.tune };
  }

  /** Sets several options at once. */
  override set(options: Parameters<ToneAudioNode<ShifterOptions>['set']>[0]): this {
    refuseFixed(options);
    return super.set(options);
  }

  /** Disconnects the shifter for good, and frees its nodes. */
  override dispose(): this {
    super.dispose();
    this.#node.dispose();
    for (const part of this.#parts) part.dispose();
    return this;
  }
}
