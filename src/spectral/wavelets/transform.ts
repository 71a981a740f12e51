// Turns a family of banks into a public transform.
import { checkInteger, checkKeys, checkNumber, checkSamples } from '../../runtime/check.js';
import { Job, type JobOptions } from '../../runtime/job.js';
import { type Internals, internals } from '../estimate.js';
import { checkCoefficients, checkFinite } from '../checks.js';
import { type Band, type Coefficients, type Transform, createRows } from '../transform.js';
import type { Bank } from './bank.js';
import { BankGriffinLim, Projection, gainFor } from './projection.js';
import { type Work, atOnce, between, inSlices } from './work.js';

/** What both wavelet transforms offer. */
export interface WaveletTransform extends Transform {
  /** `analyze` in slices, with progress and abort. Leave the samples unchanged until it settles. */
  analyzeAsync(samples: Float32Array, options?: JobOptions): Promise<Coefficients>;
  /** `synthesize` in slices, with progress and abort. Leave the coefficients unchanged until it settles. */
  synthesizeAsync(coefficients: Coefficients, options?: JobOptions): Promise<Float32Array>;
}

export interface BankFamily extends Pick<Internals, 'phase' | 'integratePhase'> {
  bands(length: number): Band[];
  bank(length: number): Bank;
  /** The longest signal whose vectors fit in the kernels' memory. */
  maxLength: number;
  /** The options that would give fewer cells. */
  advice: string;
}

/** 1 GiB of coefficients. */
const MAX_CELLS = 134_217_728;

export function checkSampleRate(sampleRate: unknown): number {
  return checkNumber('sampleRate', sampleRate, 1000, 768000);
}

function checkedBands(family: BankFamily, length: number): Band[] {
  if (checkInteger('length', length, 0) > family.maxLength) {
    throw new RangeError(`length must be at most ${family.maxLength} samples, not ${length}; split the signal`);
  }
  const bands = family.bands(length);
  const cells = bands.reduce((sum, { count }) => sum + count, 0);
  if (cells <= MAX_CELLS) return bands;
  throw new RangeError(
    `a length of ${length} samples needs ${cells} cells, and the limit is ${MAX_CELLS} (1 GiB); split the signal or ${family.advice}`,
  );
}

function* analysis(family: BankFamily, samples: Float32Array): Work<Coefficients> {
  const { length } = checkSamples('samples', samples);
  const counts = checkedBands(family, length).map(({ count }) => count);
  const gain = gainFor(checkFinite('samples', samples));
  const bank = family.bank(length);
  if (bank.prepare) yield* between(0, 0.2, bank.prepare());
  const vector = bank.load(samples, gain);
  const cells = { re: createRows(counts), im: createRows(counts), length };
  const sweep = bank.sweep((piece) => {
    bank.forward(piece, vector);
    for (const part of ['re', 'im'] as const) {
      bank.amplify(bank[part], 1 / gain, piece.count);
      cells[part][piece.band].set(bank.space.view(bank[part], piece.count), piece.first);
    }
  });
  yield* between(bank.prepare ? 0.2 : 0, 1, sweep);
  return cells;
}

function* synthesis(family: BankFamily, transform: Transform, coefficients: Coefficients): Work<Float32Array> {
  const peak = checkCoefficients('coefficients', coefficients, transform);
  const projection = new Projection(family.bank(coefficients.length), coefficients, peak);
  yield* projection.project();
  return projection.signal();
}

async function asJob<Result>(work: Work<Result>, options: JobOptions = {}): Promise<Result> {
  checkKeys('options', options, ['signal', 'onProgress']);
  return inSlices(work, new Job(options));
}

/** A transform with the members of `extras` too. */
export function createTransform<Extras>(family: BankFamily, extras: Extras): WaveletTransform & Extras {
  const transform: WaveletTransform & Extras = {
    ...extras,
    bands: (length) => checkedBands(family, length),
    analyze: (samples) => atOnce(analysis(family, samples)),
    synthesize: (coefficients) => atOnce(synthesis(family, transform, coefficients)),
    analyzeAsync: (samples, options) => asJob(analysis(family, samples), options),
    synthesizeAsync: (coefficients, options) => asJob(synthesis(family, transform, coefficients), options),
  };
  internals.set(transform, {
    griffinLim: (problem, momentum) => new BankGriffinLim(family.bank(problem.magnitudes.length), problem, momentum),
    phase: family.phase,
    integratePhase: family.integratePhase,
    inconsistency: (cells, peak) => atOnce(new Projection(family.bank(cells.length), cells, peak).inconsistency()),
  });
  return transform;
}
