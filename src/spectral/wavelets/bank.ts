// What both wavelet transforms are made of: a linear map W from a vector to cells, applied a few cells at a time.
// The cells never lie in the kernels' memory all at once, so an iteration needs room for a few vectors only.
import { Workspace, lazyModule } from '../../runtime/wasm.js';
import { type Kernels, wasmBase64 } from '../../generated/wavelets-kernels.js';
import type { Work } from './work.js';

export const loadKernels = /* @__PURE__ */ lazyModule(wasmBase64);

/** Neighbouring cells of one band. */
export interface Piece {
  band: number;
  first: number;
  count: number;
  /** What each cell counts for in a squared distance. */
  weight: number;
}

export function wholeVectors(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** The filters of a transform, set out for one length of signal. A vector is a signal in the form that suits the bank. */
export abstract class Bank {
  readonly space: Workspace<Kernels>;
  readonly kernels: Kernels;
  /** The cells of the present piece, and room for as many given values. */
  readonly re: number;
  readonly im: number;
  readonly given: number;

  /** `size` is the number of floats in a vector, and `longest` that of cells in a piece. */
  constructor(
    module: WebAssembly.Module,
    readonly size: number,
    longest: number,
  ) {
    this.space = new Workspace(module);
    this.kernels = this.space.kernels;
    // The extra line keeps the three from sharing cache sets.
    [this.re, this.im, this.given] = [0, 1, 2].map(() => this.space.reserve(4 * longest + 64));
  }

  /** Set-up that is too long for a constructor. It runs before anything else. */
  prepare?(): Work;
  /** Visits every cell once. */
  abstract sweep(visit: (piece: Piece) => void): Work;
  /** Sets `re` and `im` to the piece's part of W·vector. */
  abstract forward(piece: Piece, vector: number): void;
  /** Adds Wᴴ of the cells in `re` and `im` to `vector`, and may spoil them. */
  abstract backward(piece: Piece, vector: number): void;
  /**
   * Adds (WᴴW)⁻¹·residual to `vector`, to within a relative `tolerance`, and may spoil the residual.
   * Returns the product of that step and the residual: how much the squared distance to the cells has fallen.
   */
  abstract solve(residual: number, vector: number, tolerance: number): Work<number>;
  /** A new vector for gain·samples. */
  abstract load(samples: Float32Array, gain: number): number;
  /** The samples of a vector, in an array of their own. */
  abstract unload(vector: number): Float32Array;

  reserveVector(): number {
    return this.space.reserve(4 * this.size);
  }

  clear(address: number, count = this.size): void {
    this.space.floats.fill(0, address / 4, address / 4 + count);
  }

  /** Copies a piece's part of `rows` to `address`, and fills up the last four lanes with zeros. */
  read({ band, first, count }: Piece, rows: Float32Array[], address: number): void {
    this.space.floats.set(rows[band].subarray(first, first + count), address / 4);
    if (count % 4) this.clear(address + 4 * count, 3);
  }

  amplify(address: number, gain: number, count = this.size): void {
    this.kernels.combine(address, gain, address, 0, address, count);
  }
}
