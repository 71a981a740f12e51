// Where everything stands in an engine's WebAssembly memory. All of it is set aside here, once.
import type { Kernels } from '../../generated/engine-kernels.js';
import { UNSET_FRACTION } from '../../runtime/fraction.js';
import { REACH, SPAN } from '../../runtime/interpolator.js';
import { Workspace } from '../../runtime/wasm.js';
import { MAX_ORDER } from '../plan/options.js';
import { MAX_IN_STEP, type Plan } from '../plan/plan.js';
import { Rows, Signal, Spectrum, type Frame, type Heap, type Window } from './buffers.js';

/** Zeros on both sides of a row, in bytes, so that a sweep may read past its ends. */
const MARGIN = 4 * MAX_ORDER;

export class Memory implements Heap {
  readonly kernels: Kernels;
  readonly floats: Float32Array;
  readonly firstBlock: number;
  readonly blockBytes: number;
  /** The bins of a whole spectrum, rounded up to whole vectors. */
  readonly allBins: number;

  /** Source samples that wait to be resampled. */
  readonly staging: Signal;
  /** All that a channel remembers of its past: the rest of its block. */
  readonly state: Signal;
  /** The resampled input, which ends where the newest frame ends. */
  readonly signal: Signal;
  /** The overlap-add of the frames that were played. The oldest open frame is centred on sample `sumCentre`. */
  readonly sum: Signal;
  readonly sumCentre: number;
  /** The sum, with the open frames added: what the sweeps expect the output to be. */
  readonly estimate: Signal;
  readonly output: Signal;
  /** For a step's own use during one hop. */
  readonly spare: Spectrum;
  /** The frame that the meter is watching. */
  readonly probe: Spectrum;
  /** The frames that may still change, oldest first. */
  readonly frames: Frame[];

  readonly interpolator: number;
  readonly analysis: Window;
  readonly synthesis: Window;
  readonly estimates: Window[];
  readonly weights: number[];

  /** Four rows of values that are to be summed over each region. */
  readonly terms: Rows;
  readonly regionOf: Rows;
  /** Four floats for each region. */
  readonly regions: Rows;
  readonly regionSums: Rows;
  readonly beforeAttack: Rows;

  /** Small records that a step and its kernel both read and write. */
  readonly inHead: Float64Array;
  readonly outHead: Float64Array;
  readonly misfit: Float64Array;
  readonly attackState: Float32Array;

  private readonly space: Workspace<Kernels>;
  private readonly rowBytes: number;
  private readonly fft: number;
  private readonly activeBlocks: Int32Array;
  private usedOfBlock = 0;

  constructor(module: WebAssembly.Module, plan: Plan) {
    const { size, hop, past, future, before, lookAhead, channels } = plan;
    this.allBins = size / 2 + 4;
    this.rowBytes = 2 * size + 3 * MARGIN;
    // The extra history lets a finished frame be analysed again, to measure its inconsistency.
    this.sumCentre = past + hop * Math.ceil((future + before) / hop);

    this.staging = this.reserveSignal(MAX_IN_STEP * (hop + past + future) + 4 * REACH);
    this.signal = this.reserveSignal(hop + past + future);
    this.sum = this.reserveSignal(this.sumCentre + future + lookAhead * hop);
    this.estimate = this.reserveSignal(past + future + lookAhead * hop);
    this.output = this.reserveSignal(SPAN);
    this.spare = this.reserveSpectrum();
    this.probe = this.reserveSpectrum();
    const spectra = plan.estimates.map(() => ({ analysed: this.reserveSpectrum(), turned: this.reserveSpectrum() }));
    this.blockBytes = this.usedOfBlock;
    this.state = new Signal(this, this.signal.offset, (this.blockBytes - this.signal.offset) / 4);

    // The tables, the FFT's plan and the shared rows all grow with the row, and this bound on them is generous.
    const sharedBytes = (40 + 8 * spectra.length) * this.rowBytes + 32768;
    const space = (this.space = new Workspace<Kernels>(module, channels * this.blockBytes + sharedBytes));
    this.kernels = space.kernels;
    this.floats = space.floats;
    this.firstBlock = space.reserve(channels * this.blockBytes);
    this.activeBlocks = new Int32Array(this.floats.buffer, space.reserve(4 * channels), channels);
    this.frames = spectra.map(({ analysed, turned }) => ({
      analysed,
      turned,
      magnitudes: this.reserveRows(1),
      turn: this.reserveRows(4),
      bins: 0,
      meanMagnitude: UNSET_FRACTION,
    }));

    const window = (table: Float32Array, reach: number): Window => ({
      address: space.store(table),
      first: size - reach,
      length: table.length,
    });
    this.fft = space.reserve(this.kernels.realFftPlanBytes(size));
    this.kernels.planRealFft(this.fft, size);
    this.interpolator = space.store(plan.interpolator);
    this.analysis = window(plan.analysis, past);
    this.synthesis = window(plan.synthesis, before);
    this.estimates = plan.estimates.map((table) => window(table, past));
    this.weights = plan.weights.map((table) => space.store(table));

    this.terms = this.reserveRows(4);
    this.regionOf = this.reserveRows(1);
    // At most every other bin is a trough.
    this.regions = this.reserveRows(2);
    this.regionSums = this.reserveRows(2);
    this.beforeAttack = this.reserveRows(1);

    this.inHead = this.reserveRecord(5);
    this.outHead = this.reserveRecord(5);
    this.misfit = this.reserveRecord(2);
    this.attackState = new Float32Array(this.floats.buffer, space.reserve(16), 4);
    space.trim();
  }

  release(): void {
    this.space.release();
  }

  /** Tells the kernels which channels to work on: the first `count` of `channels`. */
  activate(channels: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) this.activeBlocks[i] = this.firstBlock + channels[i] * this.blockBytes;
    this.kernels.setLayout(this.rowBytes, this.activeBlocks.byteOffset, count);
  }

  /** Transforms the frame that starts at sample `from` of `signal`, with the frame's centre as time zero. */
  analyse(signal: Signal, from: number, to: Spectrum): void {
    const { address, first, length } = this.analysis;
    this.kernels.analyse(this.fft, signal.at(from), address, first, length, to.offset);
  }

  /** Transforms `spectrum` back, and adds what lies under `window` to `signal`, from sample `from` on. */
  overlapAdd(spectrum: Spectrum, { address, first, length }: Window, signal: Signal, from: number): void {
    this.kernels.overlapAdd(this.fft, spectrum.offset, address, first, length, signal.at(from));
  }

  private reserveInBlock(floats: number): number {
    const offset = this.usedOfBlock;
    this.usedOfBlock += 64 * Math.ceil(floats / 16);
    return offset;
  }

  private reserveSignal(length: number): Signal {
    return new Signal(this, this.reserveInBlock(length), Math.ceil(length) | 0);
  }

  private reserveSpectrum(): Spectrum {
    return new Spectrum(this, this.reserveInBlock(this.rowBytes / 2) + MARGIN, (this.rowBytes >> 2) + this.allBins);
  }

  private reserveRows(count: number): Rows {
    return new Rows(this, this.space.reserve(count * this.rowBytes) + MARGIN, this.allBins);
  }

  private reserveRecord(fields: number): Float64Array {
    return new Float64Array(this.floats.buffer, this.space.reserve(8 * fields), fields);
  }
}
