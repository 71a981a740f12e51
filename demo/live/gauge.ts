import { element, setText } from '../shared/dom.js';

export interface Gauge {
  readonly element: HTMLElement;
  /** `share` is from 0 to 1. An `alarm` turns the bar red. */
  readonly set: (share: number, text: string, alarm?: boolean) => void;
}

export function createGauge(label: string): Gauge {
  const [fill, shown] = [element('div'), element('span', { className: 'value', ariaHidden: 'true' })];
  const bar = element('div', { className: 'bar', role: 'meter', ariaLabel: label }, fill);
  const gauge = element('div', { className: 'gauge' }, element('span', { ariaHidden: 'true' }, label), bar, shown);
  return {
    element: gauge,
    set: (share, text, alarm = false) => {
      const bounded = Math.max(0, Math.min(1, share));
      fill.style.scale = `${bounded} 1`;
      bar.ariaValueNow = (100 * bounded).toFixed(0);
      bar.ariaValueText = text;
      setText(shown, text);
      gauge.classList.toggle('alarm', alarm);
    },
  };
}
