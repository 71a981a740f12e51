// The mel bands of the frames in a vocoder's window. They stand in for the magnitudes, which are then free to change.
import type { Kernels } from '../../generated/vocoder-kernels.js';
import type { Workspace } from '../../runtime/wasm.js';
import { type Grid, spectrumGap } from '../grid.js';
import type { MelSettings } from '../mel.js';
import type { VocoderSettings } from './settings.js';

/** How often magnitudes are pulled towards the bands: from a flat start, and then in each pass. */
const FIRST_UPDATES = 8;
const UPDATES = 2;
/** How far beyond its sum each cell moves, as a share of its step. Above 1 the passes diverge. */
const OVERSHOOT = 0.6;

export class MelWindow {
  private readonly gap: number;
  /** What the linear bands are multiplied by. */
  private readonly gain: number;
  /** The wanted bands of each frame, newest first. */
  private readonly wanted: number;
  private readonly floatCount: number;
  private readonly sums: number;
  private readonly spectrum: number;
  private readonly old: number;

  /** `scale` is what the core multiplies magnitudes by. */
  constructor(
    private readonly space: Workspace<Kernels>,
    private readonly grid: Grid,
    private readonly mel: MelSettings,
    settings: VocoderSettings & { scale: number },
  ) {
    this.gap = spectrumGap(settings);
    this.gain = settings.scale ** mel.power;
    this.floatCount = mel.bands * (settings.lookAhead + 1);
    this.wanted = space.reserve(4 * this.floatCount);
    this.sums = space.reserve(grid.rowBytes);
    this.spectrum = space.reserve(2 * this.gap);
    this.old = space.reserve(2 * this.gap);
    space.kernels.planMel(space.store(mel.table), mel.bands, mel.power, this.gap, space.reserve(2 * this.gap));
  }

  /** The value that stands for a band of this size, after the core's scale. */
  largest(magnitude: number): number {
    const { slope, offset, power } = this.mel;
    const linear = magnitude ** power / this.gain;
    return slope === 0 ? linear : (Math.log(linear) - offset) / slope;
  }

  /** Makes room for a new frame, which is silent. */
  slide(): void {
    const first = this.wanted / 4;
    const { bands } = this.mel;
    this.space.floats.copyWithin(first + bands, first, first + this.floatCount - bands).fill(0, first, first + bands);
  }

  /** Takes the next frame, and writes a first guess at its `spectrum` with these `phases`. Returns the bad values. */
  accept(input: number, phases: number, spectrum: number): number {
    const { kernels, floats } = this.space;
    const { bands, slope, offset } = this.mel;
    this.slide();
    const bad = kernels.acceptBands(input, bands, slope, offset, this.gain, this.wanted);
    floats.copyWithin(spectrum / 4, phases / 4, phases / 4 + this.gap / 2);
    kernels.fitBands(spectrum, this.wanted, FIRST_UPDATES, false);
    return bad;
  }

  /** Replaces a frame's cells by their local sums, rescaled towards its bands. */
  improve(table: number, age: number, row: number, levels: number): void {
    const { grid, spectrum } = this;
    const { kernels } = this.space;
    kernels.sumRow(table, row, levels, this.sums);
    grid.exportRow(spectrum, this.sums);
    grid.exportRow(this.old, row);
    kernels.extrapolate(spectrum, this.old, this.gap, OVERSHOOT);
    kernels.fitBands(spectrum, this.wanted + 4 * this.mel.bands * age, UPDATES, true);
    grid.importRow(spectrum, row, levels);
  }
}
