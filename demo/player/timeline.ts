import { durationOf, type Sound } from '../shared/clip.js';
import type { Control } from '../shared/controls.js';
import { element } from '../shared/dom.js';
import { formatClock } from '../shared/format.js';
import { createSlider } from '../shared/slider.js';
import type { Span } from './settings.js';
import { Waveform, type WaveformEvents } from './waveform.js';

/** Of the sliders, from one end of the clip to the other. */
const STEPS = 500;
const SHORTEST_LOOP = 0.02;

/** The waveform of one clip, and sliders that do by keyboard what a pointer does on it. */
export class Timeline {
  private readonly duration: number;
  private readonly waveform: Waveform;
  private readonly sliders: Record<'position' | keyof Span, Control<number>>;
  private readonly loopSliders: HTMLElement;
  private loop: Span | false = false;
  private position = NaN;

  constructor(
    private readonly parent: HTMLElement,
    sound: Sound,
    { onSeek, onLoop }: WaveformEvents,
  ) {
    const duration = (this.duration = durationOf(sound));
    const shortest = Math.min(duration, SHORTEST_LOOP);
    const moveLoop = (changes: Partial<Span>): void => {
      const wanted = { start: 0, end: duration, ...this.loop, ...changes };
      const start = Math.max(0, Math.min(wanted.start, ('end' in changes ? duration : wanted.end) - shortest));
      onLoop({ start, end: Math.min(duration, Math.max(wanted.end, start + shortest)) });
    };
    this.waveform = new Waveform(parent, sound, { onSeek, onLoop: moveLoop });
    this.sliders = {
      position: this.createSlider('Position', 0, onSeek),
      start: this.createSlider('Loop start', 0, (start) => moveLoop({ start })),
      end: this.createSlider('Loop end', STEPS, (end) => moveLoop({ end })),
    };
    const { position, start, end } = this.sliders;
    this.loopSliders = element('div', { className: 'columns', hidden: true }, start.element, end.element);
    parent.append(position.element, this.loopSliders);
  }

  showPosition(seconds: number): void {
    if (seconds === this.position) return;
    this.position = seconds;
    this.waveform.showPosition(seconds);
    this.sliders.position.set((STEPS * seconds) / this.duration);
  }

  showLoop(loop: Span | false): void {
    this.loop = loop;
    this.waveform.showLoop(loop);
    this.loopSliders.hidden = !loop;
    if (!loop) return;
    for (const edge of ['start', 'end'] as const) this.sliders[edge].set((STEPS * loop[edge]) / this.duration);
  }

  dispose(): void {
    this.waveform.dispose();
    this.parent.replaceChildren();
  }

  private createSlider(label: string, value: number, onInput: (seconds: number) => void): Control<number> {
    const seconds = (step: number): number => this.duration * (step / STEPS);
    return createSlider({
      label,
      min: 0,
      max: STEPS,
      step: 1,
      value,
      format: (step) => formatClock(seconds(step)),
      onInput: (step) => onInput(seconds(step)),
    });
  }
}
