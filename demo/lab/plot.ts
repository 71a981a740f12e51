import type { IterationReport } from 'rephase/spectral';
import { byId, element } from '../shared/dom.js';
import { fixed } from '../shared/format.js';
import { multiples, svg } from './drawing.js';
import { clamp } from '../shared/numbers.js';

export interface Run {
  name: string;
  detail: string;
  reports: IterationReport[];
  /** Whether it was made only to be heard or saved. */
  incidental: boolean;
  /** Why it did not reach its last pass. */
  note?: string;
}

/** How many colours and dashes the stylesheet has. */
const STYLES = 6;
const MARGIN = { left: 58, right: 24, top: 14, bottom: 28 };
/** Times are drawn on a log scale, from a millisecond. */
const FIRST_DECADE = -3;
const FLOOR_DB = -120;

const formatTime = (seconds: number): string =>
  seconds < 1 ? `${Math.round(1000 * seconds)} ms` : `${Number(seconds.toFixed(2))} s`;
const decadeOf = ({ elapsed }: IterationReport): number => Math.max(FIRST_DECADE, Math.log10(elapsed));
const levelOf = ({ inconsistencyDb }: IterationReport): number => clamp(inconsistencyDb, FLOOR_DB, 0);

function figuresOf(reports: IterationReport[]): string[] {
  if (reports.length === 0) return ['–', '–', '–'];
  const last = reports[reports.length - 1];
  return [`${last.iteration}`, formatTime(last.elapsed), `${fixed(levelOf(last), 1)} dB`];
}

function rowOf({ name, detail, reports, note }: Run, style: string): HTMLElement {
  const swatch = svg(
    'svg',
    { class: 'swatch', 'aria-hidden': 'true' },
    svg('line', { class: style, x2: '100%', y1: '50%', y2: '50%' }),
  );
  const about = element('span', { className: 'hint' }, note ? `${detail}, ${note}` : detail);
  const cells = figuresOf(reports).map((text) => element('td', {}, text));
  return element('tr', {}, element('th', { scope: 'row' }, swatch, name, ' ', about), ...cells);
}

/** Inconsistency against time, for each run, and the table that is its legend. */
export class Plot {
  private readonly frame = byId('plot');
  private runs: { run: Run; style: string }[] = [];
  private scheduled = false;

  constructor() {
    new ResizeObserver(() => this.update()).observe(this.frame);
    byId('clear').addEventListener('click', () => this.clear());
  }

  /** Listening after each stroke must not bury the comparison, so an incidental run takes the place of its like. */
  add(run: Run): void {
    const like = this.runs.find(
      ({ run: { incidental, name, detail } }) => incidental && name === run.name && detail === run.detail,
    );
    if (like && run.incidental) like.run = run;
    else this.runs.push({ run, style: `run run-${this.runs.length % STYLES}` });
    this.update();
  }

  clear(): void {
    this.runs = [];
    this.update();
  }

  /** Call it when a run has changed. It draws once a frame at most. */
  update(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame(() => {
      this.scheduled = false;
      this.frame.replaceChildren(this.chart());
      byId('runs').replaceChildren(...this.runs.map(({ run, style }) => rowOf(run, style)));
      byId('legend').hidden = byId('clear').hidden = this.runs.length === 0;
    });
  }

  private chart(): SVGElement {
    const { clientWidth: width, clientHeight: height } = this.frame;
    const reports = this.runs.flatMap(({ run }) => run.reports);
    const lastDecade = Math.ceil(Math.max(0, ...reports.map(decadeOf)));
    const floor = 10 * Math.floor(Math.min(-30, ...reports.map(levelOf)) / 10);
    const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
    const x = (decade: number) => left + ((right - left) * (decade - FIRST_DECADE)) / (lastDecade - FIRST_DECADE);
    const y = (level: number) => top + ((bottom - top) * level) / floor;

    const levels = multiples(floor < -60 ? 20 : 10, floor, 0).flatMap((level) => [
      svg('line', { x1: left, x2: right, y1: y(level), y2: y(level) }),
      svg('text', { x: left - 6, y: y(level) + 4, 'text-anchor': 'end' }, `${fixed(level, 0)} dB`),
    ]);
    const times = multiples(1, FIRST_DECADE, lastDecade).flatMap((decade) => [
      svg('line', { x1: x(decade), x2: x(decade), y1: top, y2: bottom }),
      svg('text', { x: x(decade), y: bottom + 18, 'text-anchor': 'middle' }, formatTime(10 ** decade)),
    ]);
    const curves = this.runs.map(({ run, style }) => {
      const points = run.reports.map((report) => `${x(decadeOf(report))},${y(levelOf(report))}`).join(' ');
      return svg('polyline', { class: style, points });
    });
    const empty = svg('text', { x: (left + right) / 2, y: y(floor / 2) + 4, 'text-anchor': 'middle' }, 'No runs yet');
    return svg(
      'svg',
      { width, height, 'aria-hidden': 'true' },
      ...levels,
      ...times,
      ...(curves.length > 0 ? curves : [empty]),
    );
  }
}
