// Least-squares synthesis and phase estimation on a bank (Nakamura and Kameoka, 2014, equations 3, 9, 14 and 15).
import type { Estimate, Problem } from '../estimate.js';
import { type Steps, between } from '../steps.js';
import { type Coefficients, countsOf, createRows, type Floats } from '../transform.js';
import type { Bank } from './bank.js';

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

  *project(): Steps {
    const { bank, cells, gain } = this;
    if (bank.prepare) yield* between(0, 0.1, bank.prepare());
    const gather = bank.sweep({ to: this.residual }, (piece) => {
      bank.read(piece, cells.re, piece.re);
      if (cells.im) bank.read(piece, cells.im, piece.im);
      else bank.zero(piece.im, piece.count + 3);
      for (const part of [piece.re, piece.im]) {
        bank.amplify(part, gain, piece.count);
        this.energy += piece.weight * bank.kernels.inner(part, part, piece.count);
      }
    });
    yield* between(0.1, 0.3, gather);
    yield* between(0.3, 1, bank.solve(this.residual, this.vector, EXACT));
  }

  /** Projects, and returns the share of the cells' energy that the projection misses. */
  *inconsistency(): Steps<number> {
    const { bank, cells, gain } = this;
    yield* this.project();
    let distance = 0;
    yield* bank.sweep({ from: this.vector }, (piece) => {
      const distanceTo = (rows: Float32Array[] | undefined, part: number) => {
        if (rows) bank.read(piece, rows, bank.given);
        bank.kernels.combine(part, 1, part, rows ? -gain : 0, bank.given, piece.count);
        return bank.kernels.inner(part, part, piece.count);
      };
      distance += piece.weight * (distanceTo(cells.re, piece.re) + distanceTo(cells.im, piece.im));
    });
    return distance / this.energy;
  }

  signal(): Steps<Floats> {
    return this.bank.unload(this.vector, 1 / this.gain);
  }

  release(): void {
    this.bank.release();
  }
}

/** Fills `cells` with the magnitudes `rows`, and phases integrated from their slopes. */
export type PhaseIntegrator = (rows: Float32Array[], cells: Coefficients, seed: number) => Steps;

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
    { magnitudes: { rows, length, peak }, start, gradientSeed }: Problem,
    private readonly momentum: number,
    integrate?: PhaseIntegrator,
  ) {
    const counts = gradientSeed === undefined ? undefined : countsOf(rows);
    const integrated = counts && { re: createRows(counts), im: createRows(counts), length };
    super(bank, integrated ?? start ?? { re: rows }, peak);
    this.rows = rows;
    this.fillStart = integrated && integrate?.(rows, integrated, gradientSeed ?? 0);
    this.before = momentum > 0 ? bank.reserveVector() : 0;
  }

  *prepare(): Steps {
    if (this.fillStart) yield* this.fillStart;
    this.measured = yield* this.inconsistency();
  }

  *measure(): Steps<number> {
    yield;
    return this.measured;
  }

  *improve(): Steps {
    const { bank, vector, residual, gain } = this;
    if (this.momentum > 0) yield* this.extrapolate(this.passes++ > 0 ? this.momentum : 0);
    yield* bank.clear(residual);
    let distance = 0;
    yield* bank.sweep({ from: vector, to: residual }, (piece) => {
      bank.read(piece, this.rows, bank.given);
      distance += piece.weight * bank.kernels.magnitudeResidual(piece.re, piece.im, bank.given, gain, piece.count);
    });
    // By Pythagoras, what the step does not remove is the distance from the new cells to their projection.
    const removed = yield* bank.solve(residual, vector, PASS_TOLERANCE);
    this.measured = Math.max(0, distance - removed) / this.energy;
  }

  private *extrapolate(momentum: number): Steps {
    const { bank, vector, before, residual } = this;
    yield* bank.combine(residual, [1, vector], [-1, before]);
    yield* bank.combine(before, [1, vector]);
    yield* bank.combine(vector, [1, vector], [momentum, residual]);
  }
}
