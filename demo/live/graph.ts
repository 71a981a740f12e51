import { createShifter, type ShifterNode } from 'rephase';
import { applyTimbre, glide } from '../shared/audio.js';
import type { Rival } from './rival.js';
import { shifterOptions, type Settings } from './settings.js';

const SETTLE_MS = 50;

export interface GraphEvents {
  onBacklogFull: () => void;
  onProcessorError: () => void;
}

/** input ─► Rephase and Tone side by side ─► a fader each ─► output ─► speakers. It lives from Start to Stop. */
export class Graph {
  readonly context = new AudioContext({ latencyHint: 'interactive' });
  readonly input = new GainNode(this.context, { channelCount: 2, channelCountMode: 'explicit' });
  readonly output = new GainNode(this.context);
  shifter?: ShifterNode;

  private readonly faders = { rephase: this.createFader(), tone: this.createFader() };
  private rival?: Rival;
  /** The options that the shifter was made with, and cannot change. */
  private fixed = '';
  /** Fades the present shifter out, and then frees it. */
  private retire?: () => void;
  private updates = Promise.resolve();

  constructor(private readonly events: GraphEvents) {
    this.output.connect(this.context.destination);
  }

  /** Follows `settings`, after any update that is still on its way. */
  update(settings: Settings): Promise<void> {
    const done = this.updates.then(() => this.apply(settings));
    this.updates = done.catch(() => undefined);
    return done;
  }

  /** Also releases the microphone. */
  close(): void {
    this.shifter?.dispose();
    void this.context.close();
  }

  private createFader(): GainNode {
    const fader = new GainNode(this.context, { gain: 0 });
    fader.connect(this.output);
    return fader;
  }

  private async apply(settings: Settings): Promise<void> {
    const shifter = await this.shifterFor(settings);
    const { wet, rate, skipPauses } = shifterOptions(settings);
    applyTimbre(shifter, settings);
    glide(this.context, shifter.wet, wet);
    shifter.rate.value = rate;
    if (shifter.skipPauses !== skipPauses) shifter.skipPauses = skipPauses;

    if (settings.engine === 'tone') this.rival ??= await this.loadRival();
    this.rival?.(settings);
    for (const [engine, { gain }] of Object.entries(this.faders))
      glide(this.context, gain, engine === settings.engine ? 1 : 0);
  }

  private async shifterFor(settings: Settings): Promise<ShifterNode> {
    const fixed = `${settings.latency} ${settings.maxBacklog}`;
    if (this.shifter && fixed === this.fixed) return this.shifter;
    const shifter = await createShifter(this.context, shifterOptions(settings));
    shifter.addEventListener('backlogfull', this.events.onBacklogFull);
    shifter.addEventListener('processorerror', this.events.onProcessorError);
    const fader = new GainNode(this.context, { gain: 0 });
    this.input.connect(shifter).connect(fader).connect(this.faders.rephase);
    // Its first sound comes only after its latency, and starts abruptly.
    if (this.shifter) await new Promise((resolve) => setTimeout(resolve, 1000 * shifter.latency + SETTLE_MS));
    glide(this.context, fader.gain, 1);
    this.retire?.();
    this.retire = () => {
      glide(this.context, fader.gain, 0);
      setTimeout(() => {
        this.input.disconnect(shifter);
        fader.disconnect();
        shifter.dispose();
      }, 2 * SETTLE_MS);
    };
    this.fixed = fixed;
    return (this.shifter = shifter);
  }

  private async loadRival(): Promise<Rival> {
    const { createRival } = await import('./rival.js').catch((cause: unknown) => {
      throw new Error('Tone.js could not be loaded. Check the connection, and reload the page.', { cause });
    });
    return createRival(this.input, this.faders.tone);
  }
}
