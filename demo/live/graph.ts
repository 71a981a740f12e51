import { createContext, glide } from '../shared/audio.js';
import { Choir } from './choir.js';
import type { Rival } from './rival.js';
import type { Settings } from './settings.js';

/** Without shared memory the backlog's figure trails the event that it is full, by up to this many seconds. */
const TRAIL = 0.25;

/**
 * input ─► the original, Rephase and Tone side by side ─► a fader each ─► output ─► volume ─► speakers.
 * It lives from Start to Stop.
 */
export class Graph {
  readonly context: AudioContext;
  readonly input: GainNode;
  readonly output: GainNode;
  /** What is heard, without its harmony. */
  readonly melody: GainNode;
  choir?: Choir;
  /** Whether the system has interrupted the sound. */
  paused = false;

  private filled = false;
  private hear: Settings['hear'] = 'rephase';
  private readonly speakers: GainNode;
  private readonly faders: Record<Settings['hear'], GainNode>;
  private readonly leadFader: GainNode;
  private rival?: Rival;
  private updates = Promise.resolve();

  constructor(
    private readonly usesMicrophone: boolean,
    private readonly onProcessorError: () => void,
  ) {
    const use = usesMicrophone ? 'play-and-record' : 'playback';
    const context = (this.context = createContext(
      use,
      { latencyHint: 'interactive' },
      (paused) => (this.paused = paused),
    ));
    const faderTo = (target: AudioNode): GainNode => {
      const fader = new GainNode(context, { gain: 0 });
      fader.connect(target);
      return fader;
    };
    this.input = new GainNode(context, { channelCount: 2, channelCountMode: 'explicit' });
    this.output = new GainNode(context);
    this.melody = new GainNode(context);
    this.speakers = this.output.connect(faderTo(context.destination)) as GainNode;
    this.faders = { original: faderTo(this.output), rephase: faderTo(this.output), tone: faderTo(this.output) };
    this.leadFader = faderTo(this.melody);
    this.input.connect(this.faders.original);
    for (const fader of [this.faders.original, this.faders.tone]) fader.connect(this.melody);
  }

  /** The seconds by which what is heard has fallen behind. The original and Tone never do. */
  get backlog(): number {
    return this.hear === 'rephase' ? (this.choir?.lead.backlog ?? 0) : 0;
  }

  get backlogIsFull(): boolean {
    return this.filled && this.backlog >= (this.choir?.make.maxBacklog ?? 0) - TRAIL;
  }

  /** Follows `settings`, after any update that is still on its way. `hushed` silences the speakers alone. */
  update(settings: Settings, hushed: boolean): Promise<void> {
    // Not queued: turning a howl off must not wait for anything.
    const silent = hushed || (this.usesMicrophone && !settings.monitor);
    glide(this.context, this.speakers.gain, silent ? 0 : settings.volume ** 2);
    return this.enqueue(() => this.apply(settings));
  }

  /** Drops the backlog, and makes any change that was waiting for that. */
  goLive(settings: Settings): Promise<void> {
    return this.enqueue(async () => {
      await Promise.all(this.choir?.shifters.map((shifter) => shifter.goLive()) ?? []);
      if (!this.choir?.isMadeFor(settings)) await this.replaceChoir(settings);
      this.choir?.follow(settings);
    });
  }

  close(): void {
    this.choir?.dispose();
    void this.context.close();
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    const done = this.updates.then(step);
    this.updates = done.catch(() => undefined);
    return done;
  }

  private async apply(settings: Settings): Promise<void> {
    if (!this.choir || this.choir.shouldYield(settings)) await this.replaceChoir(settings);
    this.choir?.follow(settings);
    if (settings.hear === 'tone') this.rival ??= await this.loadRival();
    this.rival?.(settings);
    this.hear = settings.hear;
    for (const [name, { gain }] of Object.entries(this.faders))
      glide(this.context, gain, Number(name === settings.hear));
    glide(this.context, this.leadFader.gain, Number(settings.hear === 'rephase'));
  }

  private async replaceChoir(settings: Settings): Promise<void> {
    const choir = await Choir.gather(this.input, settings);
    choir.lead.addEventListener('backlogfull', () => (this.filled = true));
    for (const shifter of choir.shifters) shifter.addEventListener('processorerror', this.onProcessorError);
    choir.fader.connect(this.faders.rephase);
    await choir.enter(this.choir);
    choir.lead.connect(this.leadFader);
    this.choir = choir;
  }

  private async loadRival(): Promise<Rival> {
    const { createRival } = await import('./rival.js').catch((cause: unknown) => {
      throw new Error('Tone.js could not be loaded. Check the connection, and reload the page.', { cause });
    });
    return createRival(this.input, this.faders.tone);
  }
}
