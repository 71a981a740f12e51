import type { Control } from './controls.js';
import { element, uniqueId } from './dom.js';
import { clamp, roundTo } from './numbers.js';
import type { Unit } from './units.js';

export interface NumberOptions {
  label: string;
  min: number;
  max: number;
  /** The finest change. */
  step: number;
  unit: Unit;
  /** Whether it has buttons that move it by one step. */
  nudges?: boolean;
  /** Says why a value in range cannot be taken just now, or gives undefined. */
  objection?: (value: number) => string | undefined;
  onInput: (value: number) => void;
}

/** A value to type, or to step with the up and down arrows. A refused text is explained, and the value stays. */
export function createNumberInput({ label, min, max, step, unit, nudges, objection, onInput }: NumberOptions) {
  const input = element('input', { type: 'text', id: uniqueId(), ariaLabel: label, autocomplete: 'off' });
  let [value, typing] = [min, false];
  /** From getting the focus until a value is shown. A running clock would otherwise undo the selection. */
  let held = false;

  function show(): void {
    typing = held = false;
    input.value = unit.format(value);
    input.setCustomValidity('');
  }
  function refuse(reason: string): void {
    show();
    input.setCustomValidity(reason);
    input.reportValidity();
  }
  function choose(wanted: number): void {
    const next = clamp(roundTo(wanted, step), min, max);
    const reason = objection?.(next);
    if (reason) return refuse(reason);
    value = next;
    show();
    onInput(value);
  }
  function commit(): void {
    if (!typing) return;
    const typed = unit.parse(input.value);
    if (typed > min - step && typed < max + step) return choose(typed);
    const advice = Number.isNaN(typed) ? `like ${unit.example}` : `from ${unit.format(min)} to ${unit.format(max)}`;
    refuse(`${label} takes a value ${advice}.`);
  }

  input.addEventListener('focus', () => {
    held = true;
    input.select();
  });
  input.addEventListener('blur', () => held && !typing && show());
  input.addEventListener('input', () => (typing = true));
  input.addEventListener('change', commit);
  input.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') show();
    if (event.key === 'Enter') commit();
    // Typing is over, so the keys go back to the page's shortcuts.
    if (['Enter', 'Escape'].includes(event.key) && input.validity.valid) input.blur();
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    commit();
    choose(value + (event.key === 'ArrowUp' ? step : -step));
  });
  const nudge = (sign: string, way: string, by: number): HTMLElement =>
    element('button', { type: 'button', ariaLabel: `${label} ${way}`, onclick: () => choose(value + by) }, sign);
  const parts = nudges ? [nudge('−', 'down', -step), input, nudge('+', 'up', step)] : [input];
  return {
    id: input.id,
    element: element('span', { className: 'number' }, ...parts),
    set: (next: number): void => {
      const changed = next !== value || input.value === '';
      value = next;
      if (changed && !typing && !held) show();
    },
  };
}

/** The same under its label. */
export function createNumberField(options: NumberOptions): Control<number> {
  const input = createNumberInput(options);
  const label = element('label', { htmlFor: input.id }, options.label);
  return { element: element('div', { className: 'field' }, label, input.element), set: input.set };
}
