import { createShifter, type ShifterNode } from 'rephase';
import { applyTimbre, glide } from '../shared/audio.js';
import { shifterOptions, type Settings } from './settings.js';
import { levelOf, tunesOf } from './tuning.js';

const SETTLE_MS = 50;

/** The settings that a choir is made with, and cannot change. A voice that joined later would have no backlog. */
const makeOf = (settings: Settings): string => [settings.latency, settings.maxBacklog, tunesOf(settings).length].join();

/** A shifter for the lead and one for each voice of harmony, on one input, with a fader after them. */
export class Choir {
  readonly fader: GainNode;
  private tunes: string;

  private constructor(
    private readonly input: AudioNode,
    readonly shifters: ShifterNode[],
    private readonly first: Settings,
  ) {
    this.fader = new GainNode(input.context, { gain: 0 });
    this.tunes = JSON.stringify(tunesOf(first));
    for (const shifter of shifters) input.connect(shifter).connect(this.fader);
  }

  /** It is silent until `enter`. */
  static async gather(input: AudioNode, settings: Settings): Promise<Choir> {
    const voices = tunesOf(settings).map((tune) => createShifter(input.context, { ...shifterOptions(settings), tune }));
    return new Choir(input, await Promise.all(voices), settings);
  }

  get lead(): ShifterNode {
    return this.shifters[0];
  }

  suits(settings: Settings): boolean {
    return makeOf(settings) === makeOf(this.first);
  }

  follow(settings: Settings): void {
    const { wet, rate, skipPauses } = shifterOptions(settings);
    const tunes = tunesOf(settings);
    const retuned = this.tunes !== (this.tunes = JSON.stringify(tunes));
    this.shifters.forEach((shifter, i) => {
      applyTimbre(shifter, settings);
      glide(shifter.context, shifter.wet, wet);
      shifter.rate.value = rate;
      if (shifter.skipPauses !== skipPauses) shifter.skipPauses = skipPauses;
      if (retuned) shifter.tune = tunes[i];
    });
  }

  /** Fades in, and fades out and frees the choir that it takes over from. */
  async enter(old?: Choir): Promise<void> {
    // Its first sound comes only after its latency, and starts abruptly.
    if (old) await new Promise((resolve) => setTimeout(resolve, 1000 * this.lead.latency + SETTLE_MS));
    glide(this.input.context, this.fader.gain, levelOf(this.shifters.length));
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
