import type { BaseContext } from 'tone';
import type { Cue } from '../playback/cues.js';
import { openClipPlayer, type ClipPlayer, type PlayerNode } from '../nodes/player/clip-player.js';
import type { PlayerOptions } from '../nodes/player/player-options.js';
import { LateNode, announce } from './late-node.js';
import type { Course, Span } from './note.js';

/** A node that plays one note at a time. */
export type Voice = LateNode<PlayerNode & Pick<ClipPlayer, 'send'>>;

/** What a clip needs from its player. */
export interface ClipOwner {
  readonly context: BaseContext;
  readonly onerror?: (error: Error) => void;
  /** The options for a new node, as they stand now. */
  settings(): Omit<PlayerOptions, 'buffer'>;
  attach(node: PlayerNode, voice: Voice): void;
  detach(node: PlayerNode): void;
}

/** A copy of a buffer as it once was, and the nodes that play it. It can be made, and used, before the buffer is there. */
export class Clip implements Course {
  readonly voices: Voice[] = [];
  private samples?: { length: number; sampleRate: number };
  private readonly first: Promise<ClipPlayer>;
  private open!: (player: Promise<ClipPlayer>) => void;
  /** The loop as it was asked for. */
  private wanted: Span | null = null;

  constructor(private readonly owner: ClipOwner) {
    this.first = new Promise((resolve) => (this.open = resolve));
    this.adopt(this.first);
  }

  get length(): number | undefined {
    return this.samples && this.samples.length / this.samples.sampleRate;
  }

  get loop(): Span | null {
    const frames = this.framesOf(this.wanted);
    if (!frames || !this.samples) return null;
    const { sampleRate } = this.samples;
    return { start: frames.start / sampleRate, end: frames.end / sampleRate };
  }

  fill(buffer: AudioBuffer): void {
    this.samples = { length: buffer.length, sampleRate: buffer.sampleRate };
    this.open(openClipPlayer(this.owner.context, { ...this.owner.settings(), buffer }, true));
  }

  /** For a note that overlaps another. It shares the copy. */
  addVoice(): Voice {
    const voice = this.adopt(this.first.then((player) => player.twin()));
    void announce(this.owner.context, voice.arrival, this.owner.onerror);
    this.sendLoop(voice, 0);
    return voice;
  }

  /** An `end` of 0 is the buffer's. */
  setLoop(loop: Span | null, time: number): void {
    if (loop?.start === this.wanted?.start && loop?.end === this.wanted?.end) return;
    this.wanted = loop;
    for (const voice of this.voices) this.sendLoop(voice, time);
  }

  /** Sends a cue once the voice is there. `read` is called then, and may decide against it. */
  send(voice: Voice, read: () => (Omit<Cue, 'frame'> & { time: number }) | null): void {
    voice.use((node) => {
      const timed = read();
      if (!timed) return undefined;
      const { time, ...cue } = timed;
      return node.send({ ...cue, frame: Math.round(time * this.owner.context.sampleRate) });
    });
  }

  dispose(): void {
    for (const voice of this.voices) {
      if (voice.current) this.owner.detach(voice.current);
      voice.dispose();
    }
    // Ends the wait of a clip that was never filled. A disposed voice reports nothing.
    if (!this.samples) this.open(Promise.reject(new Error('The clip is disposed')));
  }

  private adopt(making: Promise<ClipPlayer>): Voice {
    const { owner } = this;
    const node = making.then((player) => Object.assign(player.node, { send: player.send }));
    const voice: Voice = new LateNode(owner.context, node, (made) => owner.attach(made, voice), owner.onerror);
    this.voices.push(voice);
    return voice;
  }

  private sendLoop(voice: Voice, time: number): void {
    const { wanted } = this;
    this.send(voice, () => ({ action: 'loop', time, loop: this.framesOf(wanted) }));
  }

  /** As in an AudioBufferSourceNode, a loop ends with the buffer at the latest, and an empty one is the whole buffer. */
  private framesOf(loop: Span | null): Span | null {
    if (!loop || !this.samples) return null;
    const { length, sampleRate } = this.samples;
    const start = Math.round(loop.start * sampleRate);
    const end = Math.min(length, Math.round(loop.end * sampleRate) || length);
    return start < end ? { start, end } : { start: 0, end: length };
  }
}
