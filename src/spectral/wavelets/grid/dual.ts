// The canonical dual frame as a bank of filters (Holighaus and others, 2023, sections III and IV-B). Each dual filter is
// the inverse of the frame operator, applied to an analysis filter. It never ends, so it is cut where it has faded.
import type { Steps } from '../../steps.js';
import { type FrameBounds, GridBank } from './bank.js';
import { type Filters, columnsOf, slotOf } from './filters.js';

/** The share of a dual filter's energy that is cut off. It sets the accuracy, the work and the delay of synthesis. */
const CUT = 2.5e-7;
/** How exactly a filter is solved for, as a share of its amplitude. */
const TOLERANCE = 1e-4;
/** How much longer than the part that is kept the solved stretch must be, so that its ends do not matter. */
const ROOM = 1.15;

/** A filter's real and imaginary taps, from `offset` samples after its column's time. */
export interface Response {
  offset: number;
  parts: Float32Array[];
}

/** Drops taps from both ends until `CUT` of the energy has gone. */
function trimmed({ offset, parts }: Response): Response {
  const [re, im] = parts;
  const power = (tap: number) => re[tap] ** 2 + im[tap] ** 2;
  const allowed = CUT * re.reduce((sum, _, tap) => sum + power(tap), 0);
  let [first, end] = [0, re.length];
  for (let lost = 0; lost + power(first) <= allowed / 2;) lost += power(first++);
  for (let lost = 0; lost + power(end - 1) <= allowed / 2;) lost += power(--end);
  return { offset: offset + first, parts: parts.map((part) => part.slice(first, end)) };
}

class DualSolver {
  readonly bank: GridBank;
  /** The most samples on each side of a filter's middle that there is room for. */
  readonly mostReach: number;
  /** Where in a vector the filters' column has its time. */
  private readonly origin: number;
  private readonly residual: number;
  private readonly vector: number;

  constructor(
    module: WebAssembly.Module,
    private readonly filters: Filters,
    bounds: FrameBounds,
  ) {
    const { hop, before, after } = filters;
    // The further a frame is from tight, the more slowly its dual fades.
    this.mostReach = Math.ceil(((before + after) / 2) * (1 + 3 * Math.sqrt(bounds.upper / bounds.lower)));
    const middle = hop * Math.ceil(this.mostReach / hop + 1);
    const length = 2 * middle + hop;
    this.bank = new GridBank(module, filters, { columns: columnsOf(filters, length), length, bounds });
    this.origin = this.bank.margin + middle;
    [this.residual, this.vector] = [this.bank.reserveVector(), this.bank.reserveVector()];
  }

  /** The dual of a band among the signals that reach no further than this from the middle of its filter. */
  *solve(band: number, reach: number): Steps<Response> {
    const { bank, residual, vector, origin } = this;
    const { rows, table } = this.filters;
    const { offset, taps, at } = rows[band];
    const first = offset + taps / 2 - reach;
    const parts = [];
    for (const part of [0, 1]) {
      for (const address of [residual, vector]) yield* bank.clear(address);
      const atom = bank.space.view(residual + 4 * (origin + offset), taps);
      for (let tap = 0; tap < taps; tap++) atom[tap] = table[at + slotOf(tap) + 4 * part];
      yield* bank.solve(residual, vector, TOLERANCE, [origin + first, origin + first + 2 * reach]);
      parts.push(bank.space.view(vector + 4 * (origin + first), 2 * reach).slice());
      yield;
    }
    return { offset: first, parts };
  }
}

/** The filters that turn the cells of `filters` back into their signal. */
export function* dualFilters(module: WebAssembly.Module, filters: Filters, bounds: FrameBounds): Steps<Response[]> {
  const solver = new DualSolver(module, filters, bounds);
  try {
    const responses: Response[] = [];
    // The reach in lengths of the analysis filter. Neighbouring bands need about the same.
    let growth = 1;
    for (const [band, { taps }] of filters.rows.entries()) {
      for (;;) {
        const reach = Math.min(solver.mostReach, Math.ceil(Math.max(1, growth) * taps));
        const response = trimmed(yield* solver.solve(band, reach));
        const needed = (ROOM * response.parts[0].length) / 2;
        growth = (1.15 * needed) / taps;
        responses[band] = response;
        if (needed <= reach || reach === solver.mostReach) break;
      }
    }
    return responses;
  } finally {
    solver.bank.release();
  }
}
