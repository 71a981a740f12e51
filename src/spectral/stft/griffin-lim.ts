import type { Estimate, Problem } from '../estimate.js';
import type { Steps } from '../steps.js';
import { type Frames, scaleFor } from './frames.js';
import { readStart } from './gradient.js';
import type { Floats } from '../transform.js';

/** How often a frame's magnitudes are pulled towards its mel bands in each pass. */
const MEL_UPDATES = 2;

/**
 * Griffin-Lim inside WebAssembly memory. Each frame is analysed, measured, given its new phases and added to the next
 * signal while it is in the cache, so `measure` does the work of the pass and `improve` only accepts it.
 *
 * With mel bands, a frame keeps the magnitudes of its projection too, rescaled towards the bands. So the bins inside a
 * band are free to become those of a real signal.
 */
export class StftGriffinLim implements Estimate {
  private readonly scale: number;
  private readonly cells: number;
  /** The last projections, for momentum. */
  private readonly before: number;
  /** The first cells, for a limited range. */
  private readonly centres: number;
  private readonly zero: number;
  /** The address of a frame's wanted mel bands. */
  private bandsAt?: (frame: number) => number;
  private current: number;
  private next: number;
  private energy = 0;
  private passes = 0;

  constructor(
    private readonly frames: Frames,
    private readonly problem: Problem,
    private readonly momentum: number,
    private readonly range?: number,
  ) {
    this.scale = scaleFor(problem.magnitudes.peak);
    this.cells = frames.reserveSpectra(frames.count);
    this.before = frames.reserveSpectra(momentum > 0 ? frames.count : 0);
    this.centres = frames.reserveSpectra(range === undefined ? 0 : frames.count);
    this.zero = frames.reserveSpectra(1);
    this.current = frames.reserveSignal();
    this.next = frames.reserveSignal();
  }

  *prepare(): Steps {
    const { frames } = this;
    const { spectrum, gap } = frames;
    const { bands } = this.problem;
    if (bands) this.bandsAt = yield* frames.store(bands.rows, this.scale ** (frames.stage.mel?.power ?? 1));
    yield* readStart(frames, this.problem, this.scale, (frame) => {
      const cells = this.cells + 2 * gap * frame;
      this.energy += this.energyOf(spectrum);
      this.keepAt(cells);
      if (this.range !== undefined) this.keepAt(this.centres + 2 * gap * frame);
      frames.add(spectrum, this.current, frame);
    });
    frames.edges.settle(frames.padded(this.current));
  }

  *measure(): Steps<number> {
    const { frames, range, bandsAt, energy } = this;
    const { kernels, spectrum, gap } = frames;
    const momentum = this.passes > 0 ? this.momentum : 0;
    const [cos, sin] = [Math.cos(range ?? 0), Math.sin(range ?? 0)];
    let error = 0;
    if (bandsAt) this.energy = 0;
    yield* frames.clearSignal(this.next);
    yield* frames.each((frame) => {
      const at = 2 * gap * frame;
      frames.analyze(this.current, frame * frames.settings.hop);
      error += kernels.distance(spectrum, this.cells + at, gap, frames.settings.size);
      if (this.momentum > 0) kernels.extrapolate(spectrum, this.before + at, gap, momentum);
      if (range !== undefined) kernels.constrain(spectrum, this.centres + at, gap, cos, sin);
      if (bandsAt) {
        kernels.fitBands(spectrum, bandsAt(frame), MEL_UPDATES, true);
        this.energy += this.energyOf(spectrum);
        this.keepAt(this.cells + at);
      } else kernels.takePhases(this.cells + at, spectrum, gap);
      frames.add(this.cells + at, this.next, frame);
    });
    return error / energy;
  }

  *improve(): Steps {
    this.frames.edges.settle(this.frames.padded(this.next));
    [this.current, this.next] = [this.next, this.current];
    this.passes++;
    yield;
  }

  signal(): Steps<Floats> {
    return this.frames.estimated(this.current, this.scale);
  }

  release(): void {
    this.frames.release();
  }

  private energyOf(spectrum: number): number {
    const { kernels, gap, settings } = this.frames;
    return kernels.distance(spectrum, this.zero, gap, settings.size);
  }

  /** Copies the spectrum of `frames`. */
  private keepAt(address: number): void {
    const { space, spectrum, gap } = this.frames;
    space.floats.copyWithin(address / 4, spectrum / 4, spectrum / 4 + gap / 2);
  }
}
