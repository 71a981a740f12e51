// A whole spectrogram in the kernels' grid.
import { Grid } from '../../lws/grid.js';
import type { Steps } from '../steps.js';
import type { Frames } from './frames.js';

/** The frames from `first` up to `end`. */
export type Span = readonly [first: number, end: number];

export class Cells {
  readonly grid: Grid;
  /** The frames that have all their neighbours and lie inside the signal, so that equation 3 holds for them. */
  readonly inner: Span;
  /** The address of the first row. */
  rows: number;
  meanMagnitude = 0;
  /** Each frame's summed magnitudes. */
  readonly weights: Float32Array;
  /** The cells' energy, which no pass changes. */
  energy = 0;
  private readonly levels: number;
  private readonly spectrum: number;
  private readonly zero: number;
  private signalAddress?: number;

  constructor(
    private readonly frames: Frames,
    order: number,
  ) {
    const { space, settings, count, length } = frames;
    this.grid = new Grid(space, settings, order);
    const first = Math.min(count, this.grid.reach);
    const inside = 1 + Math.floor((length + settings.lead - settings.size) / settings.hop);
    this.inner = [first, Math.max(first, Math.min(count - this.grid.reach, inside))];
    this.spectrum = frames.reserveSpectra(1);
    this.zero = frames.reserveSpectra(1);
    this.levels = space.reserve(count * this.grid.levelBytes);
    this.rows = this.reserveRows();
    this.weights = new Float32Array(count);
  }

  /** Where `project` leaves the cells' signal. */
  get signal(): number {
    return (this.signalAddress ??= this.frames.reserveSignal());
  }

  reserveRows(): number {
    return this.frames.space.reserve(this.frames.count * this.grid.rowBytes);
  }

  rowOf(frame: number, rows = this.rows): number {
    return rows + frame * this.grid.rowBytes;
  }

  levelsOf(frame: number): number {
    return this.levels + frame * this.grid.levelBytes;
  }

  /** Takes the spectrum of `frames` as the cells of a frame. */
  load(frame: number): void {
    const { kernels, spectrum, gap, settings, count, bins } = this.frames;
    const sum = (this.weights[frame] = this.grid.importRow(spectrum, this.rowOf(frame), this.levelsOf(frame)));
    this.meanMagnitude += sum / (count * bins);
    this.energy += kernels.distance(spectrum, this.zero, gap, settings.size);
  }

  /** The exact inconsistency (equation 4), over the energy. */
  *project(): Steps<number> {
    const { frames, spectrum } = this;
    const { kernels, gap, settings } = frames;
    let error = 0;
    yield* frames.clearSignal(this.signal);
    yield* frames.each((frame) => this.addToSignal(frame));
    frames.edges.settle(frames.padded(this.signal));
    yield* frames.each((frame) => {
      this.analyzeBeside(frame);
      error += kernels.distance(frames.spectrum, spectrum, gap, settings.size);
    });
    return error / this.energy;
  }

  /**
   * One exact Griffin-Lim update of the frames outside `inner`, written to the rows at `target`. The signal is cut off
   * or mirrored there, which no short sum describes.
   */
  updateEnds(target: number): void {
    const { frames, signal, spectrum, grid } = this;
    const { count, settings } = frames;
    const headEnd = Math.min(count, this.inner[0] + grid.reach);
    const tailStart = Math.max(headEnd, this.inner[1] - grid.reach);
    frames
      .padded(signal)
      .fill(0, 0, headEnd * settings.hop + settings.size)
      .fill(0, tailStart * settings.hop);
    this.eachOutside([headEnd, tailStart], (frame) => this.addToSignal(frame));
    frames.edges.settle(frames.padded(signal));
    this.eachOutside(this.inner, (frame) => {
      this.analyzeBeside(frame);
      frames.kernels.takePhases(spectrum, frames.spectrum, frames.gap);
      grid.importRow(spectrum, this.rowOf(frame, target), this.levelsOf(frame));
    });
  }

  eachOutside([first, end]: Span, visit: (frame: number) => void): void {
    for (let frame = 0; frame < first; frame++) visit(frame);
    for (let frame = end; frame < this.frames.count; frame++) visit(frame);
  }

  private addToSignal(frame: number): void {
    this.grid.exportRow(this.spectrum, this.rowOf(frame));
    this.frames.add(this.spectrum, this.signal, frame);
  }

  /** Puts a frame's cells in our spectrum, and the signal's own frame in that of `frames`. */
  private analyzeBeside(frame: number): void {
    this.grid.exportRow(this.spectrum, this.rowOf(frame));
    this.frames.analyze(this.signal, frame * this.frames.settings.hop);
  }
}
