import type { LatencyResult } from 'rephase';
import type { Control } from '../shared/controls.js';
import { element } from '../shared/dom.js';
import { formatMilliseconds } from '../shared/format.js';

export interface Results {
  roundTrip: LatencyResult | null;
  through: LatencyResult | null;
}

/** In seconds, and null for what is not known. */
export type Budget = Record<'input' | 'rephase' | 'output' | 'unreported' | 'total', number | null>;

/** Only the round trip as a whole can be measured. Its split into input and output is the browser's word. */
export function budgetOf({ roundTrip, through }: Results): Budget {
  const [trip, rephase] = [roundTrip?.median ?? null, through?.median ?? null];
  const { inputLatency: input = null, baseLatency, outputLatency } = (roundTrip ?? through)?.reported ?? {};
  const output = typeof baseLatency === 'number' ? baseLatency + (outputLatency ?? 0) : null;
  return {
    input,
    rephase,
    output,
    unreported: trip === null ? null : trip - (input ?? 0) - (output ?? 0),
    total: trip === null || rephase === null ? null : trip + rephase,
  };
}

const PARTS = [
  { key: 'input', name: 'Input', tone: '--input', source: 'The browser’s figure for the microphone' },
  { key: 'rephase', name: 'Rephase', tone: '--accent', source: 'Measured through the shifter' },
  { key: 'output', name: 'Output', tone: '--good', source: 'The browser’s figure for the speaker' },
  { key: 'unreported', name: 'Unreported', tone: '--edge', source: 'The round trip, less the browser’s two figures' },
] as const;

function tinted(target: HTMLElement, tone: string): HTMLElement {
  target.style.setProperty('--tone', `var(${tone})`);
  return target;
}

function row(name: (Node | string)[], seconds: number | null, source: string): HTMLElement {
  const cells = [seconds === null ? '–' : formatMilliseconds(seconds), source].map((text) => element('td', {}, text));
  return element('tr', {}, element('th', { scope: 'row' }, ...name), ...cells);
}

/** A bar of the parts, and the same as a table. */
export function createBudget(): Control<Budget> {
  const bar = element('div', { className: 'plot shares', ariaHidden: 'true' });
  const rows = element('tbody');
  const set = (budget: Budget): void => {
    const shares = PARTS.map(({ key, tone }) => {
      const share = tinted(element('div'), tone);
      // In microseconds, since factors that add up to less than 1 leave the bar unfilled.
      share.style.flexGrow = String(1e6 * Math.max(0, budget[key] ?? 0));
      return share;
    });
    bar.replaceChildren(...shares);
    rows.replaceChildren(
      ...PARTS.map(({ key, name, tone, source }) =>
        row([tinted(element('span', { className: 'swatch' }), tone), name], budget[key], source),
      ),
      row(['Total'], budget.total, budget.total === null ? 'Needs both measurements' : 'From your mouth to your ear'),
    );
  };
  return { element: element('div', { className: 'stack' }, bar, element('table', {}, rows)), set };
}
