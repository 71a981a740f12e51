import { MAX_ORDER } from '../../generated/boundary.js';
import { checkThreshold, type Threshold } from '../../lws/threshold.js';
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkKeys,
  checkNumber,
  describe,
  isFloat32Array,
} from '../../runtime/check.js';
import type { PauseOptions } from '../../playback/pauses/options.js';
import { CONTROL_NAMES, controlsOn, readSettings, type Given, type Holder, type Settings } from '../controls.js';
import { BEST_LATENCY } from './presets.js';
import type { TuneOptions } from './tune.js';

/** Expert settings of the consistency update. Whatever is left out is chosen by `latency`. */
export interface ConsistencyOptions {
  /** Frames that are held back so that the sweeps see both sides of a frame, 0 to 3. Each takes a hop from the window. */
  lookAhead?: number;
  /** Sweeps over each open frame on every hop, 0 to 16. 0 leaves the seed as it is. */
  passes?: number;
  /** Neighbouring bins counted on each side, 0 to 16. */
  order?: number;
  /** How far a bin may turn from its seed, 0 to π radians. It bounds the change of the bin's level in step. */
  range?: number;
  /** Pass i updates only the bins above a·exp(−b·i^c) times the frame's mean magnitude. */
  threshold?: Partial<Threshold>;
}

/** What the engine, the nodes and `render` all accept. */
export interface SoundOptions {
  /** The pitch change, −24 to 24 semitones. Default 0. */
  semitones?: number;
  /** Speed without a change of pitch: 0.5 is half speed. 0 to 4 on a live input, and −16 to 16 in a player. Default 1. */
  rate?: number;
  /**
   * Moves the formants, which are a voice's resonances, by −12 to 12 semitones without changing the pitch. Default 0.
   * They move from where they would otherwise be: with the pitch, or in place under `preserveFormants`.
   */
  formant?: number;
  /** Keeps the formants in place while the pitch moves, so that a voice keeps its size. Default false. */
  preserveFormants?: boolean;
  /**
   * What the sound is. `'voice'` keeps the waveform of one voice, and so its natural pulses. `'music'` treats every
   * partial alone, which suits chords. `'auto'` listens, and moves between the two. Default `'auto'`. Formants are
   * followed closely in one voice, and only broadly in music.
   */
  material?: 'auto' | 'voice' | 'music';
  /**
   * Keeps every peak at or under 1, or under the input's own peaks if those are higher. It adds no delay. Default true.
   * Changing a loud recording raises its peaks, which would otherwise clip. Sound under the ceiling is untouched.
   */
  limit?: boolean;
  /** Corrects the pitch to a scale or to notes, or makes a harmony. `semitones` adds to the result. Default null: off. */
  tune?: TuneOptions | null;
  /**
   * 0.01 to 0.12 seconds. More resolves low notes and close chords better. The default is 0.02 on a live input, where it is
   * the delay, and 0.045 for a stream. A clip, a render and a stretcher have a better setting than any that can be given.
   */
  latency?: number;
  /** Expert settings of the consistency update. Default: those that suit `latency`. */
  consistency?: ConsistencyOptions;
}

const PLAN_KEYS = ['latency', 'material', 'limit', 'consistency'] as const;

/** The sound options that go into the plan, checked and with their defaults. */
export type Fixed = Required<Pick<SoundOptions, (typeof PLAN_KEYS)[number]>>;

/** All the sound options, checked and with their defaults. */
export interface Sound {
  settings: Settings;
  fixed: Fixed;
}

/** What the engine and the shifter accept besides. */
export interface LiveOptions extends SoundOptions {
  /**
   * The shifted share of the output, 0 to 1. The rest is the input, delayed by `latency`. Default 1. The crossfade is
   * linear, and the dry sound has no backlog.
   */
  wet?: number;
  /**
   * 1 to 8. Default 2. A node mixes its input up or down to this many. Channels that are silent, or equal to the first,
   * cost no work.
   */
  channels?: number;
  /**
   * How far a `rate` below 1 may fall behind the input, 0 to 600 seconds. Default 30. There the rate is held at 1, also
   * in a freeze, so nothing is lost. Its ring takes 4 bytes a sample, for at most 2²⁸ samples. That is 11.5 MB by
   * default, so give 0 if `rate` stays 1.
   */
  maxBacklog?: number;
  /** Shortens pauses while there is a backlog. Default false. It cuts only as much as there is backlog. */
  skipPauses?: boolean | PauseOptions;
}

/** The options of something that takes these controls. */
export const soundKeys = (controls = CONTROL_NAMES): string[] => [...controls, ...PLAN_KEYS];
export const liveKeys = (): string[] => [...soundKeys(controlsOn('live')), 'channels', 'maxBacklog'];
/** The options that cannot change. */
export const FIXED_KEYS = [...PLAN_KEYS, 'channels'];

const MAX_CHANNELS = 8;
/** For the input and the output of a render, and for a clip: three hours at 48 kHz. */
export const MAX_FRAMES = 2 ** 29;
const LIVE_LATENCY = 0.02;
/** A gigabyte. Larger shared buffers fail on many devices. */
const MAX_RING_SAMPLES = 2 ** 28;

export const checkSampleRate = (value: unknown): number => checkNumber('sampleRate', value, 8000, 192000);
export const checkChannelCount = (value: unknown): number => checkInteger('channels', value, 1, MAX_CHANNELS);

/** Checks one array for each channel, all of one length, and returns that length. */
export function checkChannels(name: string, value: unknown, count?: number): number {
  if (!Array.isArray(value)) throw new TypeError(`${name} must be an array of Float32Arrays, not ${describe(value)}`);
  if (count === undefined ? value.length < 1 || value.length > MAX_CHANNELS : value.length !== count) {
    throw new RangeError(`${name} must hold ${count ?? `1 to ${MAX_CHANNELS}`} channels, not ${value.length}`);
  }
  let length = 0;
  for (let c = 0; c < value.length; c++) {
    const channel: unknown = value[c];
    if (!isFloat32Array(channel)) throw new TypeError(`${name}[${c}] must be a Float32Array, not ${describe(channel)}`);
    if (c === 0) length = channel.length;
    if (channel.length !== length) {
      throw new RangeError(`${name}[${c}] must have the length of ${name}[0], ${length}, not ${channel.length}`);
    }
  }
  return length;
}

/** Checks the seconds that a ring is to hold, and returns them as frames. */
export function checkRingSeconds(
  name: string,
  value: unknown,
  min: number,
  sampleRate: number,
  channels: number,
): number {
  const most = Math.min(600, Math.floor(MAX_RING_SAMPLES / sampleRate / channels));
  return Math.round(checkNumber(name, value, min, most) * sampleRate);
}

/** Returns a copy, since a plan may be made long after the call. What was left out stays out, for the preset to fill in. */
function checkConsistency(consistency: ConsistencyOptions): ConsistencyOptions {
  checkKeys('consistency', consistency, ['lookAhead', 'passes', 'order', 'range', 'threshold']);
  const { lookAhead, passes, order, range, threshold = {} } = consistency;
  if (lookAhead !== undefined) checkInteger('consistency.lookAhead', lookAhead, 0, 3);
  if (passes !== undefined) checkInteger('consistency.passes', passes, 0, 16);
  if (order !== undefined) checkInteger('consistency.order', order, 0, MAX_ORDER);
  if (range !== undefined) checkNumber('consistency.range', range, 0, Math.PI);
  checkThreshold(threshold, { a: 0, b: 0, c: 1 });
  return { lookAhead, passes, order, range, threshold: { a: threshold.a, b: threshold.b, c: threshold.c } };
}

/** `usual` is the latency for when none is given. */
export function readSoundOptions(
  options: SoundOptions & Partial<Given>,
  holder: Holder,
  usual = holder === 'live' ? LIVE_LATENCY : BEST_LATENCY,
): Sound {
  const { material = 'auto', limit = true, latency, consistency = {} } = options;
  return {
    settings: readSettings(options, holder),
    fixed: {
      material: checkChoice('material', material, ['auto', 'voice', 'music']),
      limit: checkBoolean('limit', limit),
      latency: latency === undefined ? usual : checkNumber('latency', latency, 0.01, 0.12),
      consistency: checkConsistency(consistency),
    },
  };
}
