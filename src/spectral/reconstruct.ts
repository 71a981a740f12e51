import { checkChoice, checkInteger, checkKeys, checkNumber } from '../engine/check.js';
import { type Threshold, checkThreshold } from '../engine/stft/threshold.js';
import { checkOrder } from '../engine/stft/weights.js';
import { type Estimate, type LwsSettings, type Problem, internals } from './estimate.js';
import { griffinLim } from './griffin-lim.js';
import { ITERATION_KEYS, type IterationOptions, type Reconstruction, Run } from './iterate.js';
import { type StartingPhase, createProblem } from './problem.js';
import { type Magnitudes, type Transform, checkTransform } from './transform.js';

/** Each method with the options that only it takes. */
const METHODS = {
  'griffin-lim': [],
  'fast-griffin-lim': ['momentum'],
  lws: ['order', 'update', 'scheme', 'threshold'],
} as const;
type Method = keyof typeof METHODS;

export interface ReconstructOptions extends IterationOptions {
  /** 'lws' needs an STFT. */
  method?: Method;
  /** Default 'zero'. */
  phase?: StartingPhase;
  /** For `phase: 'random'`. Default 0. */
  seed?: number;
  /** For 'fast-griffin-lim': from 0 to 1. Default 0.99. */
  momentum?: number;
  /** For 'lws': the bins on each side that enter a sum, from 0 to 14. Default 5. */
  order?: number;
  /** For 'lws': 'modified' (the default) leaves a cell out of its own sum. */
  update?: LwsSettings['update'];
  /** For 'lws': 'on-the-fly' (the default) uses each new phase at once, and 'stepwise' in the next pass. */
  scheme?: LwsSettings['scheme'];
  /** For 'lws'. Default { a: 100, b: 0.1, c: 1 }. */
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

function solverOf(transform: Transform, method: Method, options: ReconstructOptions): (problem: Problem) => Estimate {
  if (method !== 'lws') {
    const momentum = method === 'griffin-lim' ? 0 : checkNumber('momentum', options.momentum ?? 0.99, 0, 1);
    return (problem) => griffinLim(transform, problem, momentum);
  }
  const lws = internals.get(transform)?.lws;
  if (!lws) throw new RangeError("method 'lws' needs a transform made by stft(); use 'fast-griffin-lim'");
  const settings: LwsSettings = {
    order: checkOrder(options.order ?? 5),
    update: checkChoice('update', options.update ?? 'modified', ['modified', 'plain']),
    scheme: checkChoice('scheme', options.scheme ?? 'on-the-fly', ['on-the-fly', 'stepwise']),
    threshold: checkThreshold(options.threshold, { a: 100, b: 0.1, c: 1 }),
  };
  return (problem) => lws(problem, settings);
}

/** Finds phases that fit the magnitudes, and returns the signal. */
export async function reconstruct(
  transform: Transform,
  magnitudes: Magnitudes,
  options: ReconstructOptions = {},
): Promise<Reconstruction> {
  checkTransform(transform);
  checkKeys('options', options, ['method', 'phase', 'seed', ...Object.values(METHODS).flat(), ...ITERATION_KEYS]);
  const method = checkMethod(options, 'fast-griffin-lim');
  const solver = solverOf(transform, method, options);
  const run = new Run(options, 100);
  const seed = checkInteger('seed', options.seed ?? 0, 0, 2 ** 32 - 1);
  const problem = createProblem(transform, magnitudes, options.phase ?? 'zero', seed);
  return problem.peak > 0 ? run.solve(() => solver(problem), method !== 'lws') : run.silence(problem.magnitudes.length);
}
