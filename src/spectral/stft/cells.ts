// A whole spectrogram in the kernels' grid, with the weights of each of its frames.
import { leastPower, windowPower } from '../../engine/stft/framing.js';
import { Grid, type OwnWeight } from '../../engine/stft/grid.js';
import type { Steps } from '../estimate.js';
import type { Frames } from './frames.js';

/** Frames from `first` up to `end` that share a table of weights. */
export interface Stretch {
  first: number;
  end: number;
  table: number;
}

export class Cells {
  readonly grid: Grid;
  readonly stretches: Stretch[] = [];
  /** The address of the first row. */
  rows: number;
  meanMagnitude = 0;
  private readonly levels: number;
  /** The cells' signal, and a spectrum to compare in. */
  private scratch?: { signal: number; spectrum: number; zero: number };

  constructor(
    private readonly frames: Frames,
    order: number,
    own: OwnWeight,
  ) {
    this.grid = new Grid(frames.space, frames.settings, order);
    const { count, batch } = frames;
    const head = Math.min(count, this.grid.reach);
    const tail = Math.max(head, count - this.grid.reach);
    const steady = this.grid.steadyTable(own);
    for (let first = 0, end = 0; first < count; first = end) {
      const inner = first >= head && first < tail;
      end = inner ? Math.min(tail, first + batch) : first + 1;
      this.stretches.push({ first, end, table: inner ? steady : this.edgeTable(first, own) });
    }
    this.rows = this.reserveRows();
    this.levels = frames.space.reserve(count * this.grid.levelBytes);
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

  /** The exact inconsistency and the energy (equation 4), and the address of the signal. */
  *project(): Steps<{ error: number; energy: number; signal: number }> {
    const { frames } = this;
    const { kernels, gap, bins } = frames;
    const { signal, spectrum, zero } = (this.scratch ??= {
      signal: frames.reserveSignal(),
      spectrum: frames.reserveSpectra(1),
      zero: frames.reserveSpectra(1),
    });
    let [error, energy] = [0, 0];
    frames.padded(signal).fill(0);
    yield* frames.each((frame) => {
      this.grid.exportRow(spectrum, this.rowOf(frame));
      energy += kernels.distance(spectrum, zero, gap, bins);
      frames.add(spectrum, signal, frame);
    });
    frames.edges.settle(frames.padded(signal));
    yield* frames.each((frame) => {
      this.grid.exportRow(spectrum, this.rowOf(frame));
      frames.analyze(signal, frame * frames.settings.hop);
      error += kernels.distance(frames.spectrum, spectrum, gap, bins);
    });
    return { error, energy, signal };
  }

  /** Near an end the weights are normalised by the window power that is there, and keep zero padding at zero. */
  private edgeTable(frame: number, own: OwnWeight): number {
    const { settings, count, length } = this.frames;
    const { size, hop } = settings;
    const least = leastPower(settings);
    const gain = new Float64Array(size).map((_, t) => {
      const position = frame * hop + t;
      if (settings.padding === 'zeros' && (position < size / 2 || position >= size / 2 + length)) return 0;
      return 1 / Math.max(least, windowPower(settings, position, 0, count - 1));
    });
    const { reach } = this.grid;
    return this.grid.table(own, gain, Math.max(-reach, frame + 1 - count), Math.min(reach, frame));
  }
}
