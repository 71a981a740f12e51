// The WebAssembly memory of one job on one signal, and the moves between rows, frames and samples.
import { binsOf, synthesisWindow } from '../../lws/framing.js';
import { spectrumGap } from '../../lws/grid.js';
import type { Workspace } from '../../runtime/wasm.js';
import type { Kernels } from '../../generated/stft-kernels.js';
import type { Steps } from '../estimate.js';
import { type Coefficients, createRows } from '../transform.js';
import { Edges, type StftSettings, limitTail } from './edges.js';
import type { Spaces } from './spaces.js';

/** The frames that are transposed at a time. Five cache lines a row, which spreads the rows over the cache's sets. */
const BLOCK = 80;
/** About a millisecond of work. */
const CELLS_A_STEP = 2 ** 16;

/** Runs steps without a pause. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export class Frames {
  readonly space: Workspace<Kernels>;
  readonly kernels: Kernels;
  readonly bins: number;
  /** The bytes from the real part of a spectrum to its imaginary part. */
  readonly gap: number;
  /** A spectrum to work in. */
  readonly spectrum: number;
  /** The frames that are worked on between two chances to pause. */
  readonly batch: number;
  private readonly block: number;
  private windows?: { analysis: number; synthesis: number };
  private knownEdges?: Edges;

  constructor(
    private readonly spaces: Spaces,
    readonly settings: StftSettings,
    readonly length: number,
    readonly count: number,
  ) {
    this.space = spaces.take();
    this.kernels = this.space.kernels;
    this.bins = binsOf(settings);
    this.gap = spectrumGap(settings);
    this.batch = Math.ceil(CELLS_A_STEP / this.bins);
    this.spectrum = this.reserveSpectra(1);
    this.block = this.reserveSpectra(BLOCK);
  }

  get edges(): Edges {
    return (this.knownEdges ??= new Edges(this.settings, this.length, this.count));
  }

  /** Ends the job, and passes on its result, which must not lie in the job's memory. */
  close<Result>(result: Result): Result {
    this.spaces.giveBack(this.space);
    return result;
  }

  reserveSpectra(count: number): number {
    return this.space.reserve(2 * this.gap * count);
  }

  /** Room for a padded signal, and for the vector that a frame may read past it. */
  reserveSignal(): number {
    return this.space.reserve(4 * this.edges.span + 16);
  }

  /** Visits every frame in order. */
  *each(visit: (frame: number) => void): Steps {
    for (let first = 0; first < this.count; first += this.batch) {
      const end = Math.min(this.count, first + this.batch);
      for (let frame = first; frame < end; frame++) visit(frame);
      yield;
    }
  }

  /** Puts each frame of the rows, times `scale`, in `spectrum` and visits it. Without `im` the frames are real. */
  read(re: Float32Array[], im: Float32Array[] | undefined, scale: number, visit: (frame: number) => void): Steps {
    const parts = im ? [re, im] : [re];
    return this.each((frame) => {
      const column = frame % BLOCK;
      parts.forEach((rows, part) => {
        const block = this.block + part * this.gap * BLOCK;
        if (column === 0) this.stage(rows, frame, block);
        this.kernels.readColumn(block + 4 * column, 4 * BLOCK, this.bins, scale, this.spectrum + part * this.gap);
      });
      visit(frame);
    });
  }

  /** The rows of the frames that `fill` puts in `spectrum`. */
  write(fill: (frame: number) => void): Coefficients {
    const counts = new Array<number>(this.bins).fill(this.count);
    const parts = [createRows(counts), createRows(counts)];
    for (let frame = 0; frame < this.count; frame++) {
      const column = frame % BLOCK;
      fill(frame);
      parts.forEach((rows, part) => {
        const block = this.block + part * this.gap * BLOCK;
        this.kernels.writeColumn(block + 4 * column, 4 * BLOCK, this.bins, this.spectrum + part * this.gap);
        if (column < BLOCK - 1 && frame < this.count - 1) return;
        rows.forEach((row, bin) => row.set(this.space.view(block + 4 * BLOCK * bin, column + 1), frame - column));
      });
    }
    return { re: parts[0], im: parts[1], length: this.length };
  }

  /** Transforms the frame that starts `position` samples into a padded signal, into `spectrum`. */
  analyze(signal: number, position: number): void {
    const { analysis } = (this.windows ??= this.planTransforms());
    this.kernels.analyzeFrame(signal + 4 * position, analysis, this.spectrum, this.spectrum + this.gap);
  }

  /** Adds the inverse of a spectrum to a sum, at the place of `frame`. */
  add(spectrum: number, sum: number, frame: number): void {
    const { synthesis } = (this.windows ??= this.planTransforms());
    this.kernels.addFrame(spectrum, spectrum + this.gap, synthesis, sum + 4 * frame * this.settings.hop);
  }

  /** The padded signal at an address. It lasts until memory is next reserved. */
  padded(signal: number): Float32Array {
    return this.space.view(signal, this.edges.span);
  }

  /** A copy of a padded signal without its padding. */
  samples(signal: number): Float32Array {
    return this.space.view(signal + 2 * this.settings.size, this.length).slice();
  }

  /** The samples of an estimate whose magnitudes were multiplied by `scale`. */
  estimated(signal: number, scale: number): Float32Array {
    const samples = this.samples(signal);
    for (let i = 0, gain = 1 / scale; i < samples.length; i++) samples[i] *= gain;
    limitTail(this.settings, samples, this.count);
    return samples;
  }

  private stage(rows: Float32Array[], first: number, block: number): void {
    const { floats } = this.space;
    for (let bin = 0; bin < this.bins; bin++)
      floats.set(rows[bin].subarray(first, first + BLOCK), block / 4 + BLOCK * bin);
  }

  private planTransforms(): { analysis: number; synthesis: number } {
    const { space, kernels, settings } = this;
    kernels.planFrame(space.reserve(kernels.framePlanBytes(settings.size)), settings.size);
    return { analysis: space.store(settings.window), synthesis: space.store(synthesisWindow(settings)) };
  }
}

/** The power of two that brings `peak` near 1, so that squares neither overflow nor vanish. */
export function scaleFor(peak: number): number {
  return 2 ** -Math.max(-126, Math.min(126, Math.ceil(Math.log2(peak))));
}
