// Turns a family of banks into a public transform.
import { checkInteger, checkNumber, checkSamples } from '../../runtime/check.js';
import type { JobOptions } from '../../runtime/job.js';
import { checkCoefficients, checkSignal } from '../checks.js';
import { internals } from '../estimate.js';
import { type Steps, atOnce, between, inSlices } from '../steps.js';
import { type Band, type Coefficients, type Transform, createRows, type Floats } from '../transform.js';
import type { Bank } from './bank.js';
import { BankGriffinLim, type PhaseIntegrator, Projection, gainFor } from './projection.js';

/** What both wavelet transforms offer. */
export interface WaveletTransform extends Transform {
  /** The cells of a signal. */
  analyze(samples: Float32Array): Coefficients<Floats>;
  /** The signal whose coefficients are nearest to these. It undoes `analyze`. */
  synthesize(coefficients: Coefficients): Floats;
  /** `analyze` in slices, with progress and abort. Leave the samples unchanged until it settles. */
  analyzeAsync(samples: Float32Array, options?: JobOptions): Promise<Coefficients<Floats>>;
  /** `synthesize` in slices, with progress and abort. Leave the coefficients unchanged until it settles. */
  synthesizeAsync(coefficients: Coefficients, options?: JobOptions): Promise<Floats>;
}

export interface BankFamily {
  bands(length: number): Band[];
  bank(length: number): Bank;
  /** A quicker way than solving with the bank. The cells have been checked. */
  synthesis?: (cells: Coefficients) => Steps<Floats>;
  integratePhase?: PhaseIntegrator;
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

function* analysis(family: BankFamily, samples: Float32Array): Steps<Coefficients<Floats>> {
  const { length } = checkSamples('samples', samples);
  const counts = checkedBands(family, length).map(({ count }) => count);
  const gain = gainFor(yield* checkSignal('samples', samples));
  const bank = family.bank(length);
  try {
    if (bank.prepare) yield* between(0, 0.2, bank.prepare());
    const from = yield* bank.load(samples, gain);
    const cells = { re: createRows(counts), im: createRows(counts), length };
    const sweep = bank.sweep({ from }, (piece) => {
      for (const part of ['re', 'im'] as const) {
        bank.amplify(piece[part], 1 / gain, piece.count);
        cells[part][piece.band].set(bank.space.view(piece[part], piece.count), piece.first);
      }
    });
    yield* between(bank.prepare ? 0.2 : 0, 1, sweep);
    return cells;
  } finally {
    bank.release();
  }
}

function* synthesis(family: BankFamily, transform: Transform, given: Coefficients): Steps<Floats> {
  const cells = yield* checkCoefficients('coefficients', given, transform);
  if (family.synthesis) return yield* family.synthesis(cells);
  const bank = family.bank(cells.length);
  try {
    const projection = new Projection(bank, cells, cells.peak);
    yield* projection.project();
    return yield* projection.signal();
  } finally {
    bank.release();
  }
}

/** A transform with the members of `extras` too. */
export function createTransform<Extras>(family: BankFamily, extras: Extras): WaveletTransform & Extras {
  const transform: WaveletTransform & Extras = {
    ...extras,
    bands: (length) => checkedBands(family, length),
    analyze: (samples) => atOnce(analysis(family, samples)),
    synthesize: (coefficients) => atOnce(synthesis(family, transform, coefficients)),
    analyzeAsync: (samples, options) => inSlices(analysis(family, samples), options),
    synthesizeAsync: (coefficients, options) => inSlices(synthesis(family, transform, coefficients), options),
  };
  internals.set(transform, {
    griffinLim: (problem, momentum) =>
      new BankGriffinLim(family.bank(problem.magnitudes.length), problem, momentum, family.integratePhase),
    gradient: family.integratePhase !== undefined,
    analysis: (samples) => analysis(family, samples),
    synthesis: (coefficients) => synthesis(family, transform, coefficients),
    inconsistency(cells, peak) {
      const projection = new Projection(family.bank(cells.length), cells, peak);
      const ratio = atOnce(projection.inconsistency());
      projection.release();
      return ratio;
    },
  });
  return transform;
}
