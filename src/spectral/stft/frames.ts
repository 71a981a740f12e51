// The WebAssembly memory of one job on one signal, and the moves between rows, frames and samples.
import { binsOf, synthesisWindow } from '../../lws/framing.js';
import { spectrumGap } from '../../lws/grid.js';
import type { MelSettings } from '../../lws/mel.js';
import { Workspace, lazyModule } from '../../runtime/wasm.js';
import { type Kernels, wasmText } from '../../generated/stft-kernels.js';
import type { Banded } from '../estimate.js';
import { type Steps, inRuns } from '../steps.js';
import { type Duration, createRows, type Floats } from '../transform.js';
import { Edges, limitEnds } from './edges.js';
import type { StftSettings } from './settings.js';

export const loadKernels = /* @__PURE__ */ lazyModule(wasmText);

/** What every job of one STFT or mel bank is made from. */
export interface Stage {
  module: WebAssembly.Module;
  settings: StftSettings;
  mel?: MelSettings;
}

/** The stage of each STFT and mel bank. */
export const stages = new WeakMap<Banded, Stage>();

/** The frames that are transposed at a time. Five cache lines a row, which spreads the rows over the cache's sets. */
const BLOCK = 80;
/** About a millisecond of work. */
const CELLS_A_STEP = 2 ** 16;

export class Frames {
  readonly space: Workspace<Kernels>;
  readonly kernels: Kernels;
  readonly settings: StftSettings;
  readonly length: number;
  readonly bins: number;
  /** The bytes from the real part of a spectrum to its imaginary part. */
  readonly gap: number;
  /** A spectrum to work in. */
  readonly spectrum: number;
  /** The frames that are worked on between two chances to pause. */
  readonly batch: number;
  private readonly block: number;
  private readonly windows: { analysis: number; synthesis: number };
  private knownEdges?: Edges;

  constructor(
    readonly stage: Stage,
    private readonly duration: Duration,
    readonly count: number,
  ) {
    const { module, settings, mel } = stage;
    const space = (this.space = new Workspace<Kernels>(module, Infinity));
    const kernels = (this.kernels = space.kernels);
    this.settings = settings;
    this.length = duration.length;
    this.bins = binsOf(settings);
    this.gap = spectrumGap(settings);
    this.batch = Math.ceil(CELLS_A_STEP / this.bins);
    this.spectrum = this.reserveSpectra(1);
    this.block = this.reserveSpectra(BLOCK);
    kernels.planFrame(space.reserve(kernels.framePlanBytes(settings.size)), settings.size);
    this.windows = { analysis: space.store(settings.window), synthesis: space.store(synthesisWindow(settings)) };
    if (mel) kernels.planMel(space.store(mel.table), mel.bands, mel.power, this.gap, this.reserveSpectra(1));
  }

  get edges(): Edges {
    return (this.knownEdges ??= new Edges(this.settings, this.duration, this.count));
  }

  /** Gives back the job's memory. */
  release(): void {
    this.space.release();
  }

  /** Does some work and ends the job. The result must not lie in the job's memory. */
  run<Result>(work: (frames: Frames) => Result): Result {
    try {
      return work(this);
    } finally {
      this.release();
    }
  }

  reserveSpectra(count: number): number {
    return this.space.reserve(2 * this.gap * count);
  }

  /** Room for a padded signal, and for the vector that a frame may read past it. */
  reserveSignal(): number {
    return this.space.reserve(4 * this.edges.span + 16);
  }

  /** Visits every frame in order. */
  *each(visit: (frame: number) => void, count = this.count): Steps {
    for (let first = 0; first < count; first += this.batch) {
      const end = Math.min(count, first + this.batch);
      for (let frame = first; frame < end; frame++) visit(frame);
      yield;
    }
  }

  /** Puts each frame of the rows, times `scale`, in `spectrum` and visits it. `parts` are the real rows, or both. */
  read(parts: Float32Array[][], scale: number, visit: (frame: number) => void): Steps {
    return this.each((frame) => {
      const column = frame % BLOCK;
      for (let part = 0; part < parts.length; part++) {
        const rows = parts[part];
        const block = this.block + part * this.gap * BLOCK;
        if (column === 0) this.loadBlock(rows, frame, block);
        this.kernels.readColumn(block + 4 * column, 4 * BLOCK, rows.length, scale, this.spectrum + part * this.gap);
      }
      visit(frame);
    }, parts[0][0].length);
  }

  /** Copies real rows, times `scale`, into the job's memory frame by frame. Returns the address of each frame. */
  *store(rows: Float32Array[], scale: number): Steps<(frame: number) => number> {
    const { space, spectrum } = this;
    const start = space.reserve(4 * rows.length * this.count);
    const addressOf = (frame: number) => start + 4 * rows.length * frame;
    yield* this.read([rows], scale, (frame) => {
      space.floats.copyWithin(addressOf(frame) / 4, spectrum / 4, spectrum / 4 + rows.length);
    });
    return addressOf;
  }

  /** The first `bands` rows of the frames that `fill` puts in `spectrum`: the real rows, or with 2 parts both. */
  *write(partCount: 1 | 2, bands: number, fill: (frame: number) => void): Steps<Floats[][]> {
    const parts = Array.from({ length: partCount }, () => createRows(new Array<number>(bands).fill(this.count)));
    yield* this.each((frame) => {
      const column = frame % BLOCK;
      fill(frame);
      parts.forEach((rows, part) => {
        const block = this.block + part * this.gap * BLOCK;
        this.kernels.writeColumn(block + 4 * column, 4 * BLOCK, bands, this.spectrum + part * this.gap);
        if (column < BLOCK - 1 && frame < this.count - 1) return;
        rows.forEach((row, bin) => row.set(this.space.view(block + 4 * BLOCK * bin, column + 1), frame - column));
      });
    });
    return parts;
  }

  /** Transforms the frame that starts `position` samples into a padded signal, into `spectrum`. */
  analyze(signal: number, position: number): void {
    const { analysis } = this.windows;
    this.kernels.analyzeFrame(signal + 4 * position, analysis, this.spectrum, this.spectrum + this.gap);
  }

  /** Adds the inverse of a spectrum to a sum, at the place of `frame`. */
  add(spectrum: number, sum: number, frame: number): void {
    const { synthesis } = this.windows;
    this.kernels.addFrame(spectrum, spectrum + this.gap, synthesis, sum + 4 * frame * this.settings.hop);
  }

  /** The padded signal at an address. It lasts until the next pause, or until memory is next reserved. */
  padded(signal: number): Float32Array {
    return this.space.view(signal, this.edges.span);
  }

  clearSignal(signal: number): Steps {
    return inRuns(this.edges.span, (first, end) => this.space.floats.fill(0, signal / 4 + first, signal / 4 + end));
  }

  /** The samples of an estimate whose magnitudes were multiplied by `scale`. It spoils the signal. */
  *estimated(signal: number, scale: number): Steps<Floats> {
    const [samples, gain] = [new Float32Array(this.length), 1 / scale];
    yield* inRuns(this.length, (first, end) => {
      const run = this.space.view(signal + 4 * (this.settings.lead + first), end - first);
      this.kernels.amplify(run.byteOffset, run.length, gain);
      samples.set(run, first);
    });
    limitEnds(this.settings, samples, this.count);
    return samples;
  }

  private loadBlock(rows: Float32Array[], first: number, block: number): void {
    const { floats } = this.space;
    rows.forEach((row, bin) => floats.set(row.subarray(first, first + BLOCK), block / 4 + BLOCK * bin));
  }
}

/** The power of two that brings `peak` near 1, so that squares neither overflow nor vanish. */
export function scaleFor(peak: number): number {
  return 2 ** -Math.max(-126, Math.min(126, Math.ceil(Math.log2(peak))));
}
