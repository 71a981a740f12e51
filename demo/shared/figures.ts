import { element, setText } from './dom.js';

export interface Figures<Name extends string> {
  readonly element: HTMLElement;
  /** Whatever is left out shows a dash. */
  readonly set: (values: Partial<Record<Name, string>>) => void;
}

/** A grid of named read-outs. */
export function createFigures<const Name extends string>(names: readonly Name[]): Figures<Name> {
  const cells = names.map(() => element('dd', {}, '–'));
  const rows = names.map((name, i) => element('div', {}, element('dt', {}, name), cells[i]));
  return {
    element: element('dl', { className: 'figures' }, ...rows),
    set: (values) => names.forEach((name, i) => setText(cells[i], values[name] ?? '–')),
  };
}
