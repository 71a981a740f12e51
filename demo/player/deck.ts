import { createPlayer, type PlayerNode } from 'rephase';
import { PROCESSOR_FAILED, applyTimbre, mixDown } from '../shared/audio.js';
import { durationOf, type Clip } from '../shared/clip.js';
import { timbreOf } from '../shared/sound-controls.js';
import { rateOf, type Settings } from './settings.js';

let context: AudioContext | undefined;

/** Plays one clip. Its node is made on the first Play, because browsers allow sound only after a gesture. */
export class Deck {
  playing = false;
  private readonly duration: number;
  private node?: PlayerNode;
  /** The position, for as long as the node is not the one that knows it. */
  private cued: number | undefined = 0;
  private commands = Promise.resolve();

  constructor(
    private readonly clip: Clip,
    private settings: Settings,
    private readonly onError: (error: unknown) => void,
  ) {
    this.duration = durationOf(clip);
  }

  get position(): number {
    return this.cued ?? this.node?.position ?? 0;
  }

  play(): void {
    const { reversed, loop } = this.settings;
    const { start, end } = loop || { start: 0, end: this.duration };
    const { position } = this;
    const hasRoom = reversed ? position > start && position <= end : position >= start && position < end;
    this.playing = true;
    this.seek(hasRoom ? position : reversed ? end : start);
  }

  pause(): void {
    this.cued = this.position;
    this.playing = false;
    this.enqueue(() => this.node?.pause());
  }

  seek(seconds: number): void {
    const place = (this.cued = Math.max(0, Math.min(this.duration, seconds)));
    if (!this.playing) return;
    const own = (context ??= new AudioContext());
    void own.resume();
    this.enqueue(async () => {
      this.node ??= await this.open(own);
      await this.node.start(0, place);
      if (this.playing && this.cued === place) this.cued = undefined;
    });
  }

  update(settings: Settings): void {
    const { loop } = settings;
    const loopChanged = loop !== this.settings.loop;
    this.settings = settings;
    this.enqueue(async () => {
      if (!this.node) return;
      applyTimbre(this.node, settings);
      this.node.rate.value = rateOf(settings);
      if (loopChanged) await this.node.setLoop(loop);
    });
    if (loopChanged && loop && (this.position < loop.start || this.position > loop.end))
      this.seek(settings.reversed ? loop.end : loop.start);
  }

  dispose(): void {
    this.playing = false;
    this.enqueue(() => this.dropNode());
  }

  /** One at a time, so that nothing overtakes the making of the node. */
  private enqueue(command: () => Promise<void> | void): void {
    this.commands = this.commands.then(command).catch((error: unknown) => this.fail(error));
  }

  private async open(own: AudioContext): Promise<PlayerNode> {
    const { clip, settings } = this;
    const node = await createPlayer(own, {
      buffer: clip.channels,
      sampleRate: clip.sampleRate,
      ...timbreOf(settings),
      rate: rateOf(settings),
      loop: settings.loop,
    });
    node.addEventListener('ended', () => {
      // A start or a pause is on its way, and overrules this ending.
      if (this.cued !== undefined) return;
      this.playing = false;
      this.cued = this.settings.reversed ? this.duration : 0;
    });
    node.addEventListener('processorerror', () => this.fail(`${PROCESSOR_FAILED} Press Play to try again.`));
    mixDown(node, clip.channels.length).connect(own.destination);
    return node;
  }

  private dropNode(): void {
    this.cued = this.position;
    this.node?.dispose();
    this.node = undefined;
  }

  private fail(error: unknown): void {
    this.playing = false;
    this.dropNode();
    this.onError(error);
  }
}
