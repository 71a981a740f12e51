import { checkChoice, checkInteger, checkKeys, checkNumber } from '../engine/check.js';
import { internals } from './estimate.js';
import { genericGriffinLim } from './griffin-lim.js';
import { ITERATION_KEYS, type IterationOptions, type Reconstruction, Run } from './iterate.js';
import { type StartingPhase, createProblem } from './problem.js';
import { type Magnitudes, type Transform, checkTransform } from './transform.js';

const METHODS = ['griffin-lim', 'fast-griffin-lim'] as const;

export interface ReconstructOptions extends IterationOptions {
  method?: (typeof METHODS)[number];
  phase?: StartingPhase;
  /** For `phase: 'random'`. */
  seed?: number;
  /** For `'fast-griffin-lim'`, from 0 to 1. */
  momentum?: number;
}

/** Finds phases that fit the magnitudes, and returns the signal. */
export async function reconstruct(
  transform: Transform,
  magnitudes: Magnitudes,
  options: ReconstructOptions = {},
): Promise<Reconstruction> {
  checkTransform(transform);
  checkKeys('options', options, ['method', 'phase', 'seed', 'momentum', ...ITERATION_KEYS]);
  const { method = 'fast-griffin-lim', phase = 'zero', seed = 0 } = options;
  const fast = checkChoice('method', method, METHODS) === 'fast-griffin-lim';
  const momentum = fast ? checkNumber('momentum', options.momentum ?? 0.99, 0, 1) : 0;
  const run = new Run(options, 100);
  const problem = createProblem(transform, magnitudes, phase, checkInteger('seed', seed, 0, 2 ** 32 - 1));
  if (problem.magnitudes.rows.every((row) => row.every((value) => value === 0))) {
    return run.silence(problem.magnitudes.length);
  }
  const own = internals.get(transform);
  return run.solve(() => own?.griffinLim?.(problem, momentum) ?? genericGriffinLim(transform, problem, momentum), true);
}
