import { paintLevel } from '../shared/colour-map.js';
import { element } from '../shared/dom.js';

export const ROWS = 256;
const [LOWEST_HZ, HIGHEST_HZ] = [70, 10000];
const COLUMNS = 480;
const COLUMNS_PER_SECOND = 80;
const MARK_COLOUR = '#6fe3ff';
const MARK_ROWS = 20;
const TICKS = { '100 Hz': 100, '300 Hz': 300, '1 kHz': 1000, '3 kHz': 3000, '8 kHz': 8000 };

/** The frequency at a row, counted from the top. */
export const hzAtRow = (row: number): number => HIGHEST_HZ * (LOWEST_HZ / HIGHEST_HZ) ** (row / ROWS);

function tick([text, hz]: [string, number]): HTMLElement {
  const label = element('span', { ariaHidden: 'true' }, text);
  label.style.top = `${(100 * Math.log(hz / HIGHEST_HZ)) / Math.log(LOWEST_HZ / HIGHEST_HZ)}%`;
  return label;
}

/** A picture that scrolls with time, on a logarithmic frequency axis. It knows nothing of the transform that it shows. */
export class Waterfall {
  readonly element: HTMLElement;
  private readonly pen: CanvasRenderingContext2D;
  private readonly column = new ImageData(1, ROWS);
  private drawn = 0;

  constructor(label: string) {
    const canvas = element('canvas', {
      className: 'plot',
      width: COLUMNS,
      height: ROWS,
      role: 'img',
      ariaLabel: label,
    });
    this.pen = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.element = element('div', { className: 'waterfall screen idle' }, canvas, ...Object.entries(TICKS).map(tick));
  }

  clear(): void {
    this.pen.clearRect(0, 0, COLUMNS, ROWS);
    this.element.classList.remove('idle');
    this.drawn = 0;
  }

  /** Marks a moment that is already drawn. */
  mark(seconds: number): void {
    const x = COLUMNS - 1 - this.drawn + Math.floor(seconds * COLUMNS_PER_SECOND);
    this.pen.fillStyle = MARK_COLOUR;
    // At the edges only: speech has so many onsets that whole lines would hide it.
    this.pen.fillRect(x, 0, 1, MARK_ROWS);
    this.pen.fillRect(x, ROWS - MARK_ROWS, 1, MARK_ROWS);
  }

  /** Scrolls on to `seconds` of the context's clock, and fills the gap with a level from 0 to 1 for each row. */
  advance(seconds: number, levelAt: (row: number) => number): void {
    const due = Math.floor(seconds * COLUMNS_PER_SECOND);
    const fresh = Math.min(COLUMNS, due - this.drawn);
    if (fresh <= 0) return;
    this.drawn = due;
    for (let row = 0; row < ROWS; row++) paintLevel(this.column, row, levelAt(row));
    this.pen.drawImage(this.pen.canvas, -fresh, 0);
    for (let x = COLUMNS - fresh; x < COLUMNS; x++) this.pen.putImageData(this.column, x, 0);
  }
}
