import type { Control } from './controls.js';
import { element, uniqueId } from './dom.js';

export interface SliderOptions {
  label: string;
  min: number;
  max: number;
  step: number;
  /** Where it starts, and where a double click returns it. The track is lit from here. */
  value: number;
  /** The value as it is shown and spoken, with its unit. */
  format: (value: number) => string;
  onInput: (value: number) => void;
}

export function createSlider({ label, min, max, step, value, format, onInput }: SliderOptions): Control<number> {
  const id = uniqueId();
  const input = element('input', { id, type: 'range', min: `${min}`, max: `${max}`, step: `${step}` });
  const shown = element('span', { className: 'value', ariaHidden: 'true' });
  const percent = (at: number): string => `${(100 * (at - min)) / (max - min)}%`;
  const home = value === max ? min : value;

  const set = (next: number): void => {
    input.valueAsNumber = next;
    shown.textContent = input.ariaValueText = format(next);
    input.style.setProperty('--from', percent(Math.min(home, next)));
    input.style.setProperty('--to', percent(Math.max(home, next)));
  };
  const choose = (next: number): void => {
    set(next);
    onInput(next);
  };
  input.addEventListener('input', () => choose(input.valueAsNumber));
  input.addEventListener('dblclick', () => choose(value));
  set(value);
  return {
    element: element('div', { className: 'slider' }, element('label', { htmlFor: id }, label), shown, input),
    set,
  };
}
