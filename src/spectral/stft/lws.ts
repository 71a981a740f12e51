// Local weighted sums: Le Roux, Kameoka, Ono and Sagayama (2010), section 3.2.
import { thresholdAt } from '../../lws/threshold.js';
import type { Estimate, LwsSettings, Problem } from '../estimate.js';
import { type Steps, inRuns } from '../steps.js';
import { Cells } from './cells.js';
import { type Frames, scaleFor } from './frames.js';
import { readStart } from './gradient.js';
import type { Floats } from '../transform.js';

/** The vectors to visit between two chances to pause. Early passes visit so few that they need no pause within. */
const UNITS_A_STEP = 2 ** 14;
/** The frames from which the inconsistency is guessed. */
const SAMPLED_FRAMES = 96;

export class Lws implements Estimate {
  private readonly cells: Cells;
  private readonly table: number;
  private readonly scale: number;
  /** Where a pass writes. Stepwise it is a second grid, which can swap with the first because the threshold only falls. */
  private target: number;
  /** The largest magnitude in the frames at the two ends. */
  private endPeak = 0;
  private passes = 0;
  private residualTable?: number;

  constructor(
    private readonly frames: Frames,
    private readonly problem: Problem,
    private readonly settings: LwsSettings,
  ) {
    this.scale = scaleFor(problem.magnitudes.peak);
    this.cells = new Cells(frames, settings.order);
    this.table = this.cells.grid.steadyTable(settings.update);
    this.target = settings.scheme === 'stepwise' ? this.cells.reserveRows() : this.cells.rows;
  }

  *prepare(): Steps {
    const { cells, frames, target } = this;
    const { magnitudes } = this.problem;
    yield* readStart(frames, this.problem, this.scale, (frame) => cells.load(frame));
    yield* inRuns(target === cells.rows ? 0 : (frames.count * cells.grid.rowBytes) / 4, (first, end) => {
      frames.space.floats.copyWithin(target / 4 + first, cells.rows / 4 + first, cells.rows / 4 + end);
    });
    cells.eachOutside(cells.inner, (frame) => {
      this.endPeak = magnitudes.rows.reduce((peak, row) => Math.max(peak, this.scale * row[frame]), this.endPeak);
    });
  }

  measure(): Steps<number> {
    return this.cells.project();
  }

  /** The truncated measure (equation 5) of a few frames, which are picked in proportion to their magnitudes. */
  *sample(): Steps<number> {
    const { cells, frames } = this;
    const table = (this.residualTable ??= cells.grid.steadyTable('residual'));
    const stride = (cells.meanMagnitude * frames.count * frames.bins) / SAMPLED_FRAMES;
    let [error, untilNext] = [0, stride / 2];
    for (let frame = cells.inner[0]; frame < cells.inner[1]; frame++) {
      const weight = Math.min(stride, cells.weights[frame]);
      if ((untilNext -= weight) >= 0) continue;
      untilNext += stride;
      error += (stride / weight) * frames.kernels.energyOfSums(table, cells.rowOf(frame), cells.levelsOf(frame));
      yield;
    }
    return error / cells.energy;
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

  signal(): Steps<Floats> {
    return this.frames.estimated(this.cells.signal, this.scale);
  }

  release(): void {
    this.frames.release();
  }
}
