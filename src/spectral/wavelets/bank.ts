// What both wavelet transforms are made of: a linear map W from a vector to cells, applied a few cells at a time.
// The cells never lie in the kernels' memory all at once, so an iteration needs room for a few vectors only.
import { Workspace, lazyModule } from '../../runtime/wasm.js';
import { type Kernels, wasmText } from '../../generated/wavelets-kernels.js';
import { type Steps, VALUES_A_STEP, inRuns } from '../steps.js';
import type { Floats } from '../transform.js';

export const loadKernels = /* @__PURE__ */ lazyModule(wasmText);

/** Neighbouring cells of one band. */
export interface Piece {
  band: number;
  first: number;
  count: number;
  /** What each cell counts for in a squared distance. */
  weight: number;
  /** The addresses of the cells' real and imaginary parts. */
  re: number;
  im: number;
}

/** The vectors that a sweep works on. */
export interface Flow {
  /** Each piece is set to its part of W·`from` before its visit. */
  from?: number;
  /** Wᴴ of each piece is added to `to` after its visit. */
  to?: number;
}

/** A gain, and the address of what it multiplies. */
type Term = [gain: number, address: number];

export function wholeVectors(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** The filters of a transform, set out for one length of signal. A vector is a signal in the form that suits the bank. */
export abstract class Bank {
  readonly space: Workspace<Kernels>;
  readonly kernels: Kernels;
  /** Room for as many given values as a piece has cells, which is at most `VALUES_A_STEP`. */
  readonly given: number;
  /** The cells that are being worked on. */
  protected readonly re: number;
  protected readonly im: number;

  /** `size` is the number of floats in a vector, and `longest` that of the cells that are worked on together. */
  constructor(
    module: WebAssembly.Module,
    readonly size: number,
    longest: number,
  ) {
    this.space = new Workspace(module, Infinity);
    this.kernels = this.space.kernels;
    // The extra line keeps the three from sharing cache sets.
    const counts = [longest, longest, Math.min(longest, VALUES_A_STEP)];
    [this.re, this.im, this.given] = counts.map((count) => this.space.reserve(4 * count + 64));
  }

  /** Set-up that is too long for a constructor. It runs before anything else. */
  prepare?(): Steps;
  /** Visits every cell once. */
  abstract sweep(flow: Flow, visit: (piece: Piece) => void): Steps;
  /**
   * Adds (WᴴW)⁻¹·residual to `vector`, to within a relative `tolerance`, and may spoil the residual.
   * Returns the product of that step and the residual: how much the squared distance to the cells has fallen.
   */
  abstract solve(residual: number, vector: number, tolerance: number): Steps<number>;
  /** A new vector for gain·samples. */
  abstract load(samples: Float32Array, gain: number): Steps<number>;
  /** The samples of a vector times `gain`, in an array of their own. It may spoil the vector. */
  abstract unload(vector: number, gain: number): Steps<Floats>;

  /** Gives back the memory. Nothing may be called afterwards. */
  release(): void {
    this.space.release();
  }

  reserveVector(): number {
    return this.space.reserve(4 * this.size);
  }

  clear(address: number, count = this.size): Steps {
    return inRuns(count, (first, end) => this.zero(address + 4 * first, end - first));
  }

  /** to = a·x + b·y */
  combine(to: number, [a, x]: Term, [b, y]: Term = [0, x], count = this.size): Steps {
    return inRuns(count, (first, end) => {
      this.kernels.combine(to + 4 * first, a, x + 4 * first, b, y + 4 * first, end - first);
    });
  }

  /** Σ x·y of two vectors. */
  *inner(x: number, y: number): Steps<number> {
    let sum = 0;
    yield* inRuns(this.size, (first, end) => (sum += this.kernels.inner(x + 4 * first, y + 4 * first, end - first)));
    return sum;
  }

  /** Clears a few floats at once. */
  zero(address: number, count: number): void {
    this.space.floats.fill(0, address / 4, address / 4 + count);
  }

  /** Multiplies a few floats at once. */
  amplify(address: number, gain: number, count: number): void {
    this.kernels.combine(address, gain, address, 0, address, count);
  }

  /** Copies a piece's part of `rows` to `address`, and fills up the last four lanes with zeros. */
  read({ band, first, count }: Piece, rows: Float32Array[], address: number): void {
    this.space.floats.set(rows[band].subarray(first, first + count), address / 4);
    if (count % 4) this.zero(address + 4 * count, 3);
  }

  /** Copies gain·samples to an address, after which there must be zeros. */
  protected copyIn(samples: Float32Array, gain: number, address: number): Steps {
    return inRuns(samples.length, (first, end) => {
      this.space.floats.set(samples.subarray(first, end), address / 4 + first);
      this.amplify(address + 4 * first, gain, end - first);
    });
  }

  /** Multiplies the samples at an address by `gain`, and returns a copy. */
  protected *copyOut(address: number, length: number, gain: number): Steps<Floats> {
    const samples = new Float32Array(length);
    yield* inRuns(length, (first, end) => {
      this.amplify(address + 4 * first, gain, end - first);
      samples.set(this.space.view(address + 4 * first, end - first), first);
    });
    return samples;
  }
}
