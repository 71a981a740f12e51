import { checkBoolean, checkKeys, checkNumber } from '../runtime/check.js';
import { canShareMemory, createRingStorage } from '../runtime/sample-ring.js';
import { STATUS_BYTES, TIME, readStats, type Stats } from '../runtime/status.js';
import { createControls, type Controls, type Settings } from './controls.js';
import { LiveShifter, type LiveConfig } from './live-shifter.js';
import { configureLive } from './plan/live-config.js';
import { LIVE_KEYS, RANGES, checkChannels, type LiveOptions } from './plan/options.js';

export interface EngineOptions extends LiveOptions {
  /** 8000 to 192000. */
  sampleRate: number;
}

/** The streaming engine, without Web Audio. Set its properties between calls of `process`. */
export interface Engine {
  semitones: number;
  rate: number;
  formant: number;
  wet: number;
  preserveFormants: boolean;
  skipPauses: boolean;
  /** The delay in seconds, exact and constant, and never more than was asked for. */
  readonly latency: number;
  readonly latencyFrames: number;
  /** The seconds by which a `rate` below 1 has fallen behind, on top of `latency`. */
  readonly backlog: number;
  /** Takes and gives one array a channel, all of one length, which may be any. `output` may be `input`. */
  process(input: readonly Float32Array[], output: Float32Array[]): void;
  /** Drops the backlog, with a crossfade. */
  goLive(): void;
  stats(): Stats;
}

class LiveEngine implements Engine {
  readonly latency: number;
  readonly latencyFrames: number;
  readonly #live: LiveShifter;
  readonly #controls: Controls;
  /** As they were set: the controls round them to floats. */
  readonly #settings: Record<keyof typeof RANGES, number>;
  readonly #channels: number;
  readonly #status = new Float64Array(STATUS_BYTES / 8);

  constructor(config: LiveConfig, settings: Settings) {
    const { channels, latencyFrames, sampleRate } = config.plan;
    this.latency = latencyFrames / sampleRate;
    this.latencyFrames = latencyFrames;
    this.#channels = channels;
    this.#settings = { wet: 1, ...settings };
    this.#controls = createControls(settings);
    this.#live = new LiveShifter(
      config,
      this.#controls,
      createRingStorage(channels, config.ringFrames, canShareMemory()),
    );
  }

  get semitones(): number {
    return this.#settings.semitones;
  }
  set semitones(value: number) {
    this.#set('semitones', value);
  }
  get rate(): number {
    return this.#settings.rate;
  }
  set rate(value: number) {
    this.#set('rate', value);
  }
  get formant(): number {
    return this.#settings.formant;
  }
  set formant(value: number) {
    this.#set('formant', value);
  }
  get wet(): number {
    return this.#settings.wet;
  }
  set wet(value: number) {
    this.#set('wet', value);
  }
  get preserveFormants(): boolean {
    return this.#controls.preserveFormants;
  }
  set preserveFormants(value: boolean) {
    this.#controls.preserveFormants = checkBoolean('preserveFormants', value);
  }
  get skipPauses(): boolean {
    return this.#live.source.skipPauses;
  }
  set skipPauses(value: boolean) {
    this.#live.source.skipPauses = checkBoolean('skipPauses', value);
  }

  get backlog(): number {
    this.#live.report(this.#status);
    return this.#status[TIME];
  }

  process(input: readonly Float32Array[], output: Float32Array[]): void {
    const length = checkChannels('input', input, this.#channels);
    if (checkChannels('output', output, this.#channels) !== length) {
      throw new RangeError(`output must have the length of input, ${length}, not ${output[0].length}`);
    }
    this.#live.process(input, output);
  }

  goLive(): void {
    this.#live.source.goLive();
  }

  stats(): Stats {
    this.#live.report(this.#status);
    return readStats(this.#status, canShareMemory());
  }

  #set(name: keyof typeof RANGES, value: number): void {
    this.#controls[name][0] = this.#settings[name] = checkNumber(name, value, RANGES[name][0], RANGES[name][1]);
  }
}

/** Makes a streaming engine that runs anywhere: in Node, a worker or a page. */
export async function createEngine(options: EngineOptions): Promise<Engine> {
  checkKeys('options', options, ['sampleRate', ...LIVE_KEYS]);
  return new LiveEngine(...(await configureLive(options.sampleRate, options)));
}
