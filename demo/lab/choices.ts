import { createChoice, type Control } from '../shared/controls.js';

export interface Choices<Value> extends Control<Value> {
  /** Greys out one choice, or brings it back. */
  readonly allow: (value: Value, allowed: boolean) => void;
}

/** A row of radio buttons from a table of their labels. */
export function createChoices<Value extends string>(
  label: string,
  labels: Record<Value, string>,
  value: Value,
  onInput: (value: Value) => void,
): Choices<Value> {
  const values = Object.keys(labels) as Value[];
  const control = createChoice({ label, choices: values.map((own) => [labels[own], own] as const), value, onInput });
  const inputs = control.element.querySelectorAll('input');
  return { ...control, allow: (own, allowed) => (inputs[values.indexOf(own)].disabled = !allowed) };
}
