// Splits a sound into components (Holighaus and others, 2023, section V-A).
import { checkInteger, checkKeys, checkNumber } from '../../runtime/check.js';
import type { JobOptions } from '../../runtime/job.js';
import { lazyModule } from '../../runtime/wasm.js';
import { wasmText } from '../../generated/nmf-kernels.js';
import { type Steps, between, inSlices } from '../steps.js';
import { checkCells, checkObject, checkRows } from '../checks.js';
import { type Coefficients, countsOf, createRows, type Floats } from '../transform.js';
import { Factors } from './factors.js';
import { checkMatrix } from './matrix.js';

/** The options of `nmf`. */
export interface NmfOptions extends JobOptions {
  /** How many to find, from 1 to 64. Default 10. */
  components?: number;
  /** λ, the weight of changes in an activation from one column to the next: from 0 to 10000. Default 25. */
  smoothing?: number;
  /** From 0 to 10⁶. Default 200. */
  iterations?: number;
  /** Chooses the random start, from 0 to 2³² − 1. Default 0. */
  seed?: number;
}

/** The power of a sound as a sum of components, each a fixed spectrum whose level changes. */
export interface Factorization {
  /** `spectra[component][band]`: its mean power. */
  spectra: Floats[];
  /** `activations[component][column]`, with a mean of 1. */
  activations: Floats[];
  /** The cost for each cell, in each iteration. */
  costs: number[];
  /** New coefficients for `synthesize`, with one gain a component. Gains of 1 give back the input. */
  mix(gains: ArrayLike<number>): Coefficients<Floats>;
}

/** Cells, plus three values for each component and column: 512 MiB in the kernels' memory. */
const MAX_VALUES = 134_217_728;

const loadKernels = /* @__PURE__ */ lazyModule(wasmText);

function* checkInput(coefficients: Coefficients, components: number): Steps {
  checkObject('coefficients', coefficients, '{ re, im, length }');
  checkInteger('coefficients.length', coefficients.length, 0);
  const counts = countsOf(checkRows('coefficients.re', coefficients.re));
  const columns = checkInteger('the number of columns', checkMatrix('coefficients', counts), 1);
  const most = Math.floor(MAX_VALUES / (counts.length + 3 * components));
  if (columns > most) {
    throw new RangeError(`coefficients must have at most ${most} columns, not ${columns}; split the signal`);
  }
  yield* checkCells('coefficients.re', coefficients.re);
  yield* checkCells('coefficients.im', checkRows('coefficients.im', coefficients.im, counts));
}

function checkGains(gains: ArrayLike<number>, components: number): number[] {
  if ((gains as ArrayLike<number> | null | undefined)?.length !== components) {
    throw new RangeError(`gains must be an array of ${components} numbers, one a component`);
  }
  return Array.from(gains, (gain, k) => checkNumber(`gains[${k}]`, gain, -1000, 1000));
}

/** Wiener's filter: a component owns its share of the model's power in each cell, and the shares add up to 1. */
function weigh(cells: Coefficients, spectra: Floats[], activations: Floats[], gains: number[]): Coefficients<Floats> {
  const [re, im] = [createRows(countsOf(cells.re)), createRows(countsOf(cells.re))];
  const [kept, total] = [new Float64Array(re[0].length), new Float64Array(re[0].length)];
  for (let band = 0; band < re.length; band++) {
    kept.fill(0);
    total.fill(0);
    activations.forEach((activation, k) => {
      // A spectrum may have rounded to 0 or to Infinity, and the shares must still add up.
      const [weight, gain] = [Math.min(1e100, spectra[k][band] + 1e-100), gains[k]];
      for (let i = 0; i < total.length; i++) {
        total[i] += weight * activation[i];
        kept[i] += gain * weight * activation[i];
      }
    });
    for (let i = 0; i < total.length; i++) {
      re[band][i] = (cells.re[band][i] * kept[i]) / total[i];
      im[band][i] = (cells.im[band][i] * kept[i]) / total[i];
    }
  }
  return { re, im, length: cells.length };
}

/**
 * Itakura-Saito factorisation with smooth activations. The coefficients must form a matrix, and `mix` reads them. Power
 * more than 60 dB below the mean counts as a floor. Columns × (rows + 3 · `components`) may be at most 2²⁷.
 */
export async function nmf(coefficients: Coefficients, options: NmfOptions = {}): Promise<Factorization> {
  checkKeys('options', options, ['components', 'smoothing', 'iterations', 'seed', 'signal', 'onProgress']);
  const components = checkInteger('components', options.components ?? 10, 1, 64);
  const smoothing = checkNumber('smoothing', options.smoothing ?? 25, 0, 10000);
  const iterations = checkInteger('iterations', options.iterations ?? 200, 0, 1e6);
  const seed = checkInteger('seed', options.seed ?? 0, 0, 2 ** 32 - 1);
  const module = await loadKernels();
  const costs: number[] = [];
  function* factorize(): Steps<ReturnType<Factors['result']>> {
    yield* checkInput(coefficients, components);
    const factors = new Factors(module, coefficients, { components, smoothing, seed });
    try {
      yield* factors.prepare();
      while (costs.length < iterations) {
        const done = (costs.length + 1) / (iterations + 1);
        costs.push(yield* between(done, done, factors.improve()));
      }
      return factors.result();
    } finally {
      factors.release();
    }
  }
  const { spectra, activations } = await inSlices(factorize(), {
    signal: options.signal,
    onProgress: options.onProgress,
  });
  return {
    spectra,
    activations,
    costs,
    mix: (gains) => weigh(coefficients, spectra, activations, checkGains(gains, components)),
  };
}
