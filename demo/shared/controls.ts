import { element, uniqueId } from './dom.js';

export interface Control<Value> {
  readonly element: HTMLElement;
  /** Shows a value without reporting it as the user's input. */
  readonly set: (value: Value) => void;
}

export interface ChoiceOptions<Value> {
  label: string;
  choices: readonly (readonly [label: string, value: Value])[];
  value: Value;
  onInput: (value: Value) => void;
}

/** A row of radio buttons. Setting a value that is not among them clears the choice. */
export function createChoice<Value>({ label, choices, value, onInput }: ChoiceOptions<Value>): Control<Value> {
  const name = uniqueId();
  const inputs = choices.map(([, own]) => element('input', { type: 'radio', name, onchange: () => onInput(own) }));
  const labels = choices.map(([text], i) => element('label', {}, inputs[i], text));
  const set = (next: Value): void => inputs.forEach((input, i) => (input.checked = choices[i][1] === next));
  set(value);
  return {
    element: element('fieldset', { className: 'choice' }, element('legend', {}, label), element('div', {}, ...labels)),
    set,
  };
}

/** An on/off switch that starts off. */
export function createSwitch(label: string, onInput: (on: boolean) => void): Control<boolean> {
  const input = element('input', { type: 'checkbox', role: 'switch' });
  input.addEventListener('change', () => onInput(input.checked));
  return {
    element: element('label', { className: 'switch' }, input, label),
    set: (on) => (input.checked = on),
  };
}

/** A button that stays down until it is pressed again. */
export function createToggleButton(label: string, onInput: (down: boolean) => void): Control<boolean> {
  const button = element('button', { type: 'button', ariaPressed: 'false' }, label);
  const set = (down: boolean): void => void (button.ariaPressed = String(down));
  button.addEventListener('click', () => {
    const down = button.ariaPressed !== 'true';
    set(down);
    onInput(down);
  });
  return { element: button, set };
}
