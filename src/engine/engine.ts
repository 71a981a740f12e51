import type { Status } from '../generated/boundary.js';
import type { PauseOptions } from '../playback/pauses/options.js';
import { checkSignal, type AbortOptions } from '../runtime/abort.js';
import { checkKeys } from '../runtime/check.js';
import { letCollectorRun } from '../runtime/job.js';
import { giveTo, refuseWrites } from '../runtime/refuse-writes.js';
import { createRingStorage } from '../runtime/sample-ring.js';
import { createStatus, readStats, type Stats } from '../runtime/status.js';
import { controlsOn, defineControls, type Change } from './controls.js';
import { LiveShifter, type LiveConfig } from './live-shifter.js';
import { configureLive } from './plan/live-config.js';
import { FIXED_KEYS, checkChannels, liveKeys, type LiveOptions } from './plan/options.js';
import type { TuneOptions } from './plan/tune.js';

/** The options of `createEngine`. */
export interface EngineOptions extends LiveOptions, AbortOptions {
  /** Of the input and the output, 8000 to 192000 Hz. */
  sampleRate: number;
}

/**
 * The streaming engine, without Web Audio. Set its properties between calls of `process`. It has no events, so compare
 * `backlog` with your `maxBacklog`. One that is dropped without `dispose` is freed by the garbage collector.
 */
export interface Engine {
  /** The pitch change, −24 to 24 semitones. Default 0. */
  semitones: number;
  /** Speed without a change of pitch, 0 to 4. Below 1 a backlog builds up, and above 1 it is used up. Default 1. */
  rate: number;
  /** Moves the formants by −12 to 12 semitones, without changing the pitch. Default 0. */
  formant: number;
  /** The shifted share of the output, 0 to 1. The rest is the input, delayed by `latency`. Default 1. */
  wet: number;
  /** Keeps the formants in place while the pitch moves. Default false. */
  preserveFormants: boolean;
  /** Whether pauses are shortened while there is a backlog. It takes settings too. Default false. */
  get skipPauses(): boolean;
  set skipPauses(value: boolean | PauseOptions);
  /** Pitch correction and harmony. Assign a whole new object, or null for none. Default null. */
  tune: TuneOptions | null;
  /** The pitch that is coming in, 60 to 2500 Hz. It is null in silence, noise and chords, and under `'music'` if nothing needs it. */
  readonly inputHz: number | null;
  /** The delay in seconds, exact and constant, and never more than was asked for. */
  readonly latency: number;
  /** The same delay in samples. */
  readonly latencyFrames: number;
  /** The seconds by which a `rate` below 1 has fallen behind, on top of `latency`. */
  readonly backlog: number;
  /**
   * Takes and gives one array a channel, all of one length, which may be any. `output` may be `input`. The length
   * changes no sample of the result.
   */
  process(input: readonly Float32Array[], output: Float32Array[]): void;
  /** Drops the backlog, with a crossfade. */
  goLive(): void;
  /** Returns the engine's figures as they are now. */
  stats(): Stats;
  /** Frees the engine's memory now. `process` and `goLive` then throw, and the figures stay as they were. */
  dispose(): void;
}

/** All of an engine but the properties of its controls. */
class LiveEngine {
  readonly latency: number;
  readonly latencyFrames: number;
  /** Null once it is disposed. */
  #live: LiveShifter | null;
  readonly #channels: number;
  readonly #status = createStatus();

  constructor(config: LiveConfig) {
    const { channels, latencyFrames, sampleRate } = config.plan;
    this.latency = latencyFrames / sampleRate;
    this.latencyFrames = latencyFrames;
    this.#channels = channels;
    // No other thread reads the ring, and V8 does not count a SharedArrayBuffer when it decides whether to collect.
    this.#live = new LiveShifter(config, createRingStorage(channels, config.ringFrames, false));
    refuseWrites(this, {
      ...giveTo('createEngine', [...FIXED_KEYS, 'sampleRate', 'maxBacklog']),
      latencyFrames: 'it is fixed, so give latency to createEngine',
      backlog: 'call goLive() to drop it',
    });
  }

  static open(config: LiveConfig): Engine {
    const engine = new LiveEngine(config);
    const apply = (change: Change): void => engine.#live?.core.set(change);
    return defineControls(engine, controlsOn('live'), 'live', config.settings, apply);
  }

  get inputHz(): number | null {
    return this.#report().inputHz || null;
  }

  get backlog(): number {
    return this.#report().time;
  }

  process(input: readonly Float32Array[], output: Float32Array[]): void {
    const length = checkChannels('input', input, this.#channels);
    if (checkChannels('output', output, this.#channels) !== length) {
      throw new RangeError(`output must have the length of input, ${length}, not ${output[0].length}`);
    }
    this.#running().process(input, output);
  }

  goLive(): void {
    this.#running().source.goLive();
  }

  stats(): Stats {
    return readStats(this.#report(), false);
  }

  dispose(): void {
    this.#report();
    this.#live?.core.release();
    this.#live = null;
  }

  #running(): LiveShifter {
    if (!this.#live) throw new Error('The engine is disposed');
    return this.#live;
  }

  #report(): Status {
    const core = this.#live?.core;
    core?.report();
    if (core) this.#status.doubles.set(core.port.status.doubles);
    return this.#status;
  }
}

/** Makes a streaming engine that runs anywhere: in Node, a worker or a page. */
export async function createEngine(options: EngineOptions): Promise<Engine> {
  checkKeys('options', options, ['sampleRate', ...liveKeys(), 'signal']);
  const config = await configureLive(options.sampleRate, options);
  await letCollectorRun();
  checkSignal(options.signal);
  return LiveEngine.open(config);
}
