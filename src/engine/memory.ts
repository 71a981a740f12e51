// Where everything stands in an engine's WebAssembly memory. All of it is set aside here, once.
import type { Kernels } from '../generated/engine-kernels.js';
import type { Design } from './design.js';
import { REACH } from './interpolator.js';
import { MAX_ORDER } from './options.js';
import { Workspace } from './wasm.js';

/** The most output frames that are made in one step. */
export const SPAN = 512;
/** Web Audio's usual block. */
export const QUANTUM = 128;
/** No pitch reads the source faster than this many samples for each engine sample. */
export const MAX_IN_STEP = 1.4;

/** One frame that is still open to the sweeps. */
export interface Frame {
  /** Per channel: the spectrum as analysed, and as turned. */
  readonly analysed: number;
  readonly turned: number;
  /** Shared rows: the magnitudes, and the seed's cos, sin, leeway and attack weight. */
  readonly magnitudes: number;
  readonly turn: number;
  bins: number;
  meanMagnitude: number;
}

/** Addresses are in bytes. Those marked per channel are offsets into each channel's block. */
export class Memory {
  readonly kernels: Kernels;
  readonly floats: Float32Array;
  readonly rowBytes: number;
  readonly allBins: number;

  /** Per channel: source samples that wait to be resampled. Everything after it is the channel's state. */
  readonly staging: number;
  /** Per channel: the resampled input, which ends where the newest frame ends. */
  readonly signal: number;
  readonly signalLength: number;
  /** Per channel: the overlap-add, with the oldest open frame centred on sample `sumCentre`. */
  readonly sum: number;
  readonly sumCentre: number;
  readonly sumLength: number;
  /** Per channel. */
  readonly output: number;
  readonly spareSpectrum: number;
  readonly probeSpectrum: number;

  /** A view of each channel's first QUANTUM output samples, which copies faster than a loop. */
  readonly quanta: Float32Array[];

  readonly frames: Frame[];
  readonly firstBlock: number;
  readonly blockBytes: number;
  readonly blockList: number;

  readonly plan: number;
  readonly interpolator: number;
  readonly analysis: number;
  readonly synthesis: number;
  readonly estimates: number[];
  readonly weights: number[];

  readonly terms: number;
  readonly regionOf: number;
  readonly regions: number;
  readonly regionSums: number;
  readonly beforeAttack: number;
  readonly estimate: number;

  /** Small records that both sides read and write. */
  readonly inHead: Float64Array;
  readonly outHead: Float64Array;
  readonly misfit: Float64Array;
  readonly attackState: Float32Array;

  constructor(
    module: WebAssembly.Module,
    private readonly design: Design,
  ) {
    const { size, hop, past, future, before, lookAhead } = design;
    const space = new Workspace<Kernels>(module);
    const margin = 4 * MAX_ORDER;
    this.kernels = space.kernels;
    this.allBins = size / 2 + 4;
    this.rowBytes = 2 * size + 3 * margin;
    const rows = (count: number): number => space.reserve(count * this.rowBytes) + margin;

    let blockBytes = 0;
    const perChannel = (samples: number): number => {
      const offset = blockBytes;
      blockBytes += 64 * Math.ceil(samples / 16);
      return offset;
    };
    const spectrum = (): number => perChannel(this.rowBytes / 2) + margin;

    this.signalLength = hop + past + future;
    // The extra history lets a finished frame be analysed again, to measure its inconsistency.
    this.sumCentre = past + hop * Math.ceil((future + before) / hop);
    this.sumLength = this.sumCentre + future + lookAhead * hop;
    this.staging = perChannel(MAX_IN_STEP * this.signalLength + 4 * REACH);
    this.signal = perChannel(this.signalLength);
    this.sum = perChannel(this.sumLength);
    this.output = perChannel(SPAN);
    this.spareSpectrum = spectrum();
    this.probeSpectrum = spectrum();
    this.frames = design.estimates.map(() => ({
      analysed: spectrum(),
      turned: spectrum(),
      magnitudes: rows(1),
      turn: rows(4),
      bins: 0,
      meanMagnitude: 0.5,
    }));
    this.blockBytes = blockBytes;
    this.firstBlock = space.reserve(design.channels * blockBytes);
    this.blockList = space.reserve(4 * design.channels);

    this.plan = space.reserve(this.kernels.realFftPlanBytes(size));
    this.kernels.planRealFft(this.plan, size);
    this.interpolator = space.store(design.interpolator);
    this.analysis = space.store(design.analysis);
    this.synthesis = space.store(design.synthesis);
    this.estimates = design.estimates.map((table) => space.store(table));
    this.weights = design.weights.map((table) => space.store(table));

    this.terms = rows(4);
    this.regionOf = rows(1);
    // At most every other bin is a trough, and a region is four floats.
    this.regions = rows(2);
    this.regionSums = rows(2);
    this.beforeAttack = rows(1);
    this.estimate = space.reserve(4 * (past + future + lookAhead * hop));

    const records = space.reserve(112);
    this.floats = space.floats;
    this.quanta = Array.from(
      { length: design.channels },
      (_, c) => new Float32Array(this.floats.buffer, this.block(c) + this.output, QUANTUM),
    );
    this.inHead = new Float64Array(this.floats.buffer, records, 5);
    this.outHead = new Float64Array(this.floats.buffer, records + 40, 5);
    this.misfit = new Float64Array(this.floats.buffer, records + 80, 2);
    this.attackState = new Float32Array(this.floats.buffer, records + 96, 4);
  }

  /** The address of a channel's block. */
  block(channel: number): number {
    return this.firstBlock + channel * this.blockBytes;
  }

  /** Transforms the frame that starts at `signal`, with its centre as time zero. */
  analyse(signal: number, spectrum: number): void {
    const { size, past, future } = this.design;
    this.kernels.windowedRealFft(
      this.plan,
      signal,
      this.analysis,
      size - past,
      past + future,
      spectrum,
      spectrum + this.rowBytes,
    );
  }

  copy(to: number, from: number, count: number): void {
    this.floats.copyWithin(to >> 2, from >> 2, (from >> 2) + count);
  }

  clear(address: number, count: number): void {
    this.floats.fill(0, address >> 2, (address >> 2) + count);
  }
}

/** The fields of a resampler's head, as kernels/shift/resample.ts reads them. */
export const POSITION = 0;
export const STEP = 1;
export const GOAL_STEP = 2;
export const EASE = 3;
export const LIMIT = 4;
