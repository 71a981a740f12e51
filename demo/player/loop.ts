import type { Shape } from '../media/track.js';
import { createToggleButton } from '../shared/controls.js';
import { byId, element } from '../shared/dom.js';
import { formatClock } from '../shared/format.js';
import { createNumberField } from '../shared/number-field.js';
import { clamp, roundTo } from '../shared/numbers.js';
import type { Store } from '../shared/store.js';
import { CLOCK } from '../shared/units.js';
import { RANGES, SHORTEST_LOOP, edgesOf, lengthOf, loopOf, type Settings, type Span } from './settings.js';

const EDGES = ['start', 'end'] as const;

/** The Loop button, the fields of the loop's edges, and the rules by which those move. */
export class LoopControls {
  private readonly button = createToggleButton('Loop', () => this.toggle());
  private readonly fields = EDGES.map((edge) =>
    createNumberField({
      label: `Loop ${edge}`,
      ...RANGES.time,
      unit: CLOCK,
      nudges: true,
      objection: (seconds) => this.objectTo(edge, seconds),
      onInput: (seconds) => this.move(edge, seconds),
    }),
  );
  private file: Shape = { frames: 0, sampleRate: 1, channels: 1 };

  constructor(
    private readonly store: Store<Settings>,
    position: () => number,
  ) {
    const here = (edge: keyof Span): HTMLElement =>
      element('button', { type: 'button', onclick: () => this.move(edge, position()) }, `Set ${edge} here`);
    byId('transport').append(this.button.element);
    byId('edges').append(...this.fields.map((field) => field.element), ...EDGES.map(here));
  }

  show(file: Shape): void {
    const { settings } = this.store;
    this.file = file;
    this.button.set(loopOf(settings, file) !== false);
    EDGES.forEach((edge, i) => this.fields[i].set(edgesOf(settings, file)[edge]));
  }

  toggle(on = !loopOf(this.store.settings, this.file)): void {
    if (on) this.set(edgesOf(this.store.settings, this.file));
    else this.store.change({ looping: false, training: false });
  }

  /** Also turns the loop on. */
  set({ start, end }: Span): void {
    const { step } = RANGES.time;
    const length = lengthOf(this.file);
    if (length === 0) return;
    const loopStart = roundTo(clamp(start, 0, length - SHORTEST_LOOP), step);
    const reachesEnd = end * this.file.sampleRate > this.file.frames - 1;
    const loopEnd = reachesEnd ? length : roundTo(Math.min(length, Math.max(end, loopStart + SHORTEST_LOOP)), step);
    this.store.change({ looping: true, loopStart, loopEnd, length });
    this.show(this.file);
  }

  /** An edge that is put past the other begins a new loop, which reaches to that end of the file. */
  move(edge: keyof Span, seconds: number): void {
    const edges = { ...edgesOf(this.store.settings, this.file), [edge]: seconds };
    if (edges.start < edges.end) this.set(edges);
    else this.set({ start: 0, end: Infinity, [edge]: seconds });
  }

  /** A typed edge that is past the other is a slip, such as 1.12 for 1:12, and must not cost the loop. */
  private objectTo(edge: keyof Span, seconds: number): string | undefined {
    const { start, end } = edgesOf(this.store.settings, this.file);
    if (edge === 'start' ? seconds < end : seconds > start) return undefined;
    const rule =
      edge === 'start' ? `start before its end, ${formatClock(end)}` : `end after its start, ${formatClock(start)}`;
    return `The loop must ${rule}, and not at ${formatClock(seconds)}. Type minutes with a colon, as in 1:12.`;
  }
}
