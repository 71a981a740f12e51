import type { ToneAudioBuffer } from 'tone';
import { Clip, type ClipOwner } from './clip.js';
import { announce } from './late-node.js';
import type { Score } from './score.js';
import { WatchedBuffer, checkSound, openSound, type Sound } from './sound.js';

/** Loads sounds into a player's buffer, and gives its score a new clip whenever that buffer has changed. */
export class Loader {
  readonly buffer = new WatchedBuffer();
  private latest: Promise<void> = Promise.resolve();
  /** The download that is to fill the buffer. */
  private download?: Promise<unknown>;
  private changed = false;

  constructor(
    private readonly owner: ClipOwner,
    private readonly score: Score,
  ) {
    this.buffer.onchange = () => {
      this.changed = true;
      // Soon, so that a long buffer is copied before it is needed, but once for several changes in a row.
      queueMicrotask(() => this.refresh());
    };
  }

  /** Resolves when the latest sound can be played. */
  get ready(): Promise<void> {
    this.refresh();
    return this.latest;
  }

  get loading(): boolean {
    return this.download !== undefined;
  }

  /** The clip for a new note. There is none until a sound has been given. */
  get clip(): Clip | undefined {
    this.refresh();
    const { clip } = this.score;
    return this.buffer.loaded || clip?.length === undefined ? clip : undefined;
  }

  /** Calls `onload` when the sound can be played, unless another has taken its place. */
  load(sound: Sound, onload: () => void): void {
    const opened = openSound(checkSound(sound));
    const download = (this.download = opened instanceof Promise ? opened : undefined);
    // Notes that are asked for before there is any sound wait in an empty clip.
    if (download && !this.clip) this.score.addClip(new Clip(this.owner));
    const finish = async (): Promise<void> => {
      const buffer = opened instanceof Promise ? await this.receive(opened) : opened;
      if (!buffer || this.download !== download) return;
      this.download = undefined;
      this.buffer.set(buffer);
      const [voice] = this.copy().voices;
      await voice.arrival;
      if (voice.current && this.latest === ready) onload();
    };
    const ready = (this.latest = announce(this.owner.context, finish(), this.owner.onerror));
  }

  dispose(): void {
    this.download = this.buffer.onchange = undefined;
    this.buffer.dispose();
  }

  private async receive(
    download: Promise<AudioBuffer | ToneAudioBuffer>,
  ): Promise<AudioBuffer | ToneAudioBuffer | null> {
    try {
      return await download;
    } catch (error) {
      if (this.download !== download) return null;
      this.download = undefined;
      if (this.score.clip?.length === undefined) this.score.dropClip();
      throw error;
    }
  }

  private refresh(): void {
    if (!this.changed || !this.buffer.loaded) return;
    const [voice] = this.copy().voices;
    const { context, onerror } = this.owner;
    const made = announce(context, voice.arrival, onerror);
    if (!this.loading) this.latest = made;
  }

  private copy(): Clip {
    const { score } = this;
    this.changed = false;
    const clip = score.clip && score.clip.length === undefined ? score.clip : new Clip(this.owner);
    if (clip !== score.clip) score.addClip(clip);
    clip.fill(this.buffer.get() as AudioBuffer);
    // Offline, the clock may be over by now, and the notes that waited for this clip with it.
    if (this.owner.context.isOffline) queueMicrotask(score.tick);
    return clip;
  }
}
