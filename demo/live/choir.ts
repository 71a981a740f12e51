import { createShifter, type ShifterNode } from 'rephase';
import { applyTimbre, glide } from '../shared/audio.js';
import { shifterOptions, type Settings } from './settings.js';
import { MOST_VOICES, levelOf, tunesOf } from './tuning.js';

const SETTLE_MS = 50;

/** A voice that joined later would have no backlog. So a choir that may fall behind has them all, some in silence. */
const sizeFor = (settings: Settings): number =>
  shifterOptions(settings).rate < 1 ? MOST_VOICES : tunesOf(settings).length;

/** A shifter for the lead and one for each voice of harmony, on one input, with a fader after them. */
export class Choir {
  readonly fader: GainNode;
  private readonly levels: GainNode[];
  private tunes = '';

  private constructor(
    private readonly input: AudioNode,
    readonly shifters: ShifterNode[],
    /** The settings that a shifter cannot change. */
    readonly make: Pick<Settings, 'latency' | 'maxBacklog'>,
  ) {
    const { context } = input;
    this.fader = new GainNode(context, { gain: 0 });
    this.levels = shifters.map(() => new GainNode(context, { gain: 0 }));
    shifters.forEach((shifter, i) => input.connect(shifter).connect(this.levels[i]).connect(this.fader));
  }

  /** It is silent, and keeps up with its input, until `enter`. */
  static async gather(input: AudioNode, settings: Settings): Promise<Choir> {
    const live = { ...settings, rate: 1, frozen: false };
    const voices = Array.from({ length: sizeFor(settings) }, () => createShifter(input.context, shifterOptions(live)));
    const choir = new Choir(input, await Promise.all(voices), settings);
    choir.follow(live);
    return choir;
  }

  get lead(): ShifterNode {
    return this.shifters[0];
  }

  isMadeFor({ latency, maxBacklog }: Settings): boolean {
    return latency === this.make.latency && maxBacklog === this.make.maxBacklog;
  }

  /** Whether another should take over. A choir that is behind never gives way, since its backlog would go with it. */
  shouldYield(settings: Settings): boolean {
    return this.lead.backlog === 0 && (!this.isMadeFor(settings) || this.shifters.length < sizeFor(settings));
  }

  follow(settings: Settings): void {
    const { wet, rate, skipPauses } = shifterOptions(settings);
    const tunes = tunesOf(settings);
    const retuned = this.tunes !== (this.tunes = JSON.stringify(tunes));
    this.shifters.forEach((shifter, i) => {
      applyTimbre(shifter, settings);
      glide(shifter.context, shifter.wet, wet);
      glide(shifter.context, this.levels[i].gain, i < tunes.length ? levelOf(tunes.length) : 0);
      shifter.rate.value = rate;
      if (shifter.skipPauses !== skipPauses) shifter.skipPauses = skipPauses;
      if (retuned && i < tunes.length) shifter.tune = tunes[i];
    });
  }

  /** Fades in, and fades out and frees the choir that it takes over from. */
  async enter(old?: Choir): Promise<void> {
    // Its first sound comes only after its latency, and starts abruptly.
    if (old) await new Promise((resolve) => setTimeout(resolve, 1000 * this.lead.latency + SETTLE_MS));
    glide(this.input.context, this.fader.gain, 1);
    if (!old) return;
    glide(this.input.context, old.fader.gain, 0);
    setTimeout(() => old.dispose(), 2 * SETTLE_MS);
  }

  dispose(): void {
    this.fader.disconnect();
    for (const shifter of this.shifters) {
      this.input.disconnect(shifter);
      shifter.dispose();
    }
  }
}
