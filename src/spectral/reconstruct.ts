import { checkChoice, checkInteger, checkKeys, checkNumber } from '../runtime/check.js';
import { type Threshold, checkThreshold } from '../lws/threshold.js';
import { checkOrder } from '../lws/weights.js';
import { type Estimate, type LwsSettings, type Problem, internals } from './estimate.js';
import { griffinLim } from './griffin-lim.js';
import { ITERATION_KEYS, type IterationOptions, type Reconstruction, Run } from './iterate.js';
import { type StartingPhase, createProblem } from './problem.js';
import { checkTransform } from './checks.js';
import type { Magnitudes, Transform } from './transform.js';

/** Each method with the options that only it takes. */
const METHODS = {
  'griffin-lim': [],
  'fast-griffin-lim': ['momentum'],
  lws: ['order', 'update', 'scheme', 'relaxation', 'threshold'],
} as const;
type Method = keyof typeof METHODS;
const ITERATIONS = 100;

export interface ReconstructOptions extends IterationOptions {
  /** The default is 'lws' for an STFT with up to 75 % overlap, or else 'fast-griffin-lim'. */
  method?: Method;
  /** The default is 'gradient' for a `cwt`, 'random' for a `gridWavelet`, or else 'zero'. */
  phase?: StartingPhase;
  /** For `phase: 'random'`. Default 0. */
  seed?: number;
  /** For 'fast-griffin-lim': from 0 to 1. Default 0.99. */
  momentum?: number;
  /** For 'lws': the bins on each side that enter a sum, from 0 to 14. Default 5, or more for a zero-padded window. */
  order?: number;
  /** For 'lws': 'modified' (the default) leaves a cell out of its own sum. */
  update?: LwsSettings['update'];
  /** For 'lws': 'on-the-fly' (the default) uses each new phase at once, and 'stepwise' in the next pass. */
  scheme?: LwsSettings['scheme'];
  /**
   * For 'lws': how far each update overshoots, from 1 (not at all, as in the paper) to 2. The modified on-the-fly update
   * defaults to 1.9, or 1.5 for a zero-padded window, and the others to 1.
   */
  relaxation?: number;
  /** For 'lws'. Default { a: 100, b: 0.1, c: 1 }, with b = 10 / iterations for fewer than 100. */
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

function checkLws(options: ReconstructOptions, suited: Pick<LwsSettings, 'order' | 'relaxation'>): LwsSettings {
  const update = checkChoice('update', options.update ?? 'modified', ['modified', 'plain']);
  const scheme = checkChoice('scheme', options.scheme ?? 'on-the-fly', ['on-the-fly', 'stepwise']);
  const relaxation = options.relaxation ?? (update === 'modified' && scheme === 'on-the-fly' ? suited.relaxation : 1);
  // A short run on the paper's schedule would end before it had reached most cells.
  const b = Math.max(0.1, 10 / Math.max(1, options.iterations ?? ITERATIONS));
  return {
    order: checkOrder(options.order ?? suited.order),
    update,
    scheme,
    relaxation: checkNumber('relaxation', relaxation, 1, 2),
    threshold: checkThreshold(options.threshold, { a: 100, b, c: 1 }),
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

/** Finds phases that fit the magnitudes, and returns the signal. */
export async function reconstruct(
  transform: Transform,
  magnitudes: Magnitudes,
  options: ReconstructOptions = {},
): Promise<Reconstruction> {
  checkTransform(transform);
  checkKeys('options', options, ['method', 'phase', 'seed', ...Object.values(METHODS).flat(), ...ITERATION_KEYS]);
  const method = checkMethod(options, internals.get(transform)?.lws?.preferred ? 'lws' : 'fast-griffin-lim');
  const run = new Run(options, ITERATIONS);
  const solver = solverOf(transform, method, options);
  const seed = checkInteger('seed', options.seed ?? 0, 0, 2 ** 32 - 1);
  const phase = options.phase ?? internals.get(transform)?.phase ?? 'zero';
  const problem = createProblem(transform, magnitudes, phase, seed);
  return problem.peak > 0 ? run.solve(() => solver(problem), method !== 'lws') : run.silence(problem.magnitudes.length);
}
