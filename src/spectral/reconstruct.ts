import { checkChoice, checkInteger, checkKeys, checkNumber } from '../runtime/check.js';
import { type Threshold, checkThreshold } from '../lws/threshold.js';
import { checkOrder } from '../lws/weights.js';
import { type Estimate, type LwsSettings, type Problem, internals } from './estimate.js';
import { griffinLim } from './griffin-lim.js';
import { ITERATION_KEYS, type IterationOptions, type Reconstruction, Run } from './iterate.js';
import { type StartingPhase, createProblem } from './problem.js';
import { checkTransform } from './checks.js';
import type { MagnitudesInput } from './input.js';
import type { Mel } from './mel/mel.js';
import type { Transform } from './transform.js';

/** Each method with the options that only it takes. */
const METHODS = {
  'griffin-lim': [],
  'fast-griffin-lim': ['momentum'],
  lws: ['order', 'update', 'scheme', 'relaxation', 'threshold'],
} as const;
type Method = keyof typeof METHODS;
const ITERATIONS = 100;

/** The options of `reconstruct`. */
export interface ReconstructOptions extends IterationOptions {
  /**
   * The default is 'lws' for an STFT with up to 75 % overlap, or else 'fast-griffin-lim'.
   *
   * 'lws' is the local weighted sums of Le Roux and others (2010), and needs a hop of at least 1/16 of the window. Its
   * sums are truncated, so it moves away from phases that are already consistent. 'griffin-lim' keeps those, and its
   * inconsistency never rises. 'fast-griffin-lim' adds momentum.
   */
  method?: Method;
  /**
   * The default is 'gradient' for an STFT, mel bands and a `cwt`, or else 'random'. 'gradient' is after Průša, Balazs
   * and Søndergaard (2017). 'zero' is a poor start for wavelets, where equal phases describe a tone at the wrong pitch.
   */
  phase?: StartingPhase;
  /** Chooses the phases of 'random', and those that 'gradient' cannot tell: from 0 to 2³² − 1. Default 0. */
  seed?: number;
  /** For 'fast-griffin-lim': from 0 to 1. Default 0.99. */
  momentum?: number;
  /** For 'lws': the bins on each side that enter a sum, from 0 to 14. Default 5, or more for a zero-padded window. */
  order?: number;
  /** For 'lws': 'modified' (the default) leaves a cell out of its own sum. */
  update?: LwsSettings['update'];
  /**
   * For 'lws': 'on-the-fly' (the default) uses each new phase at once, and 'stepwise' in the next pass. Modified
   * stepwise updates fail at 50 % overlap, as in the paper.
   */
  scheme?: LwsSettings['scheme'];
  /**
   * For 'lws': how far each update overshoots, from 1 (not at all, as in the paper) to 2. The modified on-the-fly update
   * defaults to 1.9, or 1.5 for a zero-padded window, and the others to 1.
   */
  relaxation?: number;
  /**
   * For 'lws': which cells each pass updates. The default suits the start and the number of passes. It has c = 1. After
   * the gradient start a and b are 10 and 0.05, or 3 and 0.4 with `stopDb`, and after any other they are the paper's
   * 100 and 0.1. In a short run b is raised, so that the threshold still reaches the quiet cells.
   */
  threshold?: Partial<Threshold>;
}

function checkMethod(options: ReconstructOptions, fallback: Method): Method {
  const names = Object.keys(METHODS) as Method[];
  const method = checkChoice('method', options.method ?? fallback, names);
  for (const other of names.filter((name) => name !== method)) {
    const stray = METHODS[other].find((key) => options[key] !== undefined);
    if (stray) throw new TypeError(`options.${stray} is for method '${other}', not '${method}'`);
  }
  return method;
}

/**
 * The schedule of Le Roux and others (2010), section 4.1, but faster where a short run would end before it had reached
 * most cells. After the gradient start the loudest cells need no passes of their own, and a run that may stop early
 * gains nothing from a slow fall.
 */
function usualThreshold({ iterations = ITERATIONS, phase, stopDb }: ReconstructOptions): Threshold {
  const passes = Math.max(1, iterations);
  if (phase !== 'gradient') return { a: 100, b: Math.max(0.1, 10 / passes), c: 1 };
  const [a, slowest] = stopDb === undefined ? [10, 0.05] : [3, 0.4];
  return { a, b: Math.max(slowest, 8 / passes), c: 1 };
}

function checkLws(options: ReconstructOptions, suited: Pick<LwsSettings, 'order' | 'relaxation'>): LwsSettings {
  const update = checkChoice('update', options.update ?? 'modified', ['modified', 'plain']);
  const scheme = checkChoice('scheme', options.scheme ?? 'on-the-fly', ['on-the-fly', 'stepwise']);
  const relaxation = options.relaxation ?? (update === 'modified' && scheme === 'on-the-fly' ? suited.relaxation : 1);
  return {
    order: checkOrder(options.order ?? suited.order),
    update,
    scheme,
    relaxation: checkNumber('relaxation', relaxation, 1, 2),
    threshold: checkThreshold(options.threshold, usualThreshold(options)),
  };
}

function solverOf(transform: Transform, method: Method, options: ReconstructOptions): (problem: Problem) => Estimate {
  if (method !== 'lws') {
    const momentum = method === 'griffin-lim' ? 0 : checkNumber('momentum', options.momentum ?? 0.99, 0, 1);
    return (problem) => griffinLim(transform, problem, momentum);
  }
  const lws = internals.get(transform)?.lws;
  if (!lws) throw new RangeError("method 'lws' needs a transform made by stft(); use 'fast-griffin-lim'");
  lws.check();
  const settings = checkLws(options, lws);
  return (problem) => lws.create(problem, settings);
}

/**
 * Finds a signal that has these magnitudes or mel bands. Leave them unchanged until it settles. An STFT needs 8 to 16
 * bytes a cell, and up to 12 a sample. Where only the end of one window covers the last samples, they are limited to
 * twice the peak just before, because they could otherwise be a loud click.
 *
 * For mel bands, each pass scales the bins towards the given bands. Nothing above `maxFrequency` comes back.
 */
export async function reconstruct(
  transform: Transform | Mel,
  magnitudes: MagnitudesInput,
  options: ReconstructOptions = {},
): Promise<Reconstruction> {
  const own = internals.get(transform);
  // A mel bank brings its own iteration, so nothing asks it for the `synthesize` that it lacks.
  const target = transform as Transform;
  if (!own) checkTransform(target);
  checkKeys('options', options, ['method', 'phase', 'seed', ...Object.values(METHODS).flat(), ...ITERATION_KEYS]);
  const method = checkMethod(options, own?.lws?.preferred ? 'lws' : 'fast-griffin-lim');
  const run = new Run(options, ITERATIONS);
  const phase = options.phase ?? (own?.gradient ? 'gradient' : 'random');
  const solver = solverOf(target, method, { ...options, phase });
  const seed = checkInteger('seed', options.seed ?? 0, 0, 2 ** 32 - 1);
  const problem = await run.complete(createProblem(target, magnitudes, phase, seed));
  const { peak, length } = problem.magnitudes;
  return peak > 0 ? run.solve(() => solver(problem), method !== 'lws') : run.silence(length);
}
