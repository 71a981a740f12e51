import type { Control } from './controls.js';
import { element, uniqueId } from './dom.js';
import { createNumberInput, type NumberOptions } from './number-field.js';
import { clamp, roundTo } from './numbers.js';

export interface SliderOptions extends NumberOptions {
  /** Where a double click returns it. The track is lit from here. */
  home: number;
  /** What dragging and the arrow keys move it by, if that is more than `step`. With Shift the keys move one step. */
  notch?: number;
  /** Gives equal room to equal ratios. */
  logarithmic?: boolean;
}

const ARROWS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** Lights a range input's track between two shares of its length. */
export function lightTrack(input: HTMLElement, a: number, b: number): void {
  input.style.setProperty('--from', `${100 * Math.min(a, b)}%`);
  input.style.setProperty('--to', `${100 * Math.max(a, b)}%`);
}

/** A slider whose value can also be typed. */
export function createSlider(options: SliderOptions): Control<number> {
  const { label, min, max, step, unit, home, notch = step, logarithmic, onInput } = options;
  const placeOf = logarithmic ? Math.log2 : Number;
  const shareOf = (value: number): number => (placeOf(value) - placeOf(min)) / (placeOf(max) - placeOf(min));
  const ends = { min: `${placeOf(min)}`, max: `${placeOf(max)}` };
  const input = element('input', { id: uniqueId(), type: 'range', ...ends, step: logarithmic ? 'any' : `${notch}` });
  const typed = createNumberInput({ ...options, onInput: choose });
  let value = home;

  function set(next: number): void {
    value = next;
    typed.set(next);
    input.valueAsNumber = placeOf(next);
    input.ariaValueText = unit.format(next);
    lightTrack(input, home === max ? 0 : shareOf(home), shareOf(next));
  }
  function choose(next: number): void {
    set(clamp(roundTo(next, step), min, max));
    onInput(value);
  }

  input.addEventListener('input', () => choose(logarithmic ? 2 ** input.valueAsNumber : input.valueAsNumber));
  input.addEventListener('dblclick', () => choose(home));
  input.addEventListener('keydown', (event) => {
    const way = ARROWS[event.key];
    if (!way || event.altKey || event.metaKey) return;
    event.preventDefault();
    choose(value + way * (event.shiftKey ? step : notch));
  });
  set(home);
  const name = element('label', { htmlFor: input.id }, label);
  return { element: element('div', { className: 'slider' }, name, typed.element, input), set };
}
