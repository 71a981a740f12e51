// Magnitude frames to sound, one hop at a time: the update of Le Roux and others (2010) over a sliding window of frames.
// Only the constructor allocates, and nothing here needs more than an AudioWorklet has.
import type { Kernels } from '../../generated/vocoder-kernels.js';
import { Workspace } from '../../runtime/wasm.js';
import { binsOf, leastPower, synthesisWindow, windowPower } from '../framing.js';
import { Grid, spectrumGap } from '../grid.js';
import { thresholdAt } from '../threshold.js';
import { MelWindow } from './mel-window.js';
import type { VocoderSettings } from './settings.js';

/** Less than in batch, because a frame is played after a few passes, before a large overshoot has died down. */
const RELAXATION = 1.5;
/** Keeps the faint tail of the past frames from being raised to full level when a frame is started from them. */
const START_DAMPING = 0.1;
/** The most that `acceptMagnitudes` lets through. */
const LARGEST = 16384;

/** More than the plans, rows and tables of any core take. */
function mostBytes({ size, mel }: VocoderSettings): number {
  return 640 * (size + 512) + 4 * (mel?.table.length ?? 0);
}

export class VocoderCore {
  /** Write a frame's magnitudes or mel bands here, then call `process`. */
  readonly input: Float32Array;
  /** The hop of samples that the last `process` or `flush` made. */
  readonly output: Float32Array;
  /** The frames in which a negative, non-finite or absurdly large magnitude was replaced by zero. */
  badFrames = 0;
  /** The largest value that a frame may hold. */
  readonly largest: number;

  protected readonly space: Workspace<Kernels>;
  protected readonly grid: Grid;
  protected readonly spectrum: number;
  protected readonly gap: number;
  /** Gives a full-scale sine a magnitude of 0.5. */
  private readonly scale: number;
  /** The rows of the played frames that still overlap, then those of the window, and the newest last. */
  private readonly rows: number;
  private readonly rowCount: number;
  private readonly levels: number;
  /** By a frame's age in hops, which is also the number of frames after it. */
  private readonly tables: number[];
  private readonly means: Float32Array;
  private readonly startTable: number;
  /** The phases of a frame that follows silence. Regular ones would be a symmetry that no update can break. */
  private readonly scatter: number;
  /** The spectrum of the frame before the newest. */
  private readonly before: number;
  private readonly thresholds: Float32Array;
  private readonly window: number;
  private readonly sum: number;
  private readonly bands?: MelWindow;
  private topBin: number;
  private hopsLeft = 0;
  /** Counts the frames since the last flush ended. */
  private seed = 0;

  constructor(
    module: WebAssembly.Module,
    private readonly settings: VocoderSettings,
  ) {
    const { size, hop, lookAhead, passes, threshold, mel } = settings;
    const space = (this.space = new Workspace<Kernels>(module, mostBytes(settings)));
    const grid = (this.grid = new Grid(space, settings, settings.order));
    space.kernels.planFrame(space.reserve(space.kernels.framePlanBytes(size)), size);
    this.gap = spectrumGap(settings);
    this.spectrum = space.reserve(2 * this.gap);
    this.before = space.reserve(2 * this.gap);
    this.scale = 1 / settings.window.reduce((sum, value) => sum + Math.abs(value), 0);
    this.rowCount = grid.reach + lookAhead + 1;
    this.rows = space.reserve(this.rowCount * grid.rowBytes);
    this.levels = space.reserve(this.rowCount * grid.levelBytes);
    const own = mel ? 'plain' : 'modified';
    this.tables = Array.from({ length: lookAhead + 1 }, (_, age) =>
      age < grid.reach ? grid.table(own, this.gainUpTo(age, 0), -age, grid.reach) : grid.steadyTable(own),
    );
    this.startTable = grid.table('modified', this.gainUpTo(-1, START_DAMPING), 1, grid.reach);
    this.scatter = grid.storePhases((bin) => 2 * Math.PI * ((1e4 * Math.sin(bin)) % 1));
    this.means = new Float32Array(lookAhead + 1);
    this.thresholds = new Float32Array(passes).map((_, pass) => thresholdAt(threshold, pass));
    this.window = space.store(synthesisWindow(settings).map((value) => value / this.scale));
    this.topBin = this.gap / 4;
    this.sum = space.reserve(4 * size);
    this.input = space.view(space.reserve(this.gap), mel?.bands ?? binsOf(settings));
    this.output = space.view(this.sum, hop);
    this.bands = mel && new MelWindow(space, grid, mel, { ...settings, scale: this.scale });
    this.largest = this.bands?.largest(LARGEST) ?? LARGEST / this.scale;
    space.trim();
  }

  /** Leaves out the bins from this one up. */
  dropFrom(bin: number): void {
    this.topBin = bin;
  }

  /** Gives back the memory. Nothing may be called afterwards. */
  release(): void {
    this.space.release();
  }

  /** Takes `input` as the next frame, and fills `output`. */
  process(): void {
    const { size, hop, lookAhead } = this.settings;
    const { input, scale, scatter, spectrum, gap } = this;
    const bad = this.bands
      ? this.bands.accept(input.byteOffset, scatter, spectrum)
      : this.space.kernels.acceptMagnitudes(input.byteOffset, input.length, scale, scatter, spectrum, gap);
    if (bad > 0) this.badFrames++;
    this.seed = this.hopsLeft === 0 ? 0 : (this.seed + 1) & 0x7fff;
    this.hopsLeft = lookAhead + Math.ceil(size / hop) - 1;
    this.advance();
  }

  /**
   * Fills `output` with the next hop of what is still held back, as if a silent frame had come. Once nothing is left
   * it gives silence and returns false, and the core is as new.
   */
  flush(): boolean {
    if (this.hopsLeft === 0) {
      this.output.fill(0);
      return false;
    }
    this.hopsLeft--;
    this.bands?.slide();
    this.space.floats.fill(0, this.spectrum / 4, this.spectrum / 4 + this.gap / 2);
    this.advance();
    return true;
  }

  protected rowAt(age: number): number {
    return this.rows + (this.rowCount - 1 - age) * this.grid.rowBytes;
  }

  protected admit(): void {
    this.means[0] = this.grid.importRow(this.spectrum, this.rowAt(0), this.levelsAt(0)) / this.input.length;
  }

  /** Gives the frame in `spectrum` its first phases, from its past neighbours alone. */
  protected start(): void {
    const { grid, spectrum, before } = this;
    this.admit();
    this.sweep(this.startTable, 0, 0, 1);
    grid.exportRow(spectrum, this.rowAt(0));
    if (this.rowCount > 1) grid.exportRow(before, this.rowAt(1));
    if (this.space.kernels.scatterFlat(spectrum, before, this.gap, this.seed)) this.admit();
  }

  private levelsAt(age: number): number {
    return this.levels + (this.rowCount - 1 - age) * this.grid.levelBytes;
  }

  private advance(): void {
    this.slide(this.rows, this.grid.rowBytes, this.rowCount * this.grid.rowBytes);
    this.slide(this.levels, this.grid.levelBytes, this.rowCount * this.grid.levelBytes);
    this.means.copyWithin(1, 0);
    this.start();
    for (let pass = 0; pass < this.thresholds.length; pass++) {
      for (let age = this.settings.lookAhead; age >= 0; age--) {
        if (this.bands) this.bands.improve(this.tables[age], age, this.rowAt(age), this.levelsAt(age));
        else this.sweep(this.tables[age], age, this.thresholds[pass] * this.means[age], RELAXATION);
      }
    }
    this.playOldest();
  }

  private sweep(table: number, age: number, threshold: number, relaxation: number): void {
    const row = this.rowAt(age);
    this.space.kernels.sweep(table, row, row, this.levelsAt(age), 1, threshold, relaxation);
  }

  private playOldest(): void {
    const { size, hop, lookAhead } = this.settings;
    this.slide(this.sum, 4 * hop, 4 * size);
    this.grid.exportRow(this.spectrum, this.rowAt(lookAhead));
    const re = this.spectrum / 4;
    const im = re + this.gap / 4;
    this.space.floats.fill(0, re + this.topBin, im).fill(0, im + this.topBin, im + this.gap / 4);
    this.space.kernels.addFrame(this.spectrum, this.spectrum + this.gap, this.window, this.sum);
  }

  /** Moves `bytes` of memory down by `step`, and clears the end. */
  private slide(address: number, step: number, bytes: number): void {
    const end = (address + bytes) / 4;
    this.space.floats.copyWithin(address / 4, (address + step) / 4, end).fill(0, end - step / 4, end);
  }

  /** Normalises frame 0 by the window power of the frames up to `last`, plus `damping` times that of the missing ones. */
  private gainUpTo(last: number, damping: number): Float64Array {
    const { settings } = this;
    const least = leastPower(settings);
    return new Float64Array(settings.size).map((_, t) => {
      const power = windowPower(settings, t, -Infinity, last) + damping * windowPower(settings, t, last + 1);
      return 1 / Math.max(least, power);
    });
  }
}
