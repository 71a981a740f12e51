// Local weighted sums: Le Roux, Kameoka, Ono and Sagayama (2010), section 3.2.
import { thresholdAt } from '../../engine/stft/threshold.js';
import type { Estimate, LwsSettings, Problem, Steps } from '../estimate.js';
import type { Coefficients } from '../transform.js';
import { Cells } from './cells.js';
import { type Frames, finish, scaleFor } from './frames.js';

/** The vectors to visit between two chances to pause. Early passes visit so few that they need no pause within. */
const UNITS_A_STEP = 2 ** 14;

export class Lws implements Estimate {
  /** The vectors of two cells that have been summed so far. */
  visited = 0;
  private readonly cells: Cells;
  private readonly scale: number;
  /** Where a pass writes. Stepwise it is a second grid, which can swap with the first because the threshold only falls. */
  private target: number;
  private projection = 0;
  private passes = 0;

  constructor(
    private readonly frames: Frames,
    private readonly problem: Problem,
    private readonly settings: LwsSettings,
  ) {
    this.scale = scaleFor(problem.peak);
    this.cells = new Cells(frames, settings.order, settings.update);
    this.target = settings.scheme === 'stepwise' ? this.cells.reserveRows() : this.cells.rows;
  }

  *prepare(): Steps {
    const { cells, frames, target } = this;
    const { magnitudes, start } = this.problem;
    yield* cells.load(start?.re ?? magnitudes.rows, start?.im, this.scale);
    if (target !== cells.rows)
      frames.space.floats.copyWithin(target / 4, cells.rows / 4, cells.rowOf(frames.count) / 4);
  }

  *measure(): Steps<number> {
    const { error, energy, signal } = yield* this.cells.project();
    this.projection = signal;
    return error / energy;
  }

  *improve(): Steps {
    const { cells } = this;
    const threshold = cells.meanMagnitude * thresholdAt(this.settings.threshold, this.passes++);
    let pauseAt = this.visited + UNITS_A_STEP;
    for (const { first, end, table } of cells.stretches) {
      const [from, to] = [cells.rowOf(first), cells.rowOf(first, this.target)];
      this.visited += this.frames.kernels.sweep(
        table,
        from,
        to,
        cells.levelsOf(first),
        end - first,
        threshold,
        this.settings.relaxation,
      );
      if (this.visited < pauseAt) continue;
      pauseAt = this.visited + UNITS_A_STEP;
      yield;
    }
    [cells.rows, this.target] = [this.target, cells.rows];
  }

  signal(): Float32Array {
    return this.frames.estimated(this.projection, this.scale);
  }
}

/** Equation 4 over the energy of the cells, or equation 5 if there is an order. */
export function stftInconsistency(frames: Frames, { re, im }: Coefficients, peak: number, order?: number): number {
  const cells = new Cells(frames, order ?? 0, 'residual');
  finish(cells.load(re, im, scaleFor(peak)));
  const { error, energy } = finish(cells.project());
  if (order === undefined) return error / energy;
  let truncated = 0;
  for (const { first, end, table } of cells.stretches) {
    for (let frame = first; frame < end; frame++) {
      truncated += frames.kernels.energyOfSums(table, cells.rowOf(frame), cells.levelsOf(frame));
    }
  }
  return truncated / energy;
}
