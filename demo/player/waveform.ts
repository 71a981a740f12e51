// Draws the ruler, the waveform and the loop.
import { formatClock } from '../shared/format.js';
import type { Easel } from '../shared/sketch.js';
import type { Overview } from './overview.js';
import type { Span } from './settings.js';

/** In pixels, as are the next two. */
export const RULER_HEIGHT = 30;
const BAR_PITCH = 3;
const LABEL_ROOM = 72;
const TICK_SECONDS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];

export interface Scene {
  overview: Overview;
  /** The part of the file that is shown. */
  view: Span;
  loop: Span | false;
}

function drawRuler({ pen, width, theme }: Easel, { start, end }: Span): void {
  const least = ((end - start) * LABEL_ROOM) / width;
  const step = TICK_SECONDS.find((seconds) => seconds >= least) ?? 3600 * Math.ceil(least / 3600);
  pen.fillStyle = theme('--raised');
  pen.fillRect(0, 0, width, RULER_HEIGHT);
  pen.fillStyle = theme('--muted');
  for (let fifth = Math.ceil((5 * start) / step); (fifth * step) / 5 < end; fifth++) {
    const seconds = (fifth * step) / 5;
    const [x, labelled] = [Math.round((width * (seconds - start)) / (end - start)), fifth % 5 === 0];
    pen.fillRect(x, RULER_HEIGHT, 1, labelled ? -RULER_HEIGHT + 8 : -4);
    const label = formatClock(seconds).slice(0, step < 1 ? undefined : -3);
    if (labelled && x + 4 + pen.measureText(label).width < width) pen.fillText(label, x + 4, RULER_HEIGHT / 2 - 1);
  }
}

function drawLoop({ pen, height, theme }: Easel, left: number, right: number): void {
  pen.fillStyle = theme('--input');
  pen.globalAlpha = 0.14;
  pen.fillRect(left, RULER_HEIGHT, right - left, height);
  pen.globalAlpha = 1;
  for (const x of [left, right]) {
    pen.fillRect(x - 1, RULER_HEIGHT, 2, height);
    pen.beginPath();
    pen.roundRect(x - 5, (height + RULER_HEIGHT) / 2 - 16, 10, 32, 4);
    pen.fill();
  }
}

export function drawWaveform(easel: Easel, { overview, view, loop }: Scene): void {
  const { pen, width, height, theme } = easel;
  const perPixel = (view.end - view.start) / width;
  const [middle, room] = [(height + RULER_HEIGHT) / 2, 0.45 * (height - RULER_HEIGHT)];
  const [heard, unheard] = [theme('--wave'), theme('--edge')];
  for (let x = 0; x < width; x += BAR_PITCH) {
    const start = view.start + x * perPixel;
    const peak = overview.peakOf({ start, end: start + BAR_PITCH * perPixel });
    const reach = Math.max(0.5, (room * (peak ?? 0)) / (overview.highest || 1));
    pen.fillStyle = peak === undefined || (loop && (start < loop.start || start >= loop.end)) ? unheard : heard;
    pen.fillRect(x, middle - reach, BAR_PITCH - 1, 2 * reach);
  }
  drawRuler(easel, view);
  if (loop) drawLoop(easel, (loop.start - view.start) / perPixel, (loop.end - view.start) / perPixel);
}
