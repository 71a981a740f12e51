import type { QuantizeOptions } from 'rephase/spectral';
import { byId, element } from '../shared/dom.js';
import { fixed } from '../shared/format.js';
import { createSlider } from '../shared/slider.js';
import type { Store } from '../shared/store.js';
import { COUNT } from '../shared/units.js';
import type { Client, Job } from './client.js';
import { LINK, RANGES, type Decoder, type Settings } from './settings.js';
import type { Speaker } from './speaker.js';
import { Task } from './task.js';
import type { Decoded } from './worker/codec.js';

const DECODERS: [decoder: Decoder, name: string, about: string][] = [
  ['direct', 'Direct', 'The middle of each phase’s range'],
  ['free', 'Free', 'Griffin-Lim from there'],
  ['range-constrained', 'Range-constrained', 'Griffin-Lim within the range'],
];

/** Codes the original with few bits, and plays the three decoders of Sato and others (2012). */
export class BitsPanel {
  private readonly task = new Task('Decode', (job) => this.decode(job));
  private readonly figures = DECODERS.map(() => element('td', {}, '–'));

  constructor(
    private readonly client: Client,
    speaker: Speaker,
    private readonly store: Store<Settings>,
  ) {
    const slider = (label: string, part: 'amplitudeBits' | 'phaseBits'): HTMLElement =>
      store.bind(part, (onInput) =>
        createSlider({ label, ...RANGES.bits, home: LINK.initial[part], unit: COUNT, onInput }),
      );
    store.watch(() => this.clear(), ['amplitudeBits', 'phaseBits']);
    const rows = DECODERS.map(([decoder, name, about], i) => {
      const play = speaker.createButton('Play', async () => (await this.task.result())?.[decoder].signal);
      play.ariaLabel = `Play ${name.toLowerCase()}`;
      const heading = element('th', { scope: 'row' }, name, element('span', { className: 'hint' }, about));
      return element('tr', {}, heading, this.figures[i], element('td', {}, play));
    });
    byId('decoder-table').before(
      slider('Amplitude bits', 'amplitudeBits'),
      slider('Phase bits', 'phaseBits'),
      this.task.element,
    );
    byId('decoders').append(...rows);
  }

  get bits(): QuantizeOptions {
    const { amplitudeBits, phaseBits } = this.store.settings;
    return { amplitudeBits, phaseBits };
  }

  clear(): void {
    this.task.forget();
    for (const figure of this.figures) figure.textContent = '–';
  }

  private async decode(job: Job): Promise<Record<Decoder, Decoded>> {
    const decoded = await this.client.ask('decode', this.bits, job);
    DECODERS.forEach(([decoder], i) => {
      const { snrDb } = decoded[decoder];
      this.figures[i].textContent = Number.isFinite(snrDb) ? `${fixed(snrDb, 1)} dB` : 'Silent';
    });
    return decoded;
  }
}
