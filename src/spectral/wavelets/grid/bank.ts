// The grid transform as inner products in time (Holighaus and others, 2023, section IV-B). Its cost is linear in the
// length, for any hop. A vector holds the samples that the columns read, which are zero outside the signal.
import { Bank, type Piece, wholeVectors } from '../bank.js';
import { type Work, between } from '../work.js';
import { type Filters, spanOf } from './filters.js';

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

export class GridBank extends Bank {
  private readonly table: number;
  private readonly tile: number;
  /** Where the signal starts in a vector. */
  private readonly margin: number;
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

  /** `columns` limits the sweep to the first few. */
  *sweep(visit: (piece: Piece) => void, columns = this.layout.columns): Work {
    const { rows } = this.filters;
    let effort = 0;
    for (let first = 0; first < columns; first += this.tile) {
      const count = Math.min(this.tile, columns - first);
      for (let band = 0; band < rows.length; band++) {
        visit({ band, first, count, weight: 1 });
        effort += count * rows[band].taps;
        if (effort < SLICE) continue;
        effort = 0;
        yield first / columns;
      }
    }
  }

  forward(piece: Piece, vector: number): void {
    this.apply('filterColumns', piece, vector);
    if (piece.count % 4) for (const part of [this.re, this.im]) this.clear(part + 4 * piece.count, 3);
  }

  backward(piece: Piece, vector: number): void {
    this.apply('spreadColumns', piece, vector);
  }

  /** Sets `image` to WᴴW·vector: the frame operator. */
  frameOperator(vector: number, image: number): Work {
    this.clear(image);
    return this.sweep((piece) => {
      this.forward(piece, vector);
      this.backward(piece, image);
    });
  }

  /** Conjugate gradients, which apply the canonical dual frame without storing it. */
  *solve(residual: number, vector: number, tolerance: number): Work<number> {
    const { kernels, size } = this;
    const { lower, upper } = this.layout.bounds;
    const { direction, image } = (this.scratch ??= { direction: this.reserveVector(), image: this.reserveVector() });
    this.confine(residual);
    const start = kernels.inner(residual, residual, size);
    // The last step takes the frame for a tight one. It needs no sweep, and leaves at most this share of the residual.
    const spread = (upper - lower) / (upper + lower);
    const goal = start * (tolerance / spread) ** 2;
    const shareAt = (energy: number) => Math.max(0, Math.min(1, Math.log(energy / start) / Math.log(goal / start)));
    let [energy, previous, removed] = [start, Infinity, 0];
    for (let step = 0; energy > goal && step < MAX_STEPS; step++) {
      kernels.combine(direction, 1, residual, energy / previous, direction, size);
      const sweep = this.frameOperator(direction, image);
      yield* between(shareAt(energy), shareAt((energy * spread ** 2) / 4), sweep);
      this.confine(image);
      const stride = energy / kernels.inner(direction, image, size);
      kernels.combine(vector, 1, vector, stride, direction, size);
      kernels.combine(residual, 1, residual, -stride, image, size);
      removed += stride * energy;
      [previous, energy] = [energy, kernels.inner(residual, residual, size)];
    }
    kernels.combine(vector, 1, vector, 2 / (lower + upper), residual, size);
    return removed + (2 * energy) / (lower + upper);
  }

  load(samples: Float32Array, gain: number): number {
    const vector = this.reserveVector();
    this.space.floats.set(samples, vector / 4 + this.margin);
    this.amplify(vector, gain);
    return vector;
  }

  unload(vector: number): Float32Array {
    return this.space.view(vector + 4 * this.margin, this.layout.length).slice();
  }

  private confine(vector: number): void {
    this.space
      .view(vector, this.size)
      .fill(0, 0, this.margin)
      .fill(0, this.margin + this.layout.length);
  }

  private apply(kernel: 'filterColumns' | 'spreadColumns', { band, first, count }: Piece, vector: number): void {
    const { hop, before, rows } = this.filters;
    const { at, taps, offset } = rows[band];
    const samples = vector + 4 * (first * hop + before + offset);
    this.kernels[kernel](this.table + 4 * at, taps, samples, hop, this.re, this.im, count);
  }
}
