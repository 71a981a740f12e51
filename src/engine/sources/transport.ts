import { SPAN } from '../../runtime/interpolator.js';
import { TIME, UNDERRUNS } from '../../runtime/status.js';
import type { Pipeline } from '../pipeline.js';
import type { PlayableSource } from './playable-source.js';

export interface Cue {
  action: 'start' | 'stop' | 'pause' | 'seek';
  /** The output frame at which it takes effect. */
  frame: number;
  /** Where to go, in seconds. NaN: nowhere. */
  offset: number;
}

const FADE_SECONDS = 0.005;
/** After an underrun this much more must have come, so that a slow writer gives a few gaps and not a stutter. */
export const REFILL_SECONDS = 0.05;

/** A player's transport: starts, stops and fades a track at exact frames. */
export class Transport {
  /** The output frame at which the next block begins. */
  now = 0.5;
  /** Goes up by one after a track's last sample, and after a stop. */
  endings = 0;
  /** Whether the user wants sound. It may still be waiting for a stream. */
  private playing = false;
  /** In order of time. */
  private readonly cues: Cue[] = [];
  private sounding = false;
  /** Whether the engine's state still leads on from the track's place. */
  private warm = false;
  /** Whether a start without an offset goes back to the beginning. */
  private rewind = true;
  /** Whether nothing comes before the track's place, so that a start needs no fade. */
  private atBeginning = true;
  /** The frame at which the sound is to be gone, because the track has ended or is running dry. */
  private haltAt = Infinity;
  private ending = false;
  private gain = 0.5;
  private underruns = 0;
  private readonly fade: number;
  private readonly refill: number;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly track: PlayableSource,
    sampleRate: number,
  ) {
    this.fade = Math.round(FADE_SECONDS * sampleRate);
    this.refill = Math.round(REFILL_SECONDS * sampleRate);
    this.now = 0;
  }

  /** Between blocks. A cue that is late comes as soon as the sound can fade for it. */
  schedule(cue: Cue): void {
    const soonest = this.now + (this.sounding ? this.fade : 0);
    // Late cues keep the order in which they were given.
    const frame = Math.max(cue.frame, soonest);
    const later = this.cues.findIndex((other) => other.frame > frame);
    this.cues.splice(later < 0 ? this.cues.length : later, 0, { ...cue, frame });
  }

  process(output: Float32Array[]): void {
    const { cues } = this;
    const { length } = output[0];
    for (let from = 0; from < length;) {
      while (cues.length > 0 && cues[0].frame <= this.now) this.obey(from);
      if (this.haltAt <= this.now) this.halt();
      if (this.playing && !this.sounding) this.begin(from);
      if (this.sounding && this.haltAt === Infinity) this.watch(from);

      const next = cues.length > 0 ? Math.min(this.haltAt, cues[0].frame) : this.haltAt;
      const to = from + (Math.min(length - from, SPAN, next - this.now) | 0);
      if (this.sounding) this.play(output, from, to);
      else for (let c = 0; c < output.length; c++) output[c].fill(0, from, to);
      this.now += to - from;
      from = to;
    }
  }

  report(status: Float64Array): void {
    const { cues } = this;
    status[UNDERRUNS] = this.underruns;
    this.pipeline.report(status);
    this.track.report(status);
    // A seek that only waits for the fade counts as done, so that the position is right once the command is answered.
    for (let i = 0; i < cues.length && cues[i].frame <= this.now + this.fade; i++) {
      if (!Number.isNaN(cues[i].offset)) status[TIME] = cues[i].offset;
    }
  }

  /** A start without an offset changes nothing while the sound plays. */
  private interrupts(cue: Cue): boolean {
    return cue.action !== 'start' || !Number.isNaN(cue.offset) || this.ending;
  }

  private obey(index: number): void {
    const cue = this.cues[0];
    this.cues.shift();
    if (this.sounding && !this.interrupts(cue)) return;
    // A seek from the last moment of a track plays on; anything else lets it end first.
    if (this.ending && cue.action !== 'seek') this.halt();
    this.sounding = this.ending = false;
    this.haltAt = Infinity;
    if (cue.action === 'stop') this.end();
    else if (cue.action === 'pause') this.playing = false;
    else {
      if ((this.rewind || !Number.isNaN(cue.offset)) && this.track.seek(cue.offset, index)) {
        this.warm = false;
        this.atBeginning = !(cue.offset > 0);
      }
      this.rewind = false;
      this.playing ||= cue.action === 'start';
    }
  }

  private begin(index: number): void {
    const { pipeline, track } = this;
    if (!track.canPlay(index, pipeline.warmUp + SPAN + this.fade + this.refill)) return;
    if (!this.warm) pipeline.cue(track, index);
    this.gain = this.atBeginning ? 1 : 0;
    this.sounding = this.warm = true;
    this.atBeginning = false;
  }

  /** Looks out for the track's end, and for a stream that will not last through another fade. */
  private watch(index: number): void {
    this.ending = this.track.finished;
    if (this.ending) this.haltAt = this.now + this.fade;
    else if (!this.track.canPlay(index, this.pipeline.warmUp + SPAN + this.fade)) {
      this.haltAt = this.now + this.fade;
      this.underruns++;
    }
  }

  private halt(): void {
    if (this.ending) this.end();
    this.sounding = this.ending = false;
    this.haltAt = Infinity;
  }

  private end(): void {
    if (this.playing || !this.rewind) this.endings++;
    this.playing = false;
    this.rewind = true;
  }

  private play(output: Float32Array[], from: number, to: number): void {
    const { cues, fade } = this;
    this.pipeline.render(output, from, to);
    const silentAt = cues.length > 0 && this.interrupts(cues[0]) ? Math.min(this.haltAt, cues[0].frame) : this.haltAt;
    const left = silentAt - this.now + from;
    let { gain } = this;
    if (gain === 1 && left - to >= fade) return;
    for (let i = from; i < to; i++) {
      gain = Math.min(1, gain + 1 / fade, (left - i - 1) / fade);
      const smooth = gain * gain * (3 - 2 * gain);
      for (let c = 0; c < output.length; c++) output[c][i] *= smooth;
    }
    this.gain = gain;
  }
}
