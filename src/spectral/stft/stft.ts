import { checkChoice, checkInteger, checkKeys, checkNumber, checkSamples } from '../../runtime/check.js';
import { FRAMING_KEYS, type FramingOptions, binsOf, checkFraming } from '../../lws/framing.js';
import { checkReach, reachOf, suitedTo } from '../../lws/weights.js';
import { lazyModule } from '../../runtime/wasm.js';
import { wasmBase64 } from '../../generated/stft-kernels.js';
import { type Internals, type Problem, internals } from '../estimate.js';
import { checkCoefficients, checkFinite } from '../checks.js';
import { magnitude } from '../magnitude.js';
import type { Coefficients, Magnitudes, Transform } from '../transform.js';
import { Edges, type StftSettings, framesOf, usualFrames } from './edges.js';
import { Frames, finish } from './frames.js';
import { StftGriffinLim } from './griffin-lim.js';
import { stftInconsistency } from './inconsistency.js';
import { Lws } from './lws.js';
import { Spaces } from './spaces.js';

export interface StftOptions extends FramingOptions {
  /** What lies beyond the signal's ends: 'zeros' (the default, as in librosa) or 'reflect' (as in PyTorch). */
  padding?: StftSettings['padding'];
  /** Only `bands` uses it. The default of 1 gives times in samples, and frequencies in cycles a sample. */
  sampleRate?: number;
}

/** A short-time Fourier transform. Frame m is centred on sample m·hop, and its cells are the unscaled DFT. */
export interface Stft extends Transform {
  readonly size: number;
  readonly hop: number;
  /**
   * The magnitudes of `samples` played at `rate` (0.05 to 20) times their speed and at the same pitch, for `reconstruct`.
   * Frame m is analysed at sample m·hop·rate: the sliding-block analysis of Le Roux and others (2010).
   */
  timeScale(samples: Float32Array, options: { rate: number }): Required<Magnitudes>;
}

/** Keeps the largest job, fast Griffin-Lim, well within the 2 GB that the kernels address. */
const MAX_CELLS = 2 ** 26;

const loadKernels = lazyModule(wasmBase64);

function checkedFrames(settings: StftSettings, length: number): number {
  checkInteger('length', length, 0);
  const most = Math.floor(MAX_CELLS / Math.max(binsOf(settings), settings.hop));
  if (usualFrames(settings, length) <= most) return framesOf(settings, length);
  throw new RangeError(
    `length must be below ${most * settings.hop} samples for this size and hop, not ${length}; split the signal or use a larger hop`,
  );
}

function analyzeAt(spaces: Spaces, settings: StftSettings, samples: Float32Array, rate: number): Coefficients {
  const length = Math.round(checkSamples('samples', samples).length / rate);
  const count = checkedFrames(settings, length);
  checkFinite('samples', samples);
  const positionOf = (frame: number) => Math.round(frame * settings.hop * rate);
  const frames = new Frames(spaces, settings, length, count);
  const edges = new Edges(settings, samples.length, 1 + Math.ceil(positionOf(count - 1) / settings.hop));
  const signal = frames.space.reserve(4 * edges.span + 16);
  const padded = frames.space.view(signal, edges.span);
  padded.set(samples, settings.size / 2);
  edges.pad(padded);
  return frames.close(frames.write((frame) => frames.analyze(signal, positionOf(frame))));
}

function synthesizeFrom(frames: Frames, { re, im }: Coefficients): Float32Array {
  const sum = frames.reserveSignal();
  finish(frames.read(re, im, 1, (frame) => frames.add(frames.spectrum, sum, frame)));
  frames.edges.settle(frames.padded(sum));
  return frames.close(frames.samples(sum));
}

function internalsOf(spaces: Spaces, settings: StftSettings): Internals {
  const framesFor = ({ magnitudes: { rows, length } }: Problem) => new Frames(spaces, settings, length, rows[0].length);
  return {
    griffinLim: (problem, momentum) => new StftGriffinLim(framesFor(problem), problem, momentum),
    constrained: (problem, range) => new StftGriffinLim(framesFor(problem), problem, 0, range),
    lws: {
      create: (problem, options) => new Lws(framesFor(problem), problem, options),
      check: () => checkReach(settings, "method 'lws'"),
      // The work of a pass grows with the overlap, and that of Griffin-Lim does not.
      preferred: reachOf(settings) <= 3,
      ...suitedTo(settings),
    },
    inconsistency(cells, peak, order) {
      if (order !== undefined) checkReach(settings, 'a truncated measure');
      const frames = new Frames(spaces, settings, cells.length, cells.re[0].length);
      return frames.close(stftInconsistency(frames, cells, peak, order));
    },
    lengthOf: (count) => Math.max(0, count - 1) * settings.hop,
    accepts: (count, length) => count === usualFrames(settings, length),
  };
}

/** Makes a short-time Fourier transform in the convention of librosa and PyTorch. */
export async function stft(options: StftOptions = {}): Promise<Stft> {
  checkKeys('options', options, [...FRAMING_KEYS, 'padding', 'sampleRate']);
  const padding = checkChoice('padding', options.padding ?? 'zeros', ['zeros', 'reflect']);
  const sampleRate = checkNumber('sampleRate', options.sampleRate ?? 1, 1, 1e7);
  const settings = { ...checkFraming(options), padding };
  const { size, hop } = settings;
  const spaces = new Spaces(await loadKernels());
  const transform: Stft = {
    size,
    hop,
    analyze: (samples) => analyzeAt(spaces, settings, samples, 1),
    synthesize(coefficients) {
      checkCoefficients('coefficients', coefficients, transform);
      return synthesizeFrom(new Frames(spaces, settings, coefficients.length, coefficients.re[0].length), coefficients);
    },
    bands(length) {
      const row = { count: checkedFrames(settings, length), start: 0, step: hop / sampleRate };
      return Array.from({ length: binsOf(settings) }, (_, bin) => ({ frequency: (bin * sampleRate) / size, ...row }));
    },
    timeScale(samples, scaling) {
      checkKeys('options', scaling, ['rate']);
      return magnitude(analyzeAt(spaces, settings, samples, checkNumber('rate', scaling.rate, 0.05, 20)));
    },
  };
  internals.set(transform, internalsOf(spaces, settings));
  return transform;
}
