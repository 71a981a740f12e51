// Synthesis with the dual filters, a few columns at a time. src/kernels/wavelets/dual.ts describes the table.
import { Workspace } from '../../../runtime/wasm.js';
import type { Kernels } from '../../../generated/wavelets-kernels.js';
import type { Steps } from '../../steps.js';
import type { Coefficients, Floats } from '../../transform.js';
import type { Response } from './dual.js';
import type { Filters } from './filters.js';

/** The most columns that are worked on together. */
export const TILE = 64;
const GROUP = 8;
const ENTRY_WORDS = 1 + GROUP;
/** The entries to apply to a tile between two chances to pause. */
const SLICE = 32768;

/** The dual filters, sorted by the samples of a hop that they add to. */
export interface Dual {
  module: WebAssembly.Module;
  filters: Filters;
  /** A column at sample t completes the hop that starts at t − before. */
  before: number;
  /** The earlier columns that still add to that hop. */
  history: number;
  /** The entries of each group. */
  groups: Int32Array[];
}

/** `responses` are the dual filters of the bands of `filters`. */
export function* sortedDual(module: WebAssembly.Module, filters: Filters, responses: Response[]): Steps<Dual> {
  const { hop } = filters;
  // A stream must also hold back the hop in which the signal may end.
  const before = Math.max(filters.before + hop, ...responses.map(({ offset }) => -offset));
  const history = Math.floor(
    Math.max(...responses.map(({ offset, parts }) => before + offset + parts[0].length)) / hop,
  );
  const rows = responses.flatMap(({ offset, parts }) => parts.map((taps) => ({ start: before + offset, taps })));
  const groups = [];
  for (let phase = 0; phase < hop; phase += GROUP) {
    const entries = rows.flatMap(({ start, taps }, row) => {
      const first = Math.ceil((start - phase - GROUP + 1) / hop);
      const lags = Array.from({ length: Math.ceil((start + taps.length - phase) / hop) - first }, (_, i) => first + i);
      return lags.filter((lag) => lag >= 0).map((lag) => ({ row, lag, taps, tap: lag * hop + phase - start }));
    });
    const words = new Int32Array(ENTRY_WORDS * entries.length);
    const floats = new Float32Array(words.buffer);
    entries.forEach(({ row, lag, taps, tap }, i) => {
      words[ENTRY_WORDS * i] = 4 * (row * (history + TILE) + history - lag);
      floats.set(taps.subarray(Math.max(0, tap), tap + GROUP), ENTRY_WORDS * i + 1 + Math.max(0, -tap));
    });
    groups.push(words);
    yield;
  }
  return { module, filters, before, history, groups };
}

export class DualBank {
  private readonly space: Workspace<Kernels>;
  /** A row for each band's real parts and one for its imaginary parts: the history, and then a tile. */
  private readonly cells: number;
  private readonly cellCount: number;
  private readonly output: number;
  private readonly tables: number[] = [];
  /** The columns that have been taken. */
  count = 0;

  constructor(readonly dual: Dual) {
    const { module, filters, history } = dual;
    this.space = new Workspace(module, Infinity);
    this.cellCount = 2 * filters.rows.length * (history + TILE);
    this.cells = this.space.reserve(4 * this.cellCount);
    this.output = this.space.reserve(4 * (TILE * filters.hop + GROUP));
  }

  /** The sample of the signal that comes out next. It is negative at first. */
  get position(): number {
    const { filters, before } = this.dual;
    return (this.count - filters.lead) * filters.hop - before;
  }

  /**
   * Takes up to `TILE` columns, and writes the hop that each completes into `samples`, which start at sample `origin`
   * of the signal. `fill` puts a band's cells at two indexes of `floats`. Without it the columns are silent.
   */
  *advance(
    count: number,
    [samples, origin]: [samples: Float32Array, origin: number],
    fill?: (band: number, floats: Float32Array, re: number, im: number) => void,
  ): Steps {
    const { space, cells, output, position } = this;
    const { filters, history, groups } = this.dual;
    const stride = history + TILE;
    for (let band = 0; band < filters.rows.length; band++) {
      const re = cells / 4 + 2 * band * stride + history;
      if (fill) fill(band, space.floats, re, re + stride);
      else space.floats.fill(0, re, re + count).fill(0, re + stride, re + stride + count);
    }
    // The last group may run into the next hop, so it goes first.
    for (let group = groups.length - 1, effort = 0; group >= 0; group--) {
      const entries = groups[group].length / ENTRY_WORDS;
      space.kernels.gatherGroup(this.tableOf(group), entries, cells, output + 4 * GROUP * group, filters.hop, count);
      if ((effort += entries) < SLICE) continue;
      effort = 0;
      yield;
    }
    const first = Math.max(0, origin - position);
    const end = Math.min(count * filters.hop, origin + samples.length - position);
    if (end > first) samples.set(space.view(output + 4 * first, end - first), position + first - origin);
    space.floats.copyWithin(cells / 4, cells / 4 + count, cells / 4 + this.cellCount);
    this.count += count;
  }

  /** Goes on with silent columns until `samples` are complete, and starts again. */
  *finish(samples: Float32Array, origin: number): Steps {
    const missing = () => Math.ceil((origin + samples.length - this.position) / this.dual.filters.hop);
    while (missing() > 0) yield* this.advance(Math.min(TILE, missing()), [samples, origin]);
    this.space.view(this.cells, this.cellCount).fill(0);
    this.count = 0;
  }

  release(): void {
    this.space.release();
  }

  /** Copied on first use, so that a large table does not stall the thread. */
  private tableOf(group: number): number {
    const words = this.dual.groups[group];
    return (this.tables[group] ??= this.space.store(new Float32Array(words.buffer)));
  }
}

export function* dualSynthesis(dual: Dual, { re, im, length }: Coefficients): Steps<Floats> {
  const bank = new DualBank(dual);
  const [samples, columns] = [new Float32Array(length), re[0].length];
  try {
    for (let first = 0; first < columns; first += TILE) {
      const end = Math.min(columns, first + TILE);
      yield* bank.advance(end - first, [samples, 0], (band, floats, toRe, toIm) => {
        floats.set(re[band].subarray(first, end), toRe);
        floats.set(im[band].subarray(first, end), toIm);
      });
      yield end / columns;
    }
    yield* bank.finish(samples, 0);
    return samples;
  } finally {
    bank.release();
  }
}
