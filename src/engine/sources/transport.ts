import { UNSET_FRACTION } from '../../runtime/fraction.js';
import { SPAN } from '../../runtime/interpolator.js';
import { INPUT_HZ, TIME } from '../../runtime/status.js';
import type { Pipeline } from '../pipeline.js';
import { ClipSource } from './clip-source.js';
import { enqueue, type Cue, type QueuedCue } from './cues.js';
import { Fader } from './fader.js';
import type { PlayableSource } from './playable-source.js';
import { PLENTY } from './source.js';
import { StreamSource } from './stream-source.js';

/** A player's transport: starts, stops and fades a track at exact frames. */
export class Transport {
  /** The output frame at which the next block begins. It outgrows a small integer, so it is a float from the first. */
  now = UNSET_FRACTION;
  /** Goes up by one after a track's last sample, after a start's duration, and after a stop. */
  endings = 0;
  /** Whether the user wants sound. It may still be waiting for a stream. */
  private playing = false;
  /** In order of time. */
  private readonly cues: QueuedCue[] = [];
  private sounding = false;
  /** Whether the engine's state still leads on from the track's place. */
  private warm = false;
  /** Whether a start without an offset goes back to the beginning. */
  private rewind = true;
  /** Whether nothing comes before the track's place, so that a start needs no fade. */
  private atBeginning = true;
  /** The frame at which the sound is to be gone, because it has ended, is released or is running dry. */
  private haltAt = Infinity;
  private ending = false;
  /** Frames until the track's last sample has been heard, and until a duration that ends sooner is over. */
  private untilEnd = PLENTY;
  private untilSpent = PLENTY;
  /** One of the two is the track. */
  private readonly clip: ClipSource | null;
  private readonly stream: StreamSource | null;
  private readonly fader: Fader;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly track: PlayableSource,
    private readonly sampleRate: number,
  ) {
    this.clip = track instanceof ClipSource ? track : null;
    this.stream = track instanceof StreamSource ? track : null;
    this.fader = new Fader(sampleRate);
    this.now = 0;
  }

  /** The frame at which a cue would be obeyed. One that is late comes as soon as the sound can fade for it. */
  frameFor(cue: Cue): number {
    return Math.max(cue.frame, this.now + (this.sounding && cue.action !== 'loop' ? this.fader.cut : 0));
  }

  /** Between blocks. A clip makes up for being `behind` by so many frames, as if it had obeyed that much sooner. */
  schedule(cue: Cue, behind = 0): void {
    enqueue(this.cues, cue, this.frameFor(cue), behind);
  }

  process(output: Float32Array[]): void {
    const { cues } = this;
    const { length } = output[0];
    for (let from = 0; from < length;) {
      // A cue on the frame after the last must find the track ended.
      if (this.sounding && cues.length > 0 && cues[0].frame <= this.now) this.watchEnd(from);
      if (this.haltAt <= this.now) this.halt();
      while (cues.length > 0 && cues[0].frame <= this.now) this.obey(from);
      if (!this.sounding && this.stream?.cleared) this.endRun(this.stream);
      this.stream?.watch(from);
      if (this.playing && !this.sounding) this.begin(from);

      let count = Math.min(length - from, SPAN);
      if (this.sounding) {
        this.watchEnd(from);
        count = Math.min(count, this.untilSpent, this.untilEnd > 0 ? this.untilEnd : count);
      }
      const next = cues.length > 0 ? Math.min(this.haltAt, cues[0].frame) : this.haltAt;
      const to = from + (Math.min(count, next - this.now) | 0);
      if (this.sounding) this.play(output, from, to);
      else this.rest(output, from, to);
      this.now += to - from;
      from = to;
    }
  }

  report(status: Float64Array): void {
    const { cues } = this;
    this.pipeline.report(status);
    this.track.report(status);
    if (!this.sounding) status[INPUT_HZ] = 0;
    // A seek that only waits for the fade counts as done, so that the position is right once the command is answered.
    for (let i = 0; i < cues.length && cues[i].frame <= this.now + this.fader.cut; i++) {
      if (!Number.isNaN(cues[i].offset)) status[TIME] = cues[i].offset;
    }
  }

  /** Whether a cue cuts off what is sounding. A start without an offset does not, nor does a release with a fade of its own. */
  private interrupts(cue: QueuedCue): boolean {
    if (cue.action === 'start') return !Number.isNaN(cue.offset) || this.ending;
    if (cue.action === 'release') return this.playing && cue.fadeOut * this.sampleRate <= this.fader.cut;
    return cue.action !== 'loop';
  }

  private obey(index: number): void {
    const cue = this.cues[0];
    this.cues.shift();
    if (cue.action === 'loop') return this.clip?.setLoop(cue.loop);
    if (this.sounding && !this.interrupts(cue)) {
      if (cue.action === 'release') this.release(cue);
      else if (!Number.isNaN(cue.duration)) this.clip?.allow(cue);
      return;
    }
    const wasSounding = this.sounding;
    // A seek from the last moment of a track plays on; anything else lets it end first.
    if (this.ending && cue.action !== 'seek') this.halt();
    this.sounding = this.ending = false;
    this.haltAt = Infinity;
    if (cue.action === 'stop') {
      this.playing ||= cue.withdrew;
      this.end();
    } else if (cue.action === 'start' || cue.action === 'seek') {
      this.move(cue, index);
      if (this.playing) this.slip(cue.behind, index);
    } else {
      if (this.playing && wasSounding) this.slip(-cue.behind, index);
      this.playing = false;
    }
  }

  private move(cue: QueuedCue, index: number): void {
    const afresh = this.rewind || !Number.isNaN(cue.offset);
    if (afresh && this.track.seek(cue.offset, index)) {
      this.warm = false;
      this.atBeginning = !(cue.offset > 0);
    }
    this.rewind = false;
    if (cue.action !== 'start') return;
    // Going on after a pause also goes on with the duration.
    if (afresh || !Number.isNaN(cue.duration)) this.clip?.allow(cue);
    this.fader.start(cue);
    this.playing = true;
  }

  private slip(frames: number, index: number): void {
    if (frames === 0 || !this.clip) return;
    this.clip.slip(frames, index);
    this.warm = this.atBeginning = false;
  }

  private release(cue: QueuedCue): void {
    if (!this.playing || this.ending) return;
    const frames = Math.min(PLENTY, Math.round(cue.fadeOut * this.sampleRate)) | 0;
    this.fader.release(frames, Math.min(this.untilEnd, this.untilSpent));
    this.haltAt = this.now + frames;
    this.playing = false;
  }

  private begin(index: number): void {
    const { pipeline, track } = this;
    if (!track.canPlay()) return;
    this.fader.open(this.stream ? this.stream.beginsWhole : this.atBeginning);
    if (!this.warm) pipeline.cue(track, index);
    this.sounding = this.warm = true;
    this.atBeginning = false;
  }

  private watchEnd(index: number): void {
    const { track } = this;
    this.untilEnd = track.finished ? 0 : track.framesToEnd(index);
    const allowed = track.framesAllowed(index);
    this.untilSpent = allowed < this.untilEnd ? allowed : PLENTY;
    if (this.untilSpent > 0 && this.untilEnd > 0) return;
    // What the engine smears past a track's last sample may ring out. A duration, or a stream that is cut off, has already faded.
    this.haltAt = Math.min(this.haltAt, this.now + (this.untilSpent > 0 ? this.fader.cut : 0));
    this.ending = true;
  }

  private halt(): void {
    const { stream } = this;
    if (this.ending && stream) this.endRun(stream);
    if (this.ending && (!stream || stream.finished)) this.end();
    this.sounding = this.ending = false;
    this.haltAt = Infinity;
  }

  /** A stream goes on with its next run, from a fresh engine. */
  private endRun(stream: StreamSource): void {
    stream.endRun();
    this.warm = false;
  }

  private rest(output: Float32Array[], from: number, to: number): void {
    for (let c = 0; c < output.length; c++) output[c].fill(0, from, to);
    this.stream?.idle(to - from);
  }

  private end(): void {
    if (this.playing || !this.rewind) this.endings++;
    this.playing = false;
    this.rewind = true;
    this.clip?.allowAll();
  }

  private play(output: Float32Array[], from: number, to: number): void {
    const { cues, fader } = this;
    this.pipeline.render(output, from, to);
    let untilCut = Math.min(this.untilSpent, this.haltAt - this.now) | 0;
    for (let i = 0; i < cues.length && cues[i].frame - this.now < Math.min(untilCut, SPAN + fader.cut); i++) {
      if (this.interrupts(cues[i])) untilCut = (cues[i].frame - this.now) | 0;
    }
    fader.apply(output, from, to, untilCut, Math.min(this.untilEnd, this.untilSpent));
  }
}
