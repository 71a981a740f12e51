import type { LatencyTrial } from 'rephase';
import { element } from '../shared/dom.js';
import { formatMilliseconds } from '../shared/format.js';

/** The scale reaches at least this far to each side, so that a steady path looks steady. */
const LEAST_REACH = 0.001;

/** Whether the measurement as a whole stands. Noise can match a probe by chance, so a trial alone proves nothing. */
type Verdict = 'pending' | 'valid' | 'failed';

function describe(latency: number | null, verdict: Verdict): [className: string, title: string] {
  if (latency === null) return ['missed', 'Not heard'];
  if (verdict === 'failed') return ['missed', 'Not confirmed'];
  return verdict === 'valid'
    ? ['measured', formatMilliseconds(latency)]
    : ['pending', `Perhaps ${formatMilliseconds(latency)}`];
}

/** A dot for each trial. It is a list, so that a screen reader gives the values. */
export function createTrialPlot(count: number) {
  const scale = element('div', { className: 'scale', ariaHidden: 'true' });
  const list = element('ol', { ariaLabel: 'The delay in each trial' });
  const show = (trials: LatencyTrial[], verdict: Verdict): void => {
    const latencies = verdict === 'failed' ? [] : trials.flatMap(({ latency }) => latency ?? []);
    const [least, most] = [Math.min(...latencies), Math.max(...latencies)];
    const [middle, reach] = [(least + most) / 2, Math.max(LEAST_REACH, 0.6 * (most - least))];
    const marks = [1, 0, -1].map((side) => (latencies.length > 0 ? formatMilliseconds(middle + side * reach) : '–'));
    scale.replaceChildren(...marks.map((mark) => element('span', {}, mark)));

    const column = (trial: LatencyTrial | undefined): HTMLElement => {
      if (!trial) return element('li', { ariaHidden: 'true' });
      const { latency } = trial;
      const [className, title] = describe(latency, verdict);
      const item = element('li', { className, title }, element('span', { className: 'visually-hidden' }, title));
      if (latency !== null) item.style.setProperty('--height', `${50 + (50 * (latency - middle)) / reach}%`);
      return item;
    };
    list.replaceChildren(...Array.from({ length: count }, (_, i) => column(trials.at(i))));
  };
  show([], 'pending');
  return { element: element('div', { className: 'plot trials' }, scale, list), show };
}
