import { PLENTY, SPAN } from '../generated/boundary.js';
import { paramsOn } from '../engine/controls.js';
import type { Core, Params } from '../engine/core.js';
import { ClipSource } from './clip/clip-source.js';
import { enqueue, type Cue, type QueuedCue } from './cues.js';
import { Fader } from './fader.js';
import type { PlayableSource } from './playable-source.js';
import { StreamSource } from './stream/stream-source.js';

/** A player's transport: starts, stops and fades a track at exact frames. */
export class Transport {
  /** The output frame at which the next block begins. */
  now = 0;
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
  private haltAt: number | null = null;
  private ending = false;
  /** Frames until the track's last sample has been heard, and until a duration that ends sooner is over. */
  private untilEnd = PLENTY;
  private untilSpent = PLENTY;
  /** One of the two is the track. */
  private readonly clip: ClipSource | null;
  private readonly stream: StreamSource | null;
  private readonly fader: Fader;
  private readonly paramNames = paramsOn('player');

  constructor(
    private readonly core: Core,
    private readonly track: PlayableSource,
    private readonly sampleRate: number,
  ) {
    this.clip = track instanceof ClipSource ? track : null;
    this.stream = track instanceof StreamSource ? track : null;
    this.fader = new Fader(core.port.fade, sampleRate);
  }

  /** The frame at which a cue would be obeyed. One that is late comes as soon as the sound can fade for it. */
  frameFor(cue: Cue): number {
    return Math.max(cue.frame, this.now + (this.sounding && cue.action !== 'loop' ? this.fader.cut : 0));
  }

  /** Between blocks. A clip makes up for being `behind` by so many frames, as if it had obeyed that much sooner. */
  schedule(cue: Cue, behind = 0): void {
    enqueue(this.cues, cue, this.frameFor(cue), behind, (cue.loop && this.clip?.mend(cue.loop)) ?? null);
  }

  /** If nothing can sound or change in the next `count` frames, lets them pass and returns true. */
  rests(count: number): boolean {
    const { cues, stream } = this;
    if (this.sounding || (cues.length > 0 && cues[0].frame < this.now + count)) return false;
    if (stream ? !stream.rests(count, this.playing) : this.playing) return false;
    this.now += count;
    return true;
  }

  process(output: Float32Array[], params: Params): void {
    const { core } = this;
    const { length } = output[0];
    for (let at = 0; at < length; at += SPAN) {
      const count = Math.min(SPAN, length - at);
      core.loadParams(this.paramNames, params, at, count);
      for (let index = 0; index < count;) index = this.advance(index, count);
      core.take(output, at, count);
    }
  }

  /** Brings the core's status up to date. */
  report(): void {
    const { cues } = this;
    const { status } = this.core.port;
    this.core.report();
    if (!this.sounding) status.inputHz = 0;
    // A seek that only waits for the fade counts as done, so that the position is right once the command is answered.
    for (let i = 0; i < cues.length && cues[i].frame <= this.now + this.fader.cut; i++) {
      const { offset } = cues[i];
      if (offset !== null) status.time = offset;
    }
  }

  /** Runs from frame `from` of the span until something happens, or to `end`. Returns how far it came. */
  private advance(from: number, end: number): number {
    const { cues } = this;
    this.track.look(from);
    // A cue on the frame after the last must find the track ended.
    if (this.sounding && cues.length > 0 && cues[0].frame <= this.now) this.watchEnd(from);
    if (this.untilHalt <= 0) this.halt();
    while (cues.length > 0 && cues[0].frame <= this.now) this.obey();
    if (!this.sounding && this.stream?.cleared) this.endRun(this.stream);
    this.stream?.watch();
    if (this.playing && !this.sounding) this.begin(from);

    let count = end - from;
    if (this.sounding) {
      this.watchEnd(from);
      count = Math.min(count, this.untilSpent, this.untilEnd > 0 ? this.untilEnd : count);
    }
    count = Math.min(count, this.untilHalt, cues.length > 0 ? cues[0].frame - this.now : count) | 0;
    if (this.sounding) this.play(from, from + count);
    else this.rest(from, from + count);
    this.now += count;
    return from + count;
  }

  private get untilHalt(): number {
    return this.haltAt === null ? PLENTY : this.haltAt - this.now;
  }

  /** Whether a cue cuts off what is sounding. A start without an offset does not, nor does a release with a fade of its own. */
  private interrupts(cue: QueuedCue): boolean {
    if (cue.action === 'start') return cue.offset !== null || this.ending;
    if (cue.action === 'release') return this.playing && cue.fadeOut * this.sampleRate <= this.fader.cut;
    return cue.action !== 'loop';
  }

  private obey(): void {
    const cue = this.cues[0];
    this.cues.shift();
    if (cue.action === 'loop') return this.clip?.setLoop(cue.loop);
    if (this.sounding && !this.interrupts(cue)) {
      if (cue.action === 'release') this.release(cue);
      else if (cue.duration !== null) this.clip?.allow(cue.duration);
      return;
    }
    const wasSounding = this.sounding;
    // A seek from the last moment of a track plays on; anything else lets it end first.
    if (this.ending && cue.action !== 'seek') this.halt();
    this.sounding = this.ending = false;
    this.haltAt = null;
    if (cue.action === 'stop') {
      this.playing ||= cue.withdrew;
      this.end();
    } else if (cue.action === 'start' || cue.action === 'seek') {
      this.move(cue);
      if (this.playing) this.slip(cue.behind);
    } else {
      if (this.playing && wasSounding) this.slip(-cue.behind);
      this.playing = false;
    }
  }

  private move(cue: QueuedCue): void {
    const afresh = this.rewind || cue.offset !== null;
    if (afresh && this.track.seek(cue.offset)) {
      this.warm = false;
      this.atBeginning = !cue.offset;
    }
    this.rewind = false;
    if (cue.action !== 'start') return;
    // Going on after a pause also goes on with the duration.
    if (afresh || cue.duration !== null) this.clip?.allow(cue.duration);
    this.fader.start(cue);
    this.playing = true;
  }

  private slip(frames: number): void {
    if (frames === 0 || !this.clip) return;
    this.clip.slip(frames);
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
    const { core, track } = this;
    if (!track.canPlay()) return;
    this.fader.open(this.stream ? this.stream.beginsWhole : this.atBeginning);
    if (!this.warm) core.cue(track, index);
    this.sounding = this.warm = true;
    this.atBeginning = false;
  }

  private watchEnd(index: number): void {
    const { track } = this;
    track.look(index);
    this.untilEnd = track.framesToEnd;
    const allowed = track.framesAllowed;
    this.untilSpent = allowed < this.untilEnd ? allowed : PLENTY;
    if (this.untilSpent > 0 && this.untilEnd > 0) return;
    // What the engine smears past a track's last sample may ring out. A duration, or a stream that is cut off, has already faded.
    this.haltAt = this.now + Math.min(this.untilHalt, this.untilSpent > 0 ? this.fader.cut : 0);
    this.ending = true;
  }

  private halt(): void {
    const { stream } = this;
    if (this.ending && stream) this.endRun(stream);
    if (this.ending && (!stream || stream.finished)) this.end();
    this.sounding = this.ending = false;
    this.haltAt = null;
  }

  /** A stream goes on with its next run, from a fresh engine. */
  private endRun(stream: StreamSource): void {
    stream.endRun();
    this.warm = false;
  }

  private rest(from: number, to: number): void {
    this.core.silence(from, to);
    this.stream?.idle(to - from);
  }

  private end(): void {
    if (this.playing || !this.rewind) this.endings++;
    this.playing = false;
    this.rewind = true;
    this.clip?.allow(null);
  }

  private play(from: number, to: number): void {
    const { cues, fader } = this;
    this.core.render(from, to);
    let untilCut = Math.min(this.untilSpent, this.untilHalt) | 0;
    for (let i = 0; i < cues.length && cues[i].frame - this.now < Math.min(untilCut, SPAN + fader.cut); i++) {
      if (this.interrupts(cues[i])) untilCut = (cues[i].frame - this.now) | 0;
    }
    this.core.fade(from, to, untilCut, Math.min(this.untilEnd, this.untilSpent));
  }
}
