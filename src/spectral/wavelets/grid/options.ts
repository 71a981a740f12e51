import type { AbortOptions } from '../../../runtime/abort.js';
import { checkBoolean, checkChoice, checkInteger, checkKeys, checkNumber } from '../../../runtime/check.js';
import { checkSampleRate } from '../transform.js';
import { type Mother, bSpline, cauchy } from './mothers.js';

/** The options of `gridWavelet`. */
export interface GridWaveletOptions extends AbortOptions {
  /** In hertz, from 1000 to 768000. */
  sampleRate: number;
  /**
   * A Cauchy wavelet by its α (20 to 10000), a fourth-order B-spline by its ξ (1 to 20), or the Cauchy wavelet whose
   * centre is q (1.5 to 30) times its width at half height. Default { cauchy: 300 }.
   */
  wavelet?:
    | {
        /** α, from 20 to 10000. */
        cauchy: number;
      }
    | {
        /** ξ, from 1 to 20. */
        bSpline: number;
      }
    | {
        /** From 1.5 to 30. */
        q: number;
      };
  /** M, from 4 to 4096: there are M + 1 rows, evenly spaced from 0 Hz to the Nyquist frequency. The default suits the wavelet. */
  bands?: number;
  /** How many of the lowest rows are shifted copies of the lowest wavelet, from 1 to M − 1. The default suits the wavelet. */
  compensation?: number;
  /** Real numbers in the cells for each sample, from 1 to 32. Default 2. */
  oversampling?: number;
  /** The sequence that delays each row by a share of the hop. Default 'kronecker'. */
  delays?: 'kronecker' | 'digital' | 'none';
  /**
   * Works out the dual filters in advance. `synthesize` is then several times faster but only accurate to about −65 dB,
   * and `synthesisStream` can be used. Default false.
   */
  dual?: boolean;
}

export interface GridSettings {
  sampleRate: number;
  mother: Mother;
  bands: number;
  compensation: number;
  hop: number;
  delays: NonNullable<GridWaveletOptions['delays']>;
  dual: boolean;
}

const MAX_BANDS = 4096;

function checkWavelet(wavelet: NonNullable<GridWaveletOptions['wavelet']>): Mother {
  checkKeys('wavelet', wavelet, ['cauchy', 'bSpline', 'q']);
  if (Object.keys(wavelet).length !== 1) throw new TypeError('wavelet must have exactly one of cauchy, bSpline and q');
  if ('cauchy' in wavelet) return cauchy(checkNumber('wavelet.cauchy', wavelet.cauchy, 20, 10000));
  if ('bSpline' in wavelet) return bSpline(checkNumber('wavelet.bSpline', wavelet.bSpline, 1, 20));
  // Holighaus and others (2023), footnote 4: α = 300 has a Q of 5.205, and α − 1 grows with Q².
  return cauchy(1 + 299 * (checkNumber('wavelet.q', wavelet.q, 1.5, 30) / 5.2053) ** 2);
}

/** A fit to the best counts of Table I, which grow with √α and with the logarithm of the oversampling. */
function usualCompensation({ alpha }: Mother, oversampling: number): number {
  return Math.max(2, Math.round(Math.sqrt(alpha) * (0.18 + 0.105 * Math.log2(oversampling))));
}

export function checkGridOptions(options: GridWaveletOptions): GridSettings {
  checkKeys('options', options, [
    'sampleRate',
    'wavelet',
    'bands',
    'compensation',
    'oversampling',
    'delays',
    'dual',
    'signal',
  ]);
  const sampleRate = checkSampleRate(options.sampleRate);
  const mother = checkWavelet(options.wavelet ?? { cauchy: 300 });
  const oversampling = checkNumber('oversampling', options.oversampling ?? 2, 1, 32);
  const wanted = checkInteger('compensation', options.compensation ?? usualCompensation(mother, oversampling), 1);
  // As in Table I, the wavelets start just under a hundredth of the sample rate.
  const bands = checkInteger('bands', options.bands ?? Math.min(MAX_BANDS, Math.round(50.6 * wanted)), 4, MAX_BANDS);
  const compensation = checkInteger('compensation', options.compensation ?? Math.min(wanted, bands - 1), 1, bands - 1);
  const hop = Math.floor((2 * bands) / checkNumber('oversampling', oversampling, 1, 2 * bands) + 1e-9);
  const delays = checkChoice('delays', options.delays ?? 'kronecker', ['kronecker', 'digital', 'none']);
  return { sampleRate, mother, bands, compensation, hop, delays, dual: checkBoolean('dual', options.dual ?? false) };
}
