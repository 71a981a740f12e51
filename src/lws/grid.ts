// Sets up the kernels' grid of cells and its tables of weights. src/kernels/spectral/ describes their layouts.
import type { Kernels } from '../generated/stft-kernels.js';
import type { Workspace } from '../runtime/wasm.js';
import { binsOf, steadyPower, type Framing } from './framing.js';
import { MAX_ORDER, neighbourOf, reachOf, symmetryOf, type Neighbour } from './weights.js';

type GridKernels = Pick<
  Kernels,
  'memory' | 'planGrid' | 'planSweep' | 'planeOf' | 'gridRowBytes' | 'gridLevelBytes' | 'importRow' | 'exportRow'
>;

const FORMS = { general: 0, folded: 1, halfOverlap: 2 };
/** The kernels take the weights two at a time, so an entry ends with one more. */
const ENTRY_WORDS = 2 + 2 * (MAX_ORDER + 2);
/** Weights below this are the rounding of an exact zero, of which the sine window has many. */
const NEGLIGIBLE = 2e-6;

/** What a cell's own weight is: left out (equation 11), as it is (equation 9), or less one (equation 5). */
export type OwnWeight = 'modified' | 'plain' | 'residual';

/** The bytes from a spectrum's real part to its imaginary part: whole vectors. */
export function spectrumGap(framing: Framing): number {
  return 16 * Math.ceil(binsOf(framing) / 4);
}

function significant(weight: number): number {
  return Math.abs(weight) > NEGLIGIBLE ? weight : 0;
}

function effectiveOrder({ re, im }: Neighbour): number {
  return Math.max(
    0,
    re.findLastIndex((value, p) => significant(value) !== 0 || significant(im[p]) !== 0),
  );
}

export class Grid {
  readonly reach: number;
  readonly rowBytes: number;
  readonly levelBytes: number;
  private readonly order: number;
  private readonly gap: number;
  private readonly symmetry: number | undefined;
  /** The spectrum that moves the time origin to where the window is symmetric. */
  private readonly origin: number;

  constructor(
    private readonly space: Workspace<GridKernels>,
    private readonly framing: Framing,
    order: number,
  ) {
    const { kernels } = space;
    // A sum that reached further would meet the same bins again, round the ends of the spectrum.
    this.order = Math.min(order, (framing.size - 1) >> 1);
    this.reach = reachOf(framing);
    this.gap = spectrumGap(framing);
    this.symmetry = symmetryOf(framing);
    kernels.planGrid(framing.size, this.order, Number.isInteger(this.symmetry ?? 0) ? 1 : -1);
    this.rowBytes = kernels.gridRowBytes();
    this.levelBytes = kernels.gridLevelBytes();
    this.origin = this.storePhases((bin) => (2 * Math.PI * bin * (this.symmetry ?? 0)) / framing.size);
    kernels.planSweep(this.storeTurns(), space.reserve(this.rowBytes));
  }

  /** Returns the sum of the magnitudes. */
  importRow(spectrum: number, row: number, levels: number): number {
    return this.space.kernels.importRow(spectrum, this.origin, this.gap, row, levels);
  }

  exportRow(spectrum: number, row: number): void {
    this.space.kernels.exportRow(spectrum, this.origin, this.gap, row);
  }

  /** The table of a frame that has all its neighbours, in the cheapest form that its symmetries allow. */
  steadyTable(own: OwnWeight): number {
    const { size, hop } = this.framing;
    const power = steadyPower(this.framing);
    const gain = new Float64Array(size).map((_, t) => 1 / power[t % hop]);
    if (this.symmetry === undefined || (4 * hop) % size !== 0) return this.table(own, gain, -this.reach, this.reach);
    const neighbours = this.neighbours(own, gain, 0, this.reach);
    const half = 2 * hop === size && this.reach === 1 && neighbours.every((entry) => effectiveOrder(entry) <= 4);
    return this.storeTable(half ? FORMS.halfOverlap : FORMS.folded, neighbours);
  }

  /** The table of a frame m whose samples are normalised by `gain`, over the frames m − q for q from `first` to `last`. */
  table(own: OwnWeight, gain: Float64Array, first: number, last: number): number {
    return this.storeTable(FORMS.general, this.neighbours(own, gain, first, last));
  }

  /** Stores a spectrum whose magnitudes are all 1. */
  storePhases(angleOf: (bin: number) => number): number {
    const spectrum = this.space.reserve(2 * this.gap);
    const floats = this.space.view(spectrum, this.gap / 2);
    for (let bin = 0; bin < binsOf(this.framing); bin++) {
      floats[bin] = Math.cos(angleOf(bin));
      floats[bin + this.gap / 4] = Math.sin(angleOf(bin));
    }
    return spectrum;
  }

  private neighbours(own: OwnWeight, gain: Float64Array, first: number, last: number): Neighbour[] {
    return Array.from({ length: last - first + 1 }, (_, i) => {
      const neighbour = neighbourOf(this.framing, gain, first + i, this.order, this.symmetry ?? 0);
      if (neighbour.q === 0)
        neighbour.re[0] = { modified: 0, plain: neighbour.re[0], residual: neighbour.re[0] - 1 }[own];
      return neighbour;
    });
  }

  private storeTable(form: number, neighbours: Neighbour[]): number {
    const words = 2 + ENTRY_WORDS * neighbours.length;
    const table = this.space.reserve(4 * words);
    const floats = this.space.view(table, words);
    const integers = new Int32Array(floats.buffer, table, words);
    integers.set([form, neighbours.length]);
    neighbours.forEach((neighbour, i) => {
      const at = 2 + ENTRY_WORDS * i;
      integers.set([neighbour.q, effectiveOrder(neighbour)], at);
      neighbour.re.forEach((re, p) => floats.set([re, neighbour.im[p]].map(significant), at + 2 + 2 * p));
    });
    return table;
  }

  private storeTurns(): number {
    const { size, hop } = this.framing;
    const turns = this.space.reserve((this.reach + 1) * this.rowBytes);
    const { floats, kernels } = this.space;
    for (let q = 0; q <= this.reach; q++) {
      for (const parity of [0, 1]) {
        let at = kernels.planeOf(turns + q * this.rowBytes, parity) / 4;
        for (let bin = parity; bin <= size / 2; bin += 2) {
          const angle = (2 * Math.PI * ((q * hop * bin) % size)) / size;
          floats[at++] = Math.cos(angle);
          floats[at++] = Math.sin(angle);
        }
      }
    }
    return turns;
  }
}
