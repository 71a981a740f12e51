import { abortable } from '../../runtime/abort.js';
import { checkKeys, checkNumber } from '../../runtime/check.js';
import { binsOf } from '../../lws/framing.js';
import { checkReach, reachOf, suitedTo } from '../../lws/weights.js';
import { checkCoefficients } from '../checks.js';
import { type Internals, type Problem, internals } from '../estimate.js';
import type { CoefficientsInput } from '../input.js';
import { magnitude } from '../magnitude.js';
import { atOnce } from '../steps.js';
import type { Analysis, Coefficients, Transform, Floats } from '../transform.js';
import { analyzeAt, bandsOf } from './analysis.js';
import { Frames, type Stage, loadKernels, stages } from './frames.js';
import { StftGriffinLim } from './griffin-lim.js';
import { stftInconsistency } from './inconsistency.js';
import { Lws } from './lws.js';
import { STFT_KEYS, type StftOptions, checkStftOptions, lengthOf, usualFrames } from './settings.js';
import { ChunkedSynthesis, type StftSynthesisStream, synthesizeFrom } from './synthesis.js';

/**
 * A short-time Fourier transform. By default frame m is centred on sample m·hop, and its cells are the unscaled DFT.
 *
 * There are ⌊size / 2⌋ + 1 bands, and by default 1 + ⌊length / hop⌋ frames. Cell m of band n is Σₜ w[t] x[m·hop −
 * size/2 + t] exp(−2πjnt/size). If the last samples would get less than 0.1 % of the window power, `analyze` adds a
 * frame so that the inverse stays exact. Input without that frame is accepted too, and those samples then fade out.
 */
export interface Stft extends Transform {
  /** The samples in a frame. */
  readonly size: number;
  /** The samples from one frame to the next. */
  readonly hop: number;
  /** The cells of a signal. */
  analyze(samples: Float32Array): Coefficients<Floats>;
  /** The signal whose coefficients are nearest to these. It takes tensors and nested arrays too. */
  synthesize(coefficients: CoefficientsInput): Floats;
  /** A new `synthesize` for frames that arrive in chunks. */
  synthesisStream(): StftSynthesisStream;
  /**
   * The magnitudes of `samples` played at `rate` (0.05 to 20) times their speed and at the same pitch, for `reconstruct`.
   * Frame m is analysed at sample m·hop·rate: the sliding-block analysis of Le Roux and others (2010).
   */
  timeScale(
    samples: Float32Array,
    options: {
      /** The speed, from 0.05 to 20. */
      rate: number;
    },
  ): Analysis;
}

function coefficientsAt(stage: Stage, samples: Float32Array, rate: number): Coefficients<Floats> {
  return analyzeAt(stage, samples, rate, (frames, analyze) => {
    const [re, im] = atOnce(frames.write(2, frames.bins, analyze));
    return { re, im, length: frames.length };
  });
}

function internalsOf(given: Stage): Internals {
  // The methods need the true projection, whichever inverse the user sees.
  const stage: Stage = { ...given, settings: { ...given.settings, inverse: 'least-squares' } };
  const { settings } = stage;
  const framesFor = ({ magnitudes }: Problem) => new Frames(stage, magnitudes, magnitudes.rows[0].length);
  return {
    griffinLim: (problem, momentum) => new StftGriffinLim(framesFor(problem), problem, momentum),
    constrained: (problem, range) => new StftGriffinLim(framesFor(problem), problem, 0, range),
    gradient: true,
    lws: {
      create: (problem, options) => new Lws(framesFor(problem), problem, options),
      check: () => checkReach(settings, "method 'lws'"),
      // The work of a pass grows with the overlap, and that of Griffin-Lim does not.
      preferred: reachOf(settings) <= 3,
      ...suitedTo(settings),
    },
    inconsistency(cells, peak, order) {
      if (order !== undefined) checkReach(settings, 'a truncated measure');
      const job = new Frames(stage, cells, cells.re[0].length);
      return job.run((frames) => stftInconsistency(frames, cells, peak, order));
    },
    lengthOf: (count) => lengthOf(settings, count),
    accepts: (count, length) => count === usualFrames(settings, length),
  };
}

export function createStft(stage: Stage): Stft {
  const { settings } = stage;
  const { size, hop, sampleRate } = settings;
  const frequencies = Array.from({ length: binsOf(settings) }, (_, bin) => (bin * sampleRate) / size);
  const transform: Stft = {
    size,
    hop,
    analyze: (samples) => coefficientsAt(stage, samples, 1),
    synthesize: (cells) => synthesizeFrom(stage, atOnce(checkCoefficients('coefficients', cells, transform))),
    synthesisStream: () => new ChunkedSynthesis(stage),
    bands: (length) => bandsOf(settings, frequencies, length),
    timeScale(samples, scaling) {
      checkKeys('options', scaling, ['rate']);
      return magnitude(coefficientsAt(stage, samples, checkNumber('rate', scaling.rate, 0.05, 20)));
    },
  };
  internals.set(transform, internalsOf(stage));
  stages.set(transform, stage);
  return transform;
}

/**
 * Makes a short-time Fourier transform: by default of 1024 samples, framed and scaled as in librosa. A window and hop
 * that give some sample less than 0.1 % of the largest window power are refused. A signal has at most 2²⁶ cells and 2²⁶
 * samples, which is 11 minutes at 48 kHz and 75 % overlap. A transform keeps up to 64 MB of one job's memory for the
 * next.
 */
export async function stft(options: StftOptions = {}): Promise<Stft> {
  checkKeys('options', options, STFT_KEYS);
  const settings = checkStftOptions(options);
  return createStft({ settings, module: await abortable(options, loadKernels) });
}
