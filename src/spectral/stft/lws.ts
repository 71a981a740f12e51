// Local weighted sums: Le Roux, Kameoka, Ono and Sagayama (2010), section 3.2.
import { thresholdAt } from '../../lws/threshold.js';
import type { Estimate, LwsSettings, Problem, Steps } from '../estimate.js';
import { Cells } from './cells.js';
import { type Frames, scaleFor } from './frames.js';

/** The vectors to visit between two chances to pause. Early passes visit so few that they need no pause within. */
const UNITS_A_STEP = 2 ** 14;

export class Lws implements Estimate {
  private readonly cells: Cells;
  private readonly table: number;
  private readonly scale: number;
  /** Where a pass writes. Stepwise it is a second grid, which can swap with the first because the threshold only falls. */
  private target: number;
  /** The largest magnitude in the frames at the two ends. */
  private endPeak = 0;
  private passes = 0;

  constructor(
    private readonly frames: Frames,
    private readonly problem: Problem,
    private readonly settings: LwsSettings,
  ) {
    this.scale = scaleFor(problem.peak);
    this.cells = new Cells(frames, settings.order);
    this.table = this.cells.grid.steadyTable(settings.update);
    this.target = settings.scheme === 'stepwise' ? this.cells.reserveRows() : this.cells.rows;
  }

  *prepare(): Steps {
    const { cells, frames, target } = this;
    const { magnitudes, start } = this.problem;
    yield* cells.load(start?.re ?? magnitudes.rows, start?.im, this.scale);
    if (target !== cells.rows)
      frames.space.floats.copyWithin(target / 4, cells.rows / 4, cells.rowOf(frames.count) / 4);
    cells.eachOutside(cells.inner, (frame) => {
      this.endPeak = magnitudes.rows.reduce((peak, row) => Math.max(peak, this.scale * row[frame]), this.endPeak);
    });
  }

  *measure(): Steps<number> {
    const { error, energy } = yield* this.cells.project();
    return error / energy;
  }

  *improve(): Steps {
    const { cells, table } = this;
    const { kernels, batch } = this.frames;
    const { relaxation } = this.settings;
    const threshold = cells.meanMagnitude * thresholdAt(this.settings.threshold, this.passes++);
    if (this.endPeak > threshold) cells.updateEnds(this.target);
    for (let first = cells.inner[0], visited = 0; first < cells.inner[1]; first += batch) {
      const [from, to] = [cells.rowOf(first), cells.rowOf(first, this.target)];
      const count = Math.min(batch, cells.inner[1] - first);
      visited += kernels.sweep(table, from, to, cells.levelsOf(first), count, threshold, relaxation);
      if (visited < UNITS_A_STEP) continue;
      visited = 0;
      yield;
    }
    [cells.rows, this.target] = [this.target, cells.rows];
  }

  signal(): Float32Array {
    return this.frames.close(this.frames.estimated(this.cells.signal, this.scale));
  }
}
