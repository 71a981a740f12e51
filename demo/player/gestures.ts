// What a pointer does on the waveform. Nothing counts until it is released, so a swipe that turns into a scroll is harmless.
import type { Span } from './settings.js';
import { RULER_HEIGHT } from './waveform.js';

/** In pixels: how far sideways a press must go to be a drag, and how near to a loop's edge it takes hold of that. */
const SLOP = { mouse: 4, touch: 10, edge: 2 };
const GRIP = { mouse: 8, touch: 20 };

export interface Surface {
  /** The seconds at a place across the screen. */
  timeAt: (clientX: number) => number;
  loop: () => Span | false;
  /** Shows a loop that is being drawn, or with undefined goes back to the real one. */
  onSketch: (loop: Span | undefined) => void;
  onLoop: (loop: Span) => void;
  /** Whether a part of the file is out of view. */
  zoomed: () => boolean;
  onPan: (pixels: number) => void;
  onScrub: (seconds: number) => void;
  onSeek: (seconds: number) => void;
}

interface Press {
  /** What a drag does. */
  kind: 'scrub' | 'edge' | 'pan' | 'draw';
  x: number;
  /** The edge that stays: where the press began, or the loop's other edge. */
  anchor: number;
  /** The seconds from the pointer to the edge that it holds, so that the edge does not jump. */
  offset: number;
  /** Where it has been dragged to, once it is a drag. */
  reached?: number;
}

const kindOf = ({ pointerType }: PointerEvent) => (pointerType === 'touch' ? 'touch' : 'mouse');
const between = (a: number, b: number): Span => ({ start: Math.min(a, b), end: Math.max(a, b) });

export function followGestures(target: HTMLElement, surface: Surface): void {
  let press: Press | undefined;
  const isOnRuler = ({ clientY }: PointerEvent): boolean => clientY - target.getBoundingClientRect().top < RULER_HEIGHT;

  /** If the pointer is on an edge of the loop, that edge and the other. */
  function edgesAt(event: PointerEvent): number[] | undefined {
    const [loop, at] = [surface.loop(), surface.timeAt(event.clientX)];
    if (!loop) return undefined;
    const edges = at - loop.start < loop.end - at ? [loop.start, loop.end] : [loop.end, loop.start];
    const [from, to] = [-1, 1].map((side) => surface.timeAt(event.clientX + side * GRIP[kindOf(event)]));
    return edges[0] >= from && edges[0] <= to ? edges : undefined;
  }

  function pressOf(event: PointerEvent): Press {
    const [at, edges] = [surface.timeAt(event.clientX), edgesAt(event)];
    const plain = { x: event.clientX, anchor: at, offset: 0 };
    if (isOnRuler(event)) return { ...plain, kind: 'scrub' };
    if (edges) return { ...plain, kind: 'edge', anchor: edges[1], offset: edges[0] - at };
    // A finger has no wheel to pan with.
    return { ...plain, kind: kindOf(event) === 'touch' && surface.zoomed() ? 'pan' : 'draw' };
  }

  target.addEventListener('pointerdown', (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    target.setPointerCapture(event.pointerId);
    press = pressOf(event);
  });
  // A browser holds back the first few pixels of a move that might be a scroll, which would be all of a small nudge.
  target.addEventListener('touchstart', (event) => press?.kind === 'edge' && event.preventDefault(), {
    passive: false,
  });
  target.addEventListener('pointermove', (event) => {
    if (!event.isPrimary) return;
    if (!press) {
      target.style.cursor = isOnRuler(event) ? 'grab' : edgesAt(event) ? 'ew-resize' : '';
      return;
    }
    const slop = SLOP[press.kind === 'edge' ? 'edge' : kindOf(event)];
    if (press.reached === undefined && Math.abs(event.clientX - press.x) < slop) return;
    press.reached = surface.timeAt(event.clientX) + press.offset;
    if (press.kind === 'scrub') surface.onScrub(press.reached);
    else if (press.kind === 'pan') surface.onPan(press.x - (press.x = event.clientX));
    else surface.onSketch(between(press.anchor, press.reached));
  });
  target.addEventListener('pointerup', (event) => {
    if (!press || !event.isPrimary) return;
    const [{ kind, reached, anchor, offset, x }, at] = [press, surface.timeAt(event.clientX)];
    press = undefined;
    surface.onSketch(undefined);
    // A tap on an edge goes to that edge, and so stays in the loop.
    if (kind === 'scrub' || reached === undefined) surface.onSeek(kind === 'edge' ? surface.timeAt(x) + offset : at);
    else if (kind !== 'pan') surface.onLoop(between(anchor, at + offset));
  });
  target.addEventListener('pointercancel', () => {
    if (press?.kind === 'scrub' && press.reached !== undefined) surface.onSeek(press.reached);
    press = undefined;
    surface.onSketch(undefined);
  });
}
