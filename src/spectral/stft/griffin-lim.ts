import type { Estimate, Problem, Steps } from '../estimate.js';
import { type Frames, scaleFor } from './frames.js';

/**
 * Griffin-Lim inside WebAssembly memory. Each frame is analysed, measured, given its new phases and added to the next
 * signal while it is in the cache, so `measure` does the work of the pass and `improve` only accepts it.
 */
export class StftGriffinLim implements Estimate {
  private readonly scale: number;
  private readonly cells: number;
  /** The last projections, for momentum. */
  private readonly before: number;
  /** The first cells, for a limited range. */
  private readonly centres: number;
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
    this.scale = scaleFor(problem.peak);
    this.cells = frames.reserveSpectra(frames.count);
    this.before = frames.reserveSpectra(momentum > 0 ? frames.count : 0);
    this.centres = frames.reserveSpectra(range === undefined ? 0 : frames.count);
    this.current = frames.reserveSignal();
    this.next = frames.reserveSignal();
  }

  *prepare(): Steps {
    const { frames } = this;
    const { kernels, spectrum, gap } = frames;
    const { magnitudes, start } = this.problem;
    const keep = (at: number) => frames.space.floats.copyWithin(at / 4, spectrum / 4, spectrum / 4 + gap / 2);
    yield* frames.read(start?.re ?? magnitudes.rows, start?.im, this.scale, (frame) => {
      const cells = this.cells + 2 * gap * frame;
      // The cells are still zero here.
      this.energy += kernels.distance(spectrum, cells, gap, frames.bins);
      keep(cells);
      if (this.range !== undefined) keep(this.centres + 2 * gap * frame);
      frames.add(spectrum, this.current, frame);
    });
    frames.edges.settle(frames.padded(this.current));
  }

  *measure(): Steps<number> {
    const { frames, range } = this;
    const { kernels, spectrum, gap } = frames;
    const momentum = this.passes > 0 ? this.momentum : 0;
    const [cos, sin] = [Math.cos(range ?? 0), Math.sin(range ?? 0)];
    let error = 0;
    frames.padded(this.next).fill(0);
    yield* frames.each((frame) => {
      const at = 2 * gap * frame;
      frames.analyze(this.current, frame * frames.settings.hop);
      error += kernels.distance(spectrum, this.cells + at, gap, frames.bins);
      if (this.momentum > 0) kernels.extrapolate(spectrum, this.before + at, gap, momentum);
      if (range !== undefined) kernels.constrain(spectrum, this.centres + at, gap, cos, sin);
      kernels.takePhases(this.cells + at, spectrum, gap);
      frames.add(this.cells + at, this.next, frame);
    });
    return error / this.energy;
  }

  *improve(): Steps {
    this.frames.edges.settle(this.frames.padded(this.next));
    [this.current, this.next] = [this.next, this.current];
    this.passes++;
    yield;
  }

  signal(): Float32Array {
    return this.frames.close(this.frames.estimated(this.current, this.scale));
  }
}
