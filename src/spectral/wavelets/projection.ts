// Least-squares synthesis and phase estimation on a bank (Nakamura and Kameoka, 2014, equations 3, 9, 14 and 15).
import type { Estimate, Problem, Steps } from '../estimate.js';
import type { Bank } from './bank.js';
import { type Work, asSteps, between } from './work.js';

/** About what single precision can hold. */
const EXACT = 5e-7;
/** A pass starts from the pass before, so it only needs its step to this accuracy. */
const PASS_TOLERANCE = 0.1;

/** Cells without `im` are real. */
interface Cells {
  re: Float32Array[];
  im?: Float32Array[];
}

/** A power of two that brings `peak` near 1, so that no square overflows or vanishes. */
export function gainFor(peak: number): number {
  return 2 ** Math.max(-126, Math.min(126, -Math.round(Math.log2(peak || 1))));
}

/** The signal nearest to some cells. The bank holds it times a gain. */
export class Projection {
  protected readonly gain: number;
  protected readonly vector: number;
  protected readonly residual: number;
  /** The weighted energy of the cells. */
  protected energy = 0;

  constructor(
    protected readonly bank: Bank,
    private readonly cells: Cells,
    peak: number,
  ) {
    this.gain = gainFor(peak);
    this.vector = bank.reserveVector();
    this.residual = bank.reserveVector();
  }

  *project(): Work {
    const { bank, cells, gain } = this;
    if (bank.prepare) yield* between(0, 0.1, bank.prepare());
    const gather = bank.sweep((piece) => {
      bank.read(piece, cells.re, bank.re);
      if (cells.im) bank.read(piece, cells.im, bank.im);
      else bank.clear(bank.im, piece.count + 3);
      for (const part of [bank.re, bank.im]) {
        bank.amplify(part, gain, piece.count);
        this.energy += piece.weight * bank.kernels.inner(part, part, piece.count);
      }
      bank.backward(piece, this.residual);
    });
    yield* between(0.1, 0.3, gather);
    yield* between(0.3, 1, bank.solve(this.residual, this.vector, EXACT));
  }

  /** Projects, and returns the share of the cells' energy that the projection misses. */
  *inconsistency(): Work<number> {
    const { bank, cells, gain } = this;
    yield* this.project();
    let distance = 0;
    yield* bank.sweep((piece) => {
      const distanceTo = (rows: Float32Array[] | undefined, part: number) => {
        if (rows) bank.read(piece, rows, bank.given);
        bank.kernels.combine(part, 1, part, rows ? -gain : 0, bank.given, piece.count);
        return bank.kernels.inner(part, part, piece.count);
      };
      bank.forward(piece, this.vector);
      distance += piece.weight * (distanceTo(cells.re, bank.re) + distanceTo(cells.im, bank.im));
    });
    return distance / this.energy;
  }

  signal(): Float32Array {
    const samples = this.bank.unload(this.vector);
    for (let i = 0; i < samples.length; i++) samples[i] /= this.gain;
    return samples;
  }
}

/**
 * Griffin-Lim that keeps signals and no cells. W is linear, so the momentum can be added to the signal. Each piece is
 * then analysed, given its magnitudes and sent back while it is still in the cache.
 */
export class BankGriffinLim extends Projection implements Estimate {
  private readonly rows: Float32Array[];
  private readonly fillStart?: Steps;
  private readonly before: number;
  private passes = 0;
  private measured = 0;

  constructor(
    bank: Bank,
    { magnitudes, start, fillStart, peak }: Problem,
    private readonly momentum: number,
  ) {
    super(bank, start ?? { re: magnitudes.rows }, peak);
    this.rows = magnitudes.rows;
    this.fillStart = fillStart;
    this.before = momentum > 0 ? bank.reserveVector() : 0;
  }

  *prepare(): Steps {
    if (this.fillStart) yield* this.fillStart;
    this.measured = yield* asSteps(this.inconsistency());
  }

  *measure(): Steps<number> {
    yield;
    return this.measured;
  }

  *improve(): Steps {
    const { bank, vector, residual } = this;
    if (this.momentum > 0) this.extrapolate(this.passes++ > 0 ? this.momentum : 0);
    bank.clear(residual);
    let distance = 0;
    yield* asSteps(
      bank.sweep((piece) => {
        bank.forward(piece, vector);
        bank.read(piece, this.rows, bank.given);
        distance += piece.weight * bank.kernels.magnitudeResidual(bank.re, bank.im, bank.given, this.gain, piece.count);
        bank.backward(piece, residual);
      }),
    );
    // By Pythagoras, what the step does not remove is the distance from the new cells to their projection.
    const removed = yield* asSteps(bank.solve(residual, vector, PASS_TOLERANCE));
    this.measured = Math.max(0, distance - removed) / this.energy;
  }

  private extrapolate(momentum: number): void {
    const { bank, vector, before, residual } = this;
    bank.kernels.combine(residual, 1, vector, -1, before, bank.size);
    bank.space.floats.copyWithin(before / 4, vector / 4, vector / 4 + bank.size);
    bank.kernels.combine(vector, 1, vector, momentum, residual, bank.size);
  }
}
