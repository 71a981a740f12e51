import type { BaseContext, Signal } from 'tone';
import type { Clip, Voice } from './clip.js';
import { Note, SAME_TIME, type Fades, type Point, type Span } from './note.js';

/** Notes of one buffer that can sound at once. One more takes the place of the oldest. */
const MOST_VOICES = 16;
/** Time for a cue to reach the processor, in seconds. */
const DELIVERY = 0.02;

interface Entry {
  note: Note;
  clip: Clip;
  voice: Voice;
  /** Whether a note whose node comes late skips what it has missed, and does not begin late. */
  keepsTime: boolean;
}

/** A player's notes that are sounding or to come. It gives each a voice, cues it, and says when it is over. */
export class Score {
  /** In the order in which they were asked for. */
  private entries: Entry[] = [];
  /** The last is for new notes. The others are kept for the notes that they have. */
  private clips: Clip[] = [];
  private lastVoice?: Voice;
  private ticking = false;

  constructor(
    private readonly context: BaseContext,
    private readonly rate: Signal,
    private readonly onover: () => void,
  ) {}

  get clip(): Clip | undefined {
    return this.clips.at(-1);
  }

  get voices(): Voice[] {
    return this.clips.flatMap((clip) => clip.voices);
  }

  /** The voice of the latest note that has begun to sound. */
  get heardVoice(): Voice | undefined {
    return this.latest(this.context.currentTime)?.voice ?? this.lastVoice;
  }

  addClip(clip: Clip): void {
    this.clips.push(clip);
    this.dropUnusedClips();
  }

  /** Forgets the clip for new notes, with its notes. */
  dropClip(): void {
    const clip = this.clips.pop();
    clip?.dispose();
    this.entries = this.entries.filter((entry) => entry.clip !== clip);
  }

  noteAt(time: number): Note | undefined {
    const note = this.latest(time)?.note;
    return note?.playsAt(time) ? note : undefined;
  }

  startsAfter(time: number): boolean {
    return this.entries.some(({ note }) => !note.withdrawn && note.start > time + SAME_TIME);
  }

  play(clip: Clip, from: Point, fades: Fades, keepsTime: boolean): Note {
    const note = new Note(clip, this.rate, from, fades);
    const entry = { note, clip, voice: this.takeVoice(clip, from.time), keepsTime };
    this.entries.push(entry);
    this.sendStart(entry);
    this.setTicking(true);
    return note;
  }

  /** Stops the notes at `time`, and withdraws later ones unless they are to be spared. */
  stop(time: number, sparesLater = false): void {
    const isSpared = ({ note }: Entry): boolean => sparesLater && note.start > time + SAME_TIME;
    const stopped = this.entries.filter((entry) => entry.note.stop > time && !isSpared(entry));
    for (const { note } of stopped) {
      note.stop = time;
      if (!sparesLater && note.cut >= time) note.cut = Infinity;
    }
    for (const [voice, entry] of new Map(stopped.map((entry) => [entry.voice, entry]))) {
      const sounding = stopped.filter((other) => other.voice === voice && !other.note.withdrawn).at(-1);
      this.sendRelease(entry, time, sounding?.note.fades.fadeOut ?? 0);
      // The release has withdrawn all the later cues of its voice.
      for (const other of this.entries) if (other.voice === voice && isSpared(other)) this.sendStart(other);
    }
  }

  /** Stops one note, which must be the last of its voice. */
  stopNote(note: Note, time: number): void {
    const entry = this.entries.find((other) => other.note === note);
    if (!entry) return;
    note.stop = time;
    this.sendRelease(entry, time, note.fades.fadeOut);
  }

  setLoop(loop: Span | null): void {
    this.advance();
    for (const clip of this.clips) clip.setLoop(loop, this.context.currentTime);
  }

  /** Takes the processor's word that a note has run out. Needed when another node drives the rate, which cannot be read. */
  ranOut(voice: Voice): void {
    const now = this.context.currentTime;
    const note = this.entries.find((entry) => entry.voice === voice && entry.note.playsAt(now))?.note;
    if (note) note.point = { ...note.point, ended: true };
    this.tick();
  }

  readonly tick = (): void => {
    this.advance();
    const now = this.context.currentTime;
    const over = this.entries.filter(
      (entry) => (this.isTimed(entry) || entry.note.stop <= now) && entry.note.isOverBy(now),
    );
    if (over.length > 0) this.entries = this.entries.filter((entry) => !over.includes(entry));
    // Not with the last note's end, but a tick later: the processor may be a little behind this clock.
    else this.dropUnusedClips();
    this.setTicking(this.entries.length > 0 || over.length > 0);
    for (const { note, voice } of over) {
      if (!note.withdrawn) this.lastVoice = voice;
      this.onover();
    }
  };

  dispose(): void {
    while (this.clip) this.dropClip();
    this.setTicking(false);
  }

  private latest(time: number): Entry | undefined {
    return this.last(({ note }) => !note.withdrawn && note.start <= time + SAME_TIME);
  }

  private last(fits: (entry: Entry) => boolean): Entry | undefined {
    for (let i = this.entries.length - 1; i >= 0; i--) if (fits(this.entries[i])) return this.entries[i];
    return undefined;
  }

  /** Whether it is settled when a note begins. A live one has to wait for its node; a render waits instead. */
  private isTimed({ voice }: Entry): boolean {
    return this.context.isOffline || voice.current !== undefined;
  }

  private advance(): void {
    const now = this.context.currentTime;
    for (const entry of this.entries) if (this.isTimed(entry)) entry.note.advance(now);
  }

  private takeVoice(clip: Clip, time: number): Voice {
    const lasts = clip.voices.map((voice) => this.last((entry) => entry.voice === voice && !entry.note.withdrawn));
    let index = lasts.findIndex((last) => !last || (last.note.start <= time && last.note.isOverBy(time)));
    if (index < 0 && lasts.length < MOST_VOICES) return clip.addVoice();
    if (index < 0) {
      const starts = lasts.map((last) => last?.note.start ?? 0);
      index = starts.indexOf(Math.min(...starts));
    }
    const last = lasts[index];
    if (last) {
      last.note.cut = time;
      // Its stop would otherwise fall on the new note.
      if (last.note.stop > time && last.note.stop < Infinity) this.sendRelease(last, time, 0);
    }
    return clip.voices[index];
  }

  private sendStart(entry: Entry): void {
    const { note, clip, voice, keepsTime } = entry;
    const waits = !this.isTimed(entry);
    // Offline the note may have moved on before its node is there.
    const asked = new Note(clip, this.rate, note.point, note.fades);
    const fixed = clip.length === undefined ? undefined : (note.point = asked.at(note.point.time));
    clip.send(voice, () => {
      let from = fixed ?? asked.at(asked.start);
      const now = this.context.currentTime;
      if (waits && from.time < now) note.point = from = keepsTime ? asked.at(now + DELIVERY) : { ...from, time: now };
      const duration = from.left < Infinity ? from.left : undefined;
      return note.withdrawn ? null : { action: 'start', time: from.time, offset: from.place, duration, ...note.fades };
    });
    if (note.stop < Infinity) this.sendRelease(entry, note.stop, note.fades.fadeOut);
  }

  private sendRelease({ clip, voice }: Entry, time: number, fadeOut: number): void {
    clip.send(voice, () => ({ action: 'release', time, fadeOut }));
  }

  private dropUnusedClips(): void {
    // An offline clock is over before any of its notes has sounded.
    if (this.context.isOffline) return;
    const isUsed = (clip: Clip): boolean => clip === this.clip || this.entries.some((entry) => entry.clip === clip);
    for (const clip of this.clips) if (!isUsed(clip)) clip.dispose();
    this.clips = this.clips.filter(isUsed);
  }

  /** Only while there are notes, so that the context does not hold on to an idle player. */
  private setTicking(ticking: boolean): void {
    if (ticking === this.ticking) return;
    this.ticking = ticking;
    if (ticking) this.context.on('tick', this.tick);
    else this.context.off('tick', this.tick);
  }
}
