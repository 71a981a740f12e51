// The grid transform as inner products in time (Holighaus and others, 2023, section IV-B). Its cost is linear in the
// length, for any hop. A vector holds the samples that the columns read, which are zero outside the signal.
import { type Steps, between } from '../../steps.js';
import { Bank, type Flow, type Piece, wholeVectors } from '../bank.js';
import { type Filters, spanOf } from './filters.js';
import type { Floats } from '../../transform.js';

/** The least and the greatest ratio of the cells' energy to the signal's. */
export interface FrameBounds {
  lower: number;
  upper: number;
}

/** The samples that all the filters work through before they move on, so that those stay in the cache. */
const TILE_SAMPLES = 32768;
/** The taps to apply between two chances to pause. */
const SLICE = 2_000_000;
/** Twice what the worst bank that is accepted needs. */
const MAX_STEPS = 160;

export interface GridLayout {
  columns: number;
  /** The length of the signal. Only `load`, `unload` and `solve` use it. */
  length: number;
  /** Only `solve` uses them. */
  bounds: FrameBounds;
}

/** The places in a vector from `first` up to `end`. */
type Support = readonly [first: number, end: number];

interface GridFlow extends Flow {
  /** Limits the sweep to the first few columns. */
  columns?: number;
  /** Limits it to the cells whose filters touch these places. */
  support?: Support;
}

export class GridBank extends Bank {
  /** Where the signal starts in a vector. */
  readonly margin: number;
  private readonly table: number;
  private readonly tile: number;
  private scratch?: { direction: number; image: number };

  constructor(
    module: WebAssembly.Module,
    private readonly filters: Filters,
    private readonly layout: GridLayout,
  ) {
    const tile = wholeVectors(Math.max(32, TILE_SAMPLES / filters.hop));
    super(module, wholeVectors(spanOf(filters, layout.columns)), tile);
    this.tile = tile;
    this.table = this.space.store(filters.table);
    this.margin = filters.lead * filters.hop + filters.before;
  }

  *sweep({ from, to, columns = this.layout.columns, support }: GridFlow, visit?: (piece: Piece) => void): Steps {
    const { kernels, re, im } = this;
    const { hop, before, rows } = this.filters;
    let effort = 0;
    for (let start = 0; start < columns; start += this.tile) {
      for (let band = 0; band < rows.length; band++) {
        const { at, taps, offset } = rows[band];
        const origin = before + offset;
        const first = Math.max(start, support ? Math.ceil((support[0] - origin - taps + 1) / hop) : 0);
        const count =
          Math.min(columns, start + this.tile, support ? Math.ceil((support[1] - origin) / hop) : columns) - first;
        if (count <= 0) continue;
        const filter = this.table + 4 * at;
        const place = 4 * (first * hop + origin);
        if (from !== undefined) kernels.filterColumns(filter, taps, from + place, hop, re, im, count);
        if (visit) {
          // The visitor's kernels work on whole vectors.
          for (let i = count, { floats } = this.space; i % 4; i++) floats[re / 4 + i] = floats[im / 4 + i] = 0;
          visit({ band, first, count, weight: 1, re, im });
        }
        if (to !== undefined) kernels.spreadColumns(filter, taps, to + place, hop, re, im, count);
        if ((effort += count * taps) < SLICE) continue;
        effort = 0;
        yield start / columns;
      }
    }
  }

  /** Sets `image` to WᴴW·vector: the frame operator. The vector must be zero outside `support`, if one is given. */
  *frameOperator(vector: number, image: number, support?: Support): Steps {
    yield* this.clear(image);
    yield* this.sweep({ from: vector, to: image, support });
  }

  /** Conjugate gradients, which apply the canonical dual frame without storing it, among the signals on `support`. */
  *solve(
    residual: number,
    vector: number,
    tolerance: number,
    support: Support = [this.margin, this.margin + this.layout.length],
  ): Steps<number> {
    const { lower, upper } = this.layout.bounds;
    const { direction, image } = (this.scratch ??= { direction: this.reserveVector(), image: this.reserveVector() });
    this.confine(residual, support);
    const start = yield* this.inner(residual, residual);
    // The last step takes the frame for a tight one. It needs no sweep, and leaves at most this share of the residual.
    const spread = (upper - lower) / (upper + lower);
    const goal = start * (tolerance / spread) ** 2;
    const shareAt = (energy: number) => Math.max(0, Math.min(1, Math.log(energy / start) / Math.log(goal / start)));
    let [energy, previous, removed] = [start, Infinity, 0];
    for (let step = 0; energy > goal && step < MAX_STEPS; step++) {
      yield* this.combine(direction, [1, residual], [energy / previous, direction]);
      const sweep = this.frameOperator(direction, image, support);
      yield* between(shareAt(energy), shareAt((energy * spread ** 2) / 4), sweep);
      this.confine(image, support);
      const stride = energy / (yield* this.inner(direction, image));
      yield* this.combine(vector, [1, vector], [stride, direction]);
      yield* this.combine(residual, [1, residual], [-stride, image]);
      removed += stride * energy;
      [previous, energy] = [energy, yield* this.inner(residual, residual)];
      yield;
    }
    yield* this.combine(vector, [1, vector], [2 / (lower + upper), residual]);
    return removed + (2 * energy) / (lower + upper);
  }

  *load(samples: Float32Array, gain: number): Steps<number> {
    const vector = this.reserveVector();
    yield* this.copyIn(samples, gain, vector + 4 * this.margin);
    return vector;
  }

  unload(vector: number, gain: number): Steps<Floats> {
    return this.copyOut(vector + 4 * this.margin, this.layout.length, gain);
  }

  private confine(vector: number, [first, end]: Support): void {
    this.space.view(vector, this.size).fill(0, 0, first).fill(0, end);
  }
}
