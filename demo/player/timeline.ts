import { byId } from '../shared/dom.js';
import { formatClock } from '../shared/format.js';
import { createNumberInput } from '../shared/number-field.js';
import { clamp } from '../shared/numbers.js';
import { createSketch } from '../shared/sketch.js';
import { lightTrack } from '../shared/slider.js';
import { CLOCK } from '../shared/units.js';
import { followGestures, type Surface } from './gestures.js';
import type { Overview } from './overview.js';
import { RANGES, type Span } from './settings.js';
import { drawWaveform } from './waveform.js';

/** The least that the waveform shows, in seconds. */
const CLOSEST = 0.25;
/** The share of the view that stays behind the playhead when the view moves on. */
const LEAD = 0.1;
const WHEEL_PIXELS_TO_DOUBLE = 120;

/** The waveform with its zoom and playhead, and under it the position as a slider and a clock. */
export class Timeline {
  private readonly frame = byId('waveform');
  private readonly needle = byId('needle');
  private readonly slider = byId('position', HTMLInputElement);
  private readonly sketch = createSketch((easel) => {
    const { overview, view } = this;
    if (overview) drawWaveform(easel, { overview, view, loop: this.sketched ?? this.loop });
  });
  private readonly clock;
  private overview?: Overview;
  private duration = 1;
  private view: Span = { start: 0, end: 1 };
  private loop: Span | false = false;
  private sketched?: Span;
  private position = 0;

  constructor(events: Pick<Surface, 'onLoop' | 'onScrub' | 'onSeek'>) {
    this.clock = createNumberInput({ label: 'Time', ...RANGES.time, unit: CLOCK, onInput: events.onSeek });
    this.frame.prepend(this.sketch.canvas);
    byId('place').prepend(this.clock.element);
    followGestures(this.frame, {
      ...events,
      timeAt: (clientX) => this.timeAt(clientX),
      loop: () => this.loop,
      zoomed: () => this.width < this.duration - 1e-6,
      onPan: (pixels) => this.pan(pixels),
      onSketch: (loop) => {
        this.sketched = loop;
        this.redraw();
      },
    });
    this.followSlider(events);
    this.frame.addEventListener('wheel', (event) => this.turnWheel(event), { passive: false });
    byId('zoom-in').addEventListener('click', () => this.zoom(2));
    byId('zoom-out').addEventListener('click', () => this.zoom(1 / 2));
  }

  readonly redraw = this.sketch.redraw;

  showFile(overview: Overview, duration: number): void {
    Object.assign(this, { overview, duration, position: NaN });
    this.slider.max = `${duration}`;
    this.setView(0, duration);
    this.showPosition(0);
  }

  showLoop(loop: Span | false): void {
    this.loop = loop;
    this.redraw();
  }

  showPosition(seconds: number): void {
    const before = this.position;
    if (seconds === before) return;
    this.position = seconds;
    // A view that the user has moved away from the playhead stays, until the playhead jumps.
    const follows = this.shows(before) || Math.abs(seconds - before) > 1;
    if (follows && !this.shows(seconds) && !this.sketched)
      this.setView(seconds - this.width * (seconds > before ? LEAD : 1 - LEAD), this.width);
    this.placeNeedle();
    this.clock.set(seconds);
    this.slider.valueAsNumber = seconds;
    this.slider.ariaValueText = formatClock(seconds);
    lightTrack(this.slider, 0, seconds / this.duration);
  }

  /** Keeps `around` in its place on the screen. Without it, what the user is working on goes to the middle. */
  zoom(factor: number, around?: number): void {
    const width = clamp(this.width / factor, Math.min(CLOSEST, this.duration), this.duration);
    if (around === undefined) this.setView(this.centreFor(width) - width / 2, width);
    else this.setView(around - ((around - this.view.start) * width) / this.width, width);
  }

  private get width(): number {
    return this.view.end - this.view.start;
  }

  /** The loop if it fits in `width`, or else the part of it that is nearest to the playhead. Without a loop, the playhead. */
  private centreFor(width: number): number {
    if (!this.loop) return this.position;
    const { start, end } = this.loop;
    const reach = Math.max(0, (end - start - (1 - 2 * LEAD) * width) / 2);
    return clamp(this.position, (start + end) / 2 - reach, (start + end) / 2 + reach);
  }

  private pan(pixels: number): void {
    this.setView(this.view.start + (this.width * pixels) / this.frame.clientWidth, this.width);
  }

  private shows(seconds: number): boolean {
    return seconds >= this.view.start && seconds <= this.view.end;
  }

  private timeAt(clientX: number): number {
    const { left, width } = this.frame.getBoundingClientRect();
    return this.view.start + this.width * clamp((clientX - left) / width, 0, 1);
  }

  private setView(wanted: number, width: number): void {
    const start = clamp(wanted, 0, this.duration - width);
    this.view = { start, end: start + width };
    this.frame.ariaLabel = `Waveform from ${formatClock(start)} to ${formatClock(start + width)}`;
    this.placeNeedle();
    this.redraw();
  }

  private placeNeedle(): void {
    this.needle.style.translate = `${(100 * (this.position - this.view.start)) / this.width}%`;
  }

  /** A pinch on a touchpad arrives as a wheel with Ctrl. A plain wheel is left to scroll the page. */
  private turnWheel(event: WheelEvent): void {
    const { deltaX, deltaY } = event;
    const sideways = Math.abs(deltaX) > Math.abs(deltaY) ? deltaX : event.shiftKey ? deltaY : 0;
    if (event.ctrlKey || event.metaKey) this.zoom(2 ** (-deltaY / WHEEL_PIXELS_TO_DOUBLE), this.timeAt(event.clientX));
    else if (sideways) this.pan(sideways);
    else return;
    event.preventDefault();
  }

  private followSlider({ onScrub, onSeek }: Pick<Surface, 'onScrub' | 'onSeek'>): void {
    const { slider } = this;
    let held: { at?: number } | undefined;
    slider.addEventListener('pointerdown', () => (held = {}));
    slider.addEventListener('input', () => {
      if (held) onScrub((held.at = slider.valueAsNumber));
      else onSeek(slider.valueAsNumber);
    });
    for (const type of ['pointerup', 'pointercancel']) {
      addEventListener(type, () => {
        if (held?.at !== undefined) onSeek(held.at);
        held = undefined;
      });
    }
  }
}
