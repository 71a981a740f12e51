// A whole spectrogram in the kernels' grid.
import { Grid } from '../../lws/grid.js';
import type { Steps } from '../estimate.js';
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
    const inside = 1 + Math.floor((length - settings.size / 2) / settings.hop);
    this.inner = [first, Math.max(first, Math.min(count - this.grid.reach, inside))];
    this.spectrum = frames.reserveSpectra(1);
    this.zero = frames.reserveSpectra(1);
    this.levels = space.reserve(count * this.grid.levelBytes);
    this.rows = this.reserveRows();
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

  load(re: Float32Array[], im: Float32Array[] | undefined, scale: number): Steps {
    const { frames } = this;
    return frames.read(re, im, scale, (frame) => {
      const sum = this.grid.importRow(frames.spectrum, this.rowOf(frame), this.levelsOf(frame));
      this.meanMagnitude += sum / (frames.count * frames.bins);
    });
  }

  /** The exact inconsistency (equation 4) and the energy. */
  *project(): Steps<{ error: number; energy: number }> {
    const { frames, signal, spectrum } = this;
    const { kernels, gap, bins } = frames;
    let [error, energy] = [0, 0];
    frames.padded(signal).fill(0);
    yield* frames.each((frame) => {
      this.addToSignal(frame);
      energy += kernels.distance(spectrum, this.zero, gap, bins);
    });
    frames.edges.settle(frames.padded(signal));
    yield* frames.each((frame) => {
      this.analyzeBeside(frame);
      error += kernels.distance(frames.spectrum, spectrum, gap, bins);
    });
    return { error, energy };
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
