// Where everything stands in an engine's WebAssembly memory. All of it is set aside here, once.
import type { Kernels } from '../generated/engine-kernels.js';
import { REACH, SPAN } from '../runtime/interpolator.js';
import { Workspace } from '../runtime/wasm.js';
import { MAX_ORDER } from './plan/options.js';
import { MAX_IN_STEP, type Plan } from './plan/plan.js';

/** Web Audio's usual block. */
export const QUANTUM = 128;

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

  readonly fft: number;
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
    private readonly plan: Plan,
  ) {
    const { size, hop, past, future, before, lookAhead } = plan;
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
    this.frames = plan.estimates.map(() => ({
      analysed: spectrum(),
      turned: spectrum(),
      magnitudes: rows(1),
      turn: rows(4),
      bins: 0,
      meanMagnitude: 0.5,
    }));
    this.blockBytes = blockBytes;
    this.firstBlock = space.reserve(plan.channels * blockBytes);
    this.blockList = space.reserve(4 * plan.channels);

    this.fft = space.reserve(this.kernels.realFftPlanBytes(size));
    this.kernels.planRealFft(this.fft, size);
    this.interpolator = space.store(plan.interpolator);
    this.analysis = space.store(plan.analysis);
    this.synthesis = space.store(plan.synthesis);
    this.estimates = plan.estimates.map((table) => space.store(table));
    this.weights = plan.weights.map((table) => space.store(table));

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
      { length: plan.channels },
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
    const { size, past, future } = this.plan;
    this.kernels.windowedRealFft(
      this.fft,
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
