import { element, onPress, uniqueId } from './dom.js';

export interface Control<Value> {
  readonly element: HTMLElement;
  /** Shows a value without reporting it as the user's input. */
  readonly set: (value: Value) => void;
}

export interface ChoiceOptions<Value> {
  label: string;
  choices: readonly (readonly [label: string, value: Value])[];
  onInput: (value: Value) => void;
}

export interface Choice<Value> extends Control<Value> {
  /** Greys out one choice, or brings it back. */
  readonly allow: (value: Value, allowed: boolean) => void;
}

/** Choices from a table of their labels. */
export const choicesOf = <Value extends string>(labels: Record<Value, string>) =>
  (Object.keys(labels) as Value[]).map((value) => [labels[value], value] as const);

/** A row of radio buttons. Setting a value that is not among them clears the choice. */
export function createChoice<Value>({ label, choices, onInput }: ChoiceOptions<Value>): Choice<Value> {
  const name = uniqueId();
  const inputs = choices.map(([, own]) => element('input', { type: 'radio', name, onchange: () => onInput(own) }));
  const labels = choices.map(([text], i) => element('label', {}, inputs[i], text));
  return {
    element: element('fieldset', { className: 'choice' }, element('legend', {}, label), element('div', {}, ...labels)),
    set: (value) => inputs.forEach((input, i) => (input.checked = choices[i][1] === value)),
    allow: (value, allowed) => (inputs[choices.findIndex(([, own]) => own === value)].disabled = !allowed),
  };
}

/** A drop-down list, for more choices than fit in a row. */
export function createMenu<Value>({ label, choices, onInput }: ChoiceOptions<Value>): Control<Value> {
  const select = element('select', { id: uniqueId() }, ...choices.map(([text]) => new Option(text)));
  select.addEventListener('change', () => onInput(choices[select.selectedIndex][1]));
  return {
    element: element('div', { className: 'field' }, element('label', { htmlFor: select.id }, label), select),
    set: (value) => (select.selectedIndex = choices.findIndex(([, own]) => own === value)),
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
  onPress(button, () => {
    const down = button.ariaPressed !== 'true';
    set(down);
    onInput(down);
  });
  return { element: button, set };
}

/** A button that copies `text()`, and says so. If the browser refuses, `instead` does what it can and names that. */
export function createCopyButton(label: string, text: () => string, instead: () => string): HTMLElement {
  const button = element('button', { type: 'button', className: 'copy', ariaLive: 'polite' }, label);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = 'Copied';
    } catch {
      button.textContent = instead();
    }
    setTimeout(() => (button.textContent = label), 2500);
  };
  button.addEventListener('click', () => void copy());
  return button;
}
