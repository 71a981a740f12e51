// The fast constant-Q transform of Nakamura and Kameoka (2014), equations 17 to 24. A vector is the spectrum of the
// padded signal's analytic form: the real parts of its bins, and then the imaginary parts.
import { type Steps, VALUES_A_STEP, inRuns } from '../../steps.js';
import { Bank, type Flow, type Piece, wholeVectors } from '../bank.js';
import { LongFft } from './long-fft.js';
import type { Row, Scale } from './scale.js';
import type { Floats } from '../../transform.js';

/** Equation 21: bin k goes to slot k modulo `count`. Visits short unbroken runs of bins, with offsets in bytes. */
function* fold(
  from: number,
  to: number,
  count: number,
  visit: (bin: number, slot: number, run: number) => void,
): Steps {
  for (let bin = from; bin < to;) {
    const slot = bin % count;
    const run = Math.min(count - slot, to - bin, VALUES_A_STEP);
    visit(4 * bin, 4 * slot, run);
    bin += run;
    if (run === VALUES_A_STEP) yield;
  }
}

export class CwtBank extends Bank {
  private readonly period: number;
  private readonly rows: Row[];
  /** The floats in each half of a vector. */
  private readonly bins: number;
  /** For each band, the address at which its response would hold bin 0. */
  private readonly responses: number[] = [];
  private readonly fft: LongFft;
  /** 1 / Σ response²: WᴴW is diagonal in frequency (equation 7). */
  private readonly inverse: number;
  /** Room for a vector, or for the real and then the imaginary parts of a whole period. */
  private readonly spare: number;

  constructor(
    module: WebAssembly.Module,
    private readonly scale: Scale,
    private readonly length: number,
  ) {
    const period = scale.periodOf(length);
    const rows = scale.rows(period);
    const bins = wholeVectors(period / 2 + 1);
    const longest = Math.max(...rows.map(({ count }) => count));
    super(module, 2 * bins, longest);
    [this.period, this.rows, this.bins] = [period, rows, bins];
    this.fft = new LongFft(this.space, Math.max(period, longest));
    this.inverse = this.space.reserve(4 * bins);
    this.spare = this.space.reserve(8 * period);
  }

  override *prepare(): Steps {
    const { space, kernels, rows } = this;
    // Growing the memory is slow, so all the responses share one reservation.
    let address = space.reserve(4 * rows.reduce((sum, { from, to }) => sum + to - from, 0));
    for (const [band, row] of rows.entries()) {
      const origin = address - 4 * row.from;
      this.responses.push(origin);
      yield* inRuns(row.to - row.from, (start, end) => {
        const [from, to] = [row.from + start, row.from + end];
        const [first, last] = [Math.max(row.first, from), Math.min(row.last, to - 1)];
        this.scale.respond(band, { ...row, first, last }, space.view(origin + 4 * first, last - first + 1));
        kernels.addSquare(this.inverse + 4 * from, origin + 4 * from, to - from);
      });
      address = origin + 4 * row.to;
      yield band / rows.length;
    }
    yield* inRuns(this.period / 2 + 1, (first, end) => {
      const inverse = space.view(this.inverse, end);
      for (let bin = first; bin < end; bin++) inverse[bin] = 1 / inverse[bin];
    });
  }

  *sweep({ from, to }: Flow, visit: (piece: Piece) => void): Steps {
    const { re, im } = this;
    const total = this.rows.reduce((sum, { count }) => sum + count, 0);
    let [done, paused] = [0, 0];
    for (const [band, { count }] of this.rows.entries()) {
      if (from !== undefined) yield* this.forward(band, from);
      yield* inRuns(count, (first, end) => {
        // A cell counts for the time that it spans, so a band weighs the same however densely it is sampled.
        visit({ band, first, count: end - first, weight: 1 / count, re: re + 4 * first, im: im + 4 * first });
      });
      if (to !== undefined) yield* this.backward(band, to);
      done += count;
      if (done - paused >= VALUES_A_STEP) yield (paused = done) / total;
    }
  }

  *solve(residual: number, vector: number): Steps<number> {
    const { kernels, spare, bins } = this;
    this.makeEndsReal(residual);
    yield* inRuns(bins, (first, end) => {
      const [to, from] = [spare + 4 * first, residual + 4 * first];
      kernels.takeBand(to, to + 4 * bins, this.inverse + 4 * first, from, from + 4 * bins, end - first);
    });
    yield* this.combine(vector, [1, vector], [1, spare]);
    const removed = yield* this.inner(spare, residual);
    yield 1;
    return removed;
  }

  *load(samples: Float32Array, gain: number): Steps<number> {
    const { spare, period, bins } = this;
    const vector = this.reserveVector();
    yield* this.clear(spare, 2 * period);
    yield* this.copyIn(samples, gain, spare + 4 * this.scale.margin);
    yield* this.fft.transform(spare, spare + 4 * period, period);
    for (const part of [0, 1]) {
      const to = vector + 4 * bins * part;
      yield* this.combine(to, [2 / period, spare + 4 * period * part], undefined, bins);
      this.zero(to + 4 * (period / 2 + 1), bins - period / 2 - 1);
    }
    // The analytic form doubles every bin but the two that have no mirror image.
    for (const bin of [0, period / 2]) this.space.floats[vector / 4 + bin] /= 2;
    this.makeEndsReal(vector);
    return vector;
  }

  /** The signal is the real part of its analytic form. */
  *unload(vector: number, gain: number): Steps<Floats> {
    const { spare, period, bins } = this;
    yield* this.clear(spare, 2 * period);
    for (const part of [0, 1])
      yield* this.combine(spare + 4 * period * part, [1, vector + 4 * bins * part], undefined, bins);
    yield* this.fft.transform(spare + 4 * period, spare, period);
    return yield* this.copyOut(spare + 4 * this.scale.margin, this.length, gain);
  }

  private *forward(band: number, vector: number): Steps {
    const { kernels, re, im } = this;
    const { from, to, count } = this.rows[band];
    yield* fold(from, to, count, (bin, slot, run) => {
      const bins = vector + bin;
      kernels.takeBand(re + slot, im + slot, this.responses[band] + bin, bins, bins + 4 * this.bins, run);
    });
    yield* fold(to, from + count, count, (_, slot, run) => {
      this.zero(re + slot, run);
      this.zero(im + slot, run);
    });
    yield* this.fft.transform(im, re, count);
  }

  private *backward(band: number, vector: number): Steps {
    const { kernels, re, im } = this;
    const { from, to, count } = this.rows[band];
    yield* this.fft.transform(re, im, count);
    yield* fold(from, to, count, (bin, slot, run) => {
      const bins = vector + bin;
      kernels.addBand(bins, bins + 4 * this.bins, 1 / count, this.responses[band] + bin, re + slot, im + slot, run);
    });
  }

  /** The end bins of a real signal are real. */
  private makeEndsReal(vector: number): void {
    for (const bin of [0, this.period / 2]) this.space.floats[vector / 4 + this.bins + bin] = 0;
  }
}
