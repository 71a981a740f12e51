import { createToggleButton } from '../shared/controls.js';
import { byId, element } from '../shared/dom.js';
import { createSlider } from '../shared/slider.js';
import type { Store } from '../shared/store.js';
import { COUNT } from '../shared/units.js';
import type { Client, Job } from './client.js';
import { svg } from './drawing.js';
import { noteName, pitchOf } from '../shared/notes.js';
import { LOWEST } from './axis.js';
import { peakOf } from '../shared/numbers.js';
import { LINK, RANGES, type Scene, type Settings, type Stroke } from './settings.js';
import { Task } from './task.js';
import type { Component } from './worker/components.js';

interface Strip {
  element: HTMLElement;
  pitch: number;
  pressed: { Solo: boolean; Mute: boolean };
}

function shapeOf(envelope: Float32Array): SVGElement {
  const [last, peak] = [envelope.length - 1, peakOf(envelope) || 1];
  const points = Array.from(envelope, (level, i) => `${i},${(1 - level / peak).toFixed(3)}`);
  const shape = svg('polygon', { points: `0,1 ${points.join(' ')} ${last},1` });
  return svg('svg', { viewBox: `0 0 ${last} 1`, preserveAspectRatio: 'none', 'aria-hidden': 'true' }, shape);
}

function createStrip({ frequency, envelope }: Component, index: number, onInput: () => void): Strip {
  const pitch = pitchOf(frequency);
  const name = pitch < LOWEST ? 'Low' : noteName(pitch);
  const pressed = { Solo: false, Mute: false };
  const buttons = (['Solo', 'Mute'] as const).map((action) => {
    const button = createToggleButton(action, (down) => {
      pressed[action] = down;
      onInput();
    });
    button.element.ariaLabel = `${action} component ${index + 1}, ${name}`;
    return button.element;
  });
  return { element: element('li', {}, element('b', {}, name), shapeOf(envelope), ...buttons), pitch, pressed };
}

/** Splits the sound by NMF, and mixes the parts. */
export class ComponentsPanel {
  readonly task = new Task('Find components', (job) => this.separate(job));
  private strips: Strip[] = [];

  constructor(
    private readonly client: Client,
    private readonly store: Store<Settings>,
    private readonly strokes: () => Stroke[],
    private readonly onMix: (gains: Scene['gains']) => void,
  ) {
    const count = store.bind('components', (onInput) =>
      createSlider({ label: 'Components', ...RANGES.components, home: LINK.initial.components, unit: COUNT, onInput }),
    );
    byId('strips').before(count, this.task.element);
    store.watch(() => this.refresh(), ['components']);
  }

  /** Finds the components again, if they are on show or on their way. */
  refresh(): void {
    if (!this.task.started) return;
    this.task.forget();
    void this.task.result();
  }

  /** For a new sound. */
  clear(): void {
    this.task.forget();
    this.setStrips([]);
  }

  private setStrips(strips: Strip[]): void {
    this.strips = strips;
    byId('strips').replaceChildren(...strips.toSorted((a, b) => b.pitch - a.pitch).map((strip) => strip.element));
  }

  private async separate(job: Job): Promise<void> {
    if (this.strips.length > 0) this.onMix(undefined);
    this.setStrips([]);
    const question = { components: this.store.settings.components, strokes: this.strokes() };
    const components = await this.client.ask('separate', question, job);
    this.setStrips(components.map((component, k) => createStrip(component, k, () => this.mix())));
  }

  private mix(): void {
    const anySolo = this.strips.some(({ pressed }) => pressed.Solo);
    const gains = this.strips.map(({ pressed }) => Number(!pressed.Mute && (pressed.Solo || !anySolo)));
    this.strips.forEach((strip, k) => strip.element.classList.toggle('silent', gains[k] === 0));
    this.onMix(gains.includes(0) ? gains : undefined);
  }
}
