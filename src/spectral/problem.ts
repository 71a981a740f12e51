// Turns the magnitudes and starting phases that a user gives into a checked problem.
import { checkChoice } from '../runtime/check.js';
import { checkCells, checkCoefficients, checkMagnitudes, checkRows } from './checks.js';
import { type Problem, type Target, internals } from './estimate.js';
import { withMagnitudes } from './griffin-lim.js';
import type { MagnitudesInput } from './input.js';
import { seededRandom } from './random.js';
import { type Steps, eachRun } from './steps.js';
import { type Coefficients, type Transform, countsOf, createRows, type Floats } from './transform.js';

/**
 * Where the phases start: at zero, at random, at the integral of the gradient that the magnitudes imply (not for a
 * `gridWavelet`), at those of some coefficients, or at rows of angles in radians.
 */
export type StartingPhase = 'zero' | 'random' | 'gradient' | Coefficients | Float32Array[];

/** The cells that have these magnitudes and angles. */
export function* polar(
  { rows, length }: Target,
  angleAt: (band: number, cell: number) => number,
): Steps<Coefficients<Floats>> {
  const cells = { re: createRows(countsOf(rows)), im: createRows(countsOf(rows)), length };
  yield* eachRun(rows, (band, first, end) => {
    const [row, re, im] = [rows[band], cells.re[band], cells.im[band]];
    for (let i = first; i < end; i++) {
      const angle = angleAt(band, i);
      re[i] = row[i] * Math.cos(angle);
      im[i] = row[i] * Math.sin(angle);
    }
  });
  return cells;
}

function* startOf(
  transform: Transform,
  magnitudes: Target,
  phase: StartingPhase,
  seed: number,
): Steps<Pick<Problem, 'start' | 'gradientSeed'>> {
  const counts = countsOf(magnitudes.rows);
  if (Array.isArray(phase)) {
    yield* checkCells('phase', checkRows('phase', phase, counts));
    return { start: yield* polar(magnitudes, (band, cell) => phase[band][cell]) };
  }
  if (typeof phase === 'object') {
    const cells = yield* checkCoefficients('phase', phase, transform);
    checkRows('phase.re', cells.re, counts);
    return { start: { ...(yield* withMagnitudes(magnitudes.rows, cells)), length: magnitudes.length } };
  }
  if (checkChoice('phase', phase, ['zero', 'random', 'gradient']) === 'zero') return {};
  if (phase === 'random') {
    const random = seededRandom(seed);
    return { start: yield* polar(magnitudes, () => 2 * Math.PI * random()) };
  }
  if (internals.get(transform)?.gradient) return { gradientSeed: seed };
  throw new RangeError("phase 'gradient' needs a transform made by stft(), mel() or cwt(); use 'random'");
}

export function* createProblem(
  transform: Transform,
  given: MagnitudesInput,
  phase: StartingPhase,
  seed: number,
): Steps<Problem> {
  const magnitudes = yield* checkMagnitudes(transform, given);
  const mel = internals.get(transform)?.mel;
  const wanted = mel ? yield* mel.expand(magnitudes) : { magnitudes };
  return { ...wanted, ...(yield* startOf(mel?.stft ?? transform, wanted.magnitudes, phase, seed)) };
}
