import { element } from './dom.js';

/** What a drawing works with. Lengths are in CSS pixels. */
export interface Easel {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
  /** The value of one of the theme's custom properties. */
  theme: (name: `--${string}`) => string;
}

/** A canvas that stays sharp at any size and follows the theme. `redraw` draws at most once a frame. */
export function createSketch(draw: (easel: Easel) => void) {
  const canvas = element('canvas', { ariaHidden: 'true' });
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  let scheduled = false;

  function paint(): void {
    scheduled = false;
    const { clientWidth: width, clientHeight: height } = canvas;
    const size = { width: Math.round(devicePixelRatio * width), height: Math.round(devicePixelRatio * height) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    const style = getComputedStyle(canvas);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = `11px ${style.getPropertyValue('--mono')}`;
    pen.textBaseline = 'middle';
    draw({ pen, width, height, theme: (name) => style.getPropertyValue(name) });
  }
  function redraw(): void {
    if (!scheduled) requestAnimationFrame(paint);
    scheduled = true;
  }

  new ResizeObserver(redraw).observe(canvas);
  matchMedia('(prefers-color-scheme: light)').addEventListener('change', redraw);
  return { canvas, redraw };
}
