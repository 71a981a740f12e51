// What `render` and the stretcher share: their options, and the engine that turns a sound into another piece by piece.
import { checkNumber } from '../runtime/check.js';
import { saneOrSilent } from '../runtime/samples.js';
import { FASTEST, type Change } from '../engine/controls.js';
import { Core } from '../engine/core.js';
import { checkSampleRate, readSoundOptions, soundKeys, type Sound, type SoundOptions } from '../engine/plan/options.js';
import { createPlan } from '../engine/plan/plan.js';
import { FrameQueue } from './frame-queue.js';
import { MappedSource } from './mapped-source.js';
import { PauseCutter } from './pause-cutter.js';
import { refusePausesWithTimeMap, type Maps } from '../playback/maps/maps.js';
import { packPitchMap, semitonesAt, type PackedPitchMap } from '../playback/maps/pitch-map.js';
import type { PauseOptions } from '../playback/pauses/options.js';
import { Timeline, copyTimeMap, followTimeMap, type TimeMap } from '../playback/maps/time-map.js';

/** What `render` and `createStretcher` both accept. */
export interface ConversionOptions extends SoundOptions, Maps {
  /** Of the input and the output, 8000 to 192000 Hz. */
  sampleRate: number;
  /**
   * Speed without a change of pitch, above 0 and at most 16: 0.5 is half speed. Default 1. Above about 4 the windows no
   * longer cover all of the input, so a sound of a few milliseconds can be left out.
   */
  rate?: number;
  /**
   * With false the pitch follows the speed, as a tape's does, and `semitones` adds to it. Default true.
   *
   * With nothing added the sound is only resampled. The pitch goes up to four octaves either way, and under a speed of
   * 1/16 a player grows quiet, so that a tape stop ends in silence. The work grows with the speed. A sudden drop to
   * below about 0.2 reaches its pitch only gradually.
   */
  preservePitch?: boolean;
  /** Cuts pauses of half a second or more down to about a tenth, or as its settings say. Not with `timeMap`. Default false. */
  skipPauses?: boolean | PauseOptions;
  /** The shifted share of the output, 0 to 1. Default 1, which it must be unless `rate` is 1 and there is no `timeMap`. */
  wet?: number;
}

export const conversionKeys = (): string[] => ['sampleRate', ...soundKeys(), 'timeMap', 'pitchMap'];

/** The options, checked and with their defaults. */
export interface Recipe extends Sound {
  sampleRate: number;
  timeMap: TimeMap | null;
  timeline: Timeline;
  pitchMap: PackedPitchMap | null;
}

/** Checks a rate that is given as an option or set later. */
export function checkRate(rate: unknown, timeMap: TimeMap | null): number {
  if (timeMap) throw new TypeError('rate cannot be given together with timeMap, which takes its place');
  if (typeof rate === 'number' && !(rate > 0 && rate <= FASTEST)) {
    throw new RangeError(`rate must be above 0 and at most ${FASTEST}, not ${rate}`);
  }
  return checkNumber('rate', rate, 0, FASTEST);
}

export function checkDrySound(wet: number, rate: number): void {
  if (wet < 1 && rate !== 1) {
    throw new RangeError(`wet must be 1 unless rate is 1, not ${wet}: the dry sound has another length`);
  }
}

export function readRecipe(options: ConversionOptions): Recipe {
  const sampleRate = checkSampleRate(options.sampleRate);
  const timeMap = options.timeMap === undefined ? null : copyTimeMap(options.timeMap);
  if (options.rate !== undefined) checkRate(options.rate, timeMap);
  const { settings, fixed } = readSoundOptions(options, 'stretcher');
  const { wet, skipPauses } = settings;
  if (skipPauses && timeMap) refusePausesWithTimeMap();
  if (wet < 1 && timeMap) {
    throw new RangeError(`wet must be 1 with a timeMap, not ${wet}: the dry sound has another length`);
  }
  checkDrySound(wet, settings.rate);
  const timeline = timeMap ? followTimeMap(timeMap, sampleRate) : new Timeline(settings.rate);
  const pitchMap = options.pitchMap === undefined ? null : packPitchMap(options.pitchMap, sampleRate);
  return { sampleRate, settings, fixed, timeMap, timeline, pitchMap };
}

/** The output is made in steps of this many frames, however the input comes, so chunk sizes cannot change a sample. */
export const STEP = 128;

export class Conversion {
  private readonly queue: FrameQueue;
  private readonly cutter: PauseCutter | null;
  private readonly timeline: Timeline;
  private readonly source: MappedSource;
  private readonly core: Core;
  private readonly wet: number;
  /** Each waits for a place in the input to be heard. */
  private readonly changes: (Change & { place: number })[] = [];
  private ended = false;

  constructor(
    module: WebAssembly.Module,
    { sampleRate, settings, fixed, timeline, pitchMap }: Recipe,
    channels: number,
  ) {
    this.queue = new FrameQueue(channels);
    this.cutter = settings.skipPauses ? new PauseCutter(sampleRate, channels, settings.skipPauses, this.queue) : null;
    this.timeline = timeline;
    this.wet = settings.wet;
    this.core = new Core(module, createPlan(sampleRate, channels, fixed), settings, {
      holder: 'stretcher',
      block: STEP,
    });
    const bends = pitchMap && {
      lowest: pitchMap.lowest,
      at: (place: number) => semitonesAt(pitchMap, this.cutter?.uncut(place) ?? place),
    };
    this.source = new MappedSource(this.core, this.queue, timeline, bends);
  }

  /** The output frames that have been read. */
  get made(): number {
    return this.source.now;
  }

  /** The input frames that are done with: heard, or cut. */
  get done(): number {
    return this.used + (this.cutter?.cut ?? 0);
  }

  /** The output frames that can be read now. */
  get ready(): number {
    return this.readyAfter(0);
  }

  /** The most that can be read once `count` more frames have been written. */
  readyAfter(count: number): number {
    const { timeline } = this;
    const { port } = this.core;
    const end = this.queue.end + count;
    if (this.ended) return Math.round(timeline.outputAt(end)) - this.made;
    const safe = timeline.outputAt(end - port.readAhead) - port.longestLead;
    return Math.max(0, STEP * Math.floor(safe / STEP) - this.made);
  }

  write(channels: readonly Float32Array[]): void {
    (this.cutter ?? this.queue).add(channels);
  }

  /** Says that nothing more will be written, which makes the rest ready. */
  end(): void {
    this.cutter?.end();
    this.ended = true;
  }

  /** Sets the rate of what is written from now on. */
  setRate(rate: number): void {
    this.afterWritten(() => this.timeline.bend(this.queue.end, rate));
  }

  /** Changes the controls for what is written from now on. */
  change(change: Change): void {
    this.afterWritten(() => this.changes.push({ ...change, place: this.queue.end }));
  }

  /** Fills `output` from `from` to `to`: whole steps of what is ready, or all of it. */
  read(output: Float32Array[], from: number, to: number): void {
    const { source, core } = this;
    if (to === from) return;
    if (source.now === 0) {
      this.applyChanges();
      core.cue(source, 0);
    }
    for (let at = from; at < to; at += STEP) {
      this.applyChanges();
      const count = Math.min(STEP, to - at);
      core.render(0, count);
      core.take(output, at, count);
      this.timeline.dropBefore(source.now - core.port.warmUp);
      this.cutter?.dropBefore(this.used);
    }
    if (this.wet < 1) this.mixDry(output, from, to);
    this.queue.dropBefore(Math.min(source.cursor, Math.floor(this.used)));
  }

  /** Gives the engine's memory back. Read nothing afterwards. */
  release(): void {
    this.core.release();
  }

  /** The place in the queue that the output has come to. */
  private get used(): number {
    return this.timeline.sourceAt(this.made);
  }

  /** Acts when all that was written is in the queue. */
  private afterWritten(act: () => void): void {
    if (this.cutter) this.cutter.mark(act);
    else act();
  }

  private applyChanges(): void {
    const { changes } = this;
    while (changes.length > 0 && changes[0].place <= this.used) this.core.set(changes.shift() as Change);
  }

  private mixDry(output: Float32Array[], from: number, to: number): void {
    const { wet, made } = this;
    this.queue.view(made - (to - from), made).forEach((dry, c) => {
      const samples = output[c].subarray(from, to);
      for (let i = 0; i < dry.length; i++) samples[i] = wet * samples[i] + (1 - wet) * saneOrSilent(dry[i]);
    });
  }
}
