// What a pointer does on the waveform. Nothing counts until it is released, so a swipe that turns into a scroll is harmless.
import type { Span } from './settings.js';
import { RULER_HEIGHT } from './waveform.js';

/** In pixels: how far sideways a press must go to be a drag, and how near to a loop's edge it takes hold of that. */
const SLOP = { mouse: 4, touch: 10 };
const GRIP = { mouse: 8, touch: 20 };

export interface Surface {
  /** The seconds at a place across the screen. */
  timeAt: (clientX: number) => number;
  loop: () => Span | false;
  /** Shows a loop that is being drawn, or with undefined goes back to the real one. */
  onSketch: (loop: Span | undefined) => void;
  onLoop: (loop: Span) => void;
  onScrub: (seconds: number) => void;
  onSeek: (seconds: number) => void;
}

interface Press {
  x: number;
  onRuler: boolean;
  /** The edge that stays: where the press began, or the loop's other edge. */
  anchor: number;
  /** Where it has been dragged to, once it is a drag. */
  reached?: number;
}

const kindOf = ({ pointerType }: PointerEvent) => (pointerType === 'touch' ? 'touch' : 'mouse');
const between = (a: number, b: number): Span => ({ start: Math.min(a, b), end: Math.max(a, b) });

export function followGestures(target: HTMLElement, surface: Surface): void {
  let press: Press | undefined;
  const isOnRuler = ({ clientY }: PointerEvent): boolean => clientY - target.getBoundingClientRect().top < RULER_HEIGHT;

  /** If the pointer is on an edge of the loop, the other edge. */
  function oppositeEdge(event: PointerEvent): number | undefined {
    const [loop, at] = [surface.loop(), surface.timeAt(event.clientX)];
    if (!loop) return undefined;
    const [near, far] = at - loop.start < loop.end - at ? [loop.start, loop.end] : [loop.end, loop.start];
    const [from, to] = [-1, 1].map((side) => surface.timeAt(event.clientX + side * GRIP[kindOf(event)]));
    return near >= from && near <= to ? far : undefined;
  }

  target.addEventListener('pointerdown', (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    target.setPointerCapture(event.pointerId);
    const anchor = oppositeEdge(event) ?? surface.timeAt(event.clientX);
    press = { x: event.clientX, onRuler: isOnRuler(event), anchor };
  });
  target.addEventListener('pointermove', (event) => {
    if (!event.isPrimary) return;
    if (!press) {
      target.style.cursor = isOnRuler(event) ? 'grab' : oppositeEdge(event) === undefined ? '' : 'ew-resize';
      return;
    }
    if (press.reached === undefined && Math.abs(event.clientX - press.x) < SLOP[kindOf(event)]) return;
    press.reached = surface.timeAt(event.clientX);
    if (press.onRuler) surface.onScrub(press.reached);
    else surface.onSketch(between(press.anchor, press.reached));
  });
  target.addEventListener('pointerup', (event) => {
    if (!press || !event.isPrimary) return;
    const [{ onRuler, reached, anchor }, at] = [press, surface.timeAt(event.clientX)];
    press = undefined;
    surface.onSketch(undefined);
    if (onRuler || reached === undefined) surface.onSeek(at);
    else surface.onLoop(between(anchor, at));
  });
  target.addEventListener('pointercancel', () => {
    if (press?.onRuler && press.reached !== undefined) surface.onSeek(press.reached);
    press = undefined;
    surface.onSketch(undefined);
  });
}
