// The fast constant-Q transform of Nakamura and Kameoka (2014), equations 17 to 24. A vector is the spectrum of the
// padded signal's analytic form: the real parts of its bins, and then the imaginary parts.
import { Bank, type Piece, wholeVectors } from '../bank.js';
import type { Work } from '../work.js';
import type { Row, Scale } from './scale.js';

/** The cells to work through between two chances to pause. */
const SLICE = 32768;

/** Equation 21: bin k goes to slot k modulo `count`. Visits each unbroken run of bins, with offsets in bytes. */
function fold(from: number, to: number, count: number, visit: (bin: number, slot: number, run: number) => void): void {
  for (let bin = from; bin < to;) {
    const slot = bin % count;
    const run = Math.min(count - slot, to - bin);
    visit(4 * bin, 4 * slot, run);
    bin += run;
  }
}

export class CwtBank extends Bank {
  private readonly period: number;
  private readonly rows: Row[];
  /** The floats in each half of a vector. */
  private readonly bins: number;
  /** For each band, the address at which its response would hold bin 0. */
  private readonly responses: number[] = [];
  private readonly plans = new Map<number, number>();
  private readonly realPlan: number;
  /** 1 / Σ response²: WᴴW is diagonal in frequency (equation 7). */
  private readonly inverse: number;
  private readonly spare: number;

  constructor(
    module: WebAssembly.Module,
    private readonly scale: Scale,
    private readonly length: number,
  ) {
    const period = scale.periodOf(length);
    const rows = scale.rows(period);
    const bins = wholeVectors(period / 2 + 1);
    super(module, 2 * bins, Math.max(...rows.map(({ count }) => count)));
    [this.period, this.rows, this.bins] = [period, rows, bins];
    this.realPlan = this.space.reserve(this.kernels.realFftPlanBytes(period));
    this.inverse = this.space.reserve(4 * bins);
    this.spare = this.reserveVector();
  }

  override *prepare(): Work {
    const { space, kernels, rows } = this;
    // Growing the memory is slow, so all the responses share one reservation.
    let address = space.reserve(4 * rows.reduce((sum, { from, to }) => sum + to - from, 0));
    kernels.planRealFft(this.realPlan, this.period);
    for (const [band, row] of rows.entries()) {
      const origin = address - 4 * row.from;
      this.responses.push(origin);
      this.scale.respond(band, row, space.view(origin + 4 * row.first, row.last - row.first + 1));
      kernels.addSquare(this.inverse + 4 * row.from, address, row.to - row.from);
      address = origin + 4 * row.to;
      yield band / rows.length;
    }
    const inverse = space.view(this.inverse, this.period / 2 + 1);
    for (let bin = 0; bin < inverse.length; bin++) inverse[bin] = 1 / inverse[bin];
  }

  *sweep(visit: (piece: Piece) => void): Work {
    const total = this.rows.reduce((sum, { count }) => sum + count, 0);
    let [done, paused] = [0, 0];
    for (const [band, { count }] of this.rows.entries()) {
      // A cell counts for the time that it spans, so a band weighs the same however densely it is sampled.
      visit({ band, first: 0, count, weight: 1 / count });
      done += count;
      if (done - paused >= SLICE) yield (paused = done) / total;
    }
  }

  forward({ band, count }: Piece, vector: number): void {
    const { kernels, re, im } = this;
    const { from, to } = this.rows[band];
    fold(from, to, count, (bin, slot, run) => {
      const bins = vector + bin;
      kernels.takeBand(re + slot, im + slot, this.responses[band] + bin, bins, bins + 4 * this.bins, run);
    });
    fold(to, from + count, count, (_, slot, run) => {
      this.clear(re + slot, run);
      this.clear(im + slot, run);
    });
    kernels.fft(this.planOf(count), im, re, im, re);
  }

  backward({ band, count, weight }: Piece, vector: number): void {
    const { kernels, re, im } = this;
    const { from, to } = this.rows[band];
    kernels.fft(this.planOf(count), re, im, re, im);
    fold(from, to, count, (bin, slot, run) => {
      const bins = vector + bin;
      kernels.addBand(bins, bins + 4 * this.bins, weight, this.responses[band] + bin, re + slot, im + slot, run);
    });
  }

  *solve(residual: number, vector: number): Work<number> {
    const { kernels, spare, bins } = this;
    // The end bins of a real signal are real.
    for (const bin of [0, this.period / 2]) this.space.floats[residual / 4 + bins + bin] = 0;
    kernels.takeBand(spare, spare + 4 * bins, this.inverse, residual, residual + 4 * bins, bins);
    kernels.combine(vector, 1, vector, 1, spare, this.size);
    const removed = kernels.inner(spare, residual, this.size);
    yield 1;
    return removed;
  }

  load(samples: Float32Array, gain: number): number {
    const vector = this.reserveVector();
    this.space.floats.set(samples, this.spare / 4 + this.scale.margin);
    this.amplify(this.spare, gain);
    this.kernels.realFft(this.realPlan, this.spare, vector, vector + 4 * this.bins);
    this.amplify(vector, 2 / this.period);
    this.scaleEnds(vector, 0.5);
    return vector;
  }

  unload(vector: number): Float32Array {
    const { kernels, spare } = this;
    kernels.combine(spare, 0.5, vector, 0, vector, this.size);
    this.scaleEnds(spare, 2);
    kernels.inverseRealFft(this.realPlan, spare, spare + 4 * this.bins, spare);
    return this.space.view(spare + 4 * this.scale.margin, this.length).slice();
  }

  /** The analytic form doubles every bin but the two that have no mirror image. */
  private scaleEnds(vector: number, gain: number): void {
    for (const bin of [0, this.period / 2]) this.space.floats[vector / 4 + bin] *= gain;
  }

  private planOf(count: number): number {
    const known = this.plans.get(count);
    if (known !== undefined) return known;
    const plan = this.space.reserve(this.kernels.fftPlanBytes(count));
    this.kernels.planFft(plan, count);
    this.plans.set(count, plan);
    return plan;
  }
}
