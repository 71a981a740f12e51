import { byId, setText } from '../shared/dom.js';
import { place, svg } from './drawing.js';
import { hertzOf, noteName } from '../shared/notes.js';
import { HIGHEST, LOWEST, depthOf, pitchAt } from './axis.js';
import { clamp } from '../shared/numbers.js';
import type { Point, Stroke, Tool } from './settings.js';

/** Arrow keys cross the sound in this many steps. */
const KEY_STEPS = 120;
/** With Shift they take this many at once: an octave, or a tenth of the sound. */
const LEAP = 12;
const ARROWS: Partial<Record<string, [right: number, up: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Makes strokes from a mouse, a finger or the keys, and shows them until the picture has them. */
export class Pen {
  private readonly sheet = byId('sheet');
  private readonly cursor = byId('cursor');
  private readonly readout = byId('readout');
  private readonly sketches = svg('svg', { 'aria-hidden': 'true' });
  private seconds = 1;
  private at: Point = { time: 0, pitch: 69 };
  private brush: { tool: Tool; size: number } = { tool: 'paint', size: 1 };
  private drawing?: { stroke: Stroke; sketch: SVGPolylineElement };

  constructor(private readonly onStroke: (stroke: Stroke) => void) {
    const { sheet } = this;
    this.cursor.before(this.sketches);
    sheet.addEventListener('pointerdown', (event) => {
      if (!event.isPrimary || event.button !== 0) return;
      sheet.setPointerCapture(event.pointerId);
      this.lift();
      this.follow(event);
      this.press();
    });
    sheet.addEventListener('pointermove', (event) => this.follow(event));
    sheet.addEventListener('pointerup', ({ isPrimary }) => isPrimary && this.lift());
    sheet.addEventListener('pointercancel', () => this.abandon());
    sheet.addEventListener('keydown', (event) => this.obey(event));
    sheet.addEventListener('blur', () => this.lift());
  }

  /** `size` is the brush's diameter in semitones. */
  setBrush(tool: Tool, size: number): void {
    this.brush = { tool, size };
    place(this.cursor, { height: size / (HIGHEST - LOWEST) });
  }

  setDuration(seconds: number): void {
    this.abandon();
    this.seconds = seconds;
    this.moveTo({ time: seconds / 10, pitch: 69 });
  }

  /** Removes the sketches of finished strokes. */
  clearSketches(): void {
    this.sketches.replaceChildren(...(this.drawing ? [this.drawing.sketch] : []));
  }

  private follow({ clientX, clientY, isPrimary }: PointerEvent): void {
    if (!isPrimary) return;
    const { left, top, width, height } = this.sheet.getBoundingClientRect();
    this.readout.ariaLive = 'off';
    this.moveTo({ time: (this.seconds * (clientX - left)) / width, pitch: pitchAt((clientY - top) / height) });
  }

  private obey(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const arrow = ARROWS[event.key];
    this.readout.ariaLive = 'polite';
    if (arrow) {
      const [right, up] = arrow.map((steps) => (event.shiftKey ? LEAP : 1) * steps);
      this.moveTo({ time: this.at.time + (right * this.seconds) / KEY_STEPS, pitch: Math.round(this.at.pitch) + up });
    } else if (event.key === 'Escape') this.abandon();
    else if (event.key !== ' ' && event.key !== 'Enter') return;
    else if (!event.repeat) this.toggle();
    event.preventDefault();
  }

  private moveTo({ time, pitch }: Point): void {
    this.at = { time: clamp(time, 0, this.seconds), pitch: clamp(pitch, LOWEST, HIGHEST) };
    const [left, top] = [this.at.time / this.seconds, depthOf(this.at.pitch)];
    place(this.cursor, { left, top });
    if (this.drawing) {
      this.drawing.stroke.points.push(this.at);
      const point = this.sketches.createSVGPoint();
      [point.x, point.y] = [left * this.sheet.clientWidth, top * this.sheet.clientHeight];
      this.drawing.sketch.points.appendItem(point);
    }
    this.describe();
  }

  private describe(): void {
    const { time, pitch } = this.at;
    const parts = [noteName(pitch), `${Math.round(hertzOf(pitch))} Hz`, `${time.toFixed(2)} s`];
    setText(this.readout, [...parts, ...(this.drawing ? ['brush down'] : [])].join(' · '));
  }

  private toggle(): void {
    if (this.drawing) this.lift();
    else this.press();
  }

  private press(): void {
    const { tool, size } = this.brush;
    const pixels = (size / (HIGHEST - LOWEST)) * this.sheet.clientHeight;
    // Round on the screen, whatever its shape.
    const radius = { pitch: size / 2, time: (this.seconds * pixels) / this.sheet.clientWidth / 2 };
    const sketch = svg('polyline', { class: tool, 'stroke-width': pixels });
    this.sketches.append(sketch);
    this.drawing = { stroke: { tool, radius, points: [] }, sketch };
    // Twice, since a line of one point is not drawn.
    this.moveTo(this.at);
    this.moveTo(this.at);
  }

  private lift(): void {
    const stroke = this.drawing?.stroke;
    this.drawing = undefined;
    this.describe();
    if (stroke) this.onStroke(stroke);
  }

  private abandon(): void {
    this.drawing?.sketch.remove();
    this.drawing = undefined;
    this.describe();
  }
}
