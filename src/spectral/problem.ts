// Turns the magnitudes and starting phases that a user gives into a checked problem.
import { checkChoice, checkInteger } from '../runtime/check.js';
import { type Problem, internals } from './estimate.js';
import { withMagnitudes } from './griffin-lim.js';
import { cellCounts, checkCells, checkCoefficients, checkObject, checkRows } from './checks.js';
import { type Coefficients, type Magnitudes, type Transform, countsOf, createRows } from './transform.js';

/**
 * Where the phases start: at zero, at random, at the integral of the gradient that the magnitudes imply (a `cwt` only),
 * at those of some coefficients, or at rows of angles in radians.
 */
export type StartingPhase = 'zero' | 'random' | 'gradient' | Coefficients | Float32Array[];

/** Refuses magnitudes that are negative, not finite or of the wrong shape, and finds their length and peak. */
export function checkMagnitudes(transform: Transform, magnitudes: Magnitudes): Required<Magnitudes> & { peak: number } {
  checkObject('magnitudes', magnitudes, '{ rows, length }');
  const [count = 0] = countsOf(checkRows('magnitudes.rows', magnitudes.rows));
  const length = checkInteger('magnitudes.length', magnitudes.length ?? internals.get(transform)?.lengthOf?.(count), 0);
  const rows = checkRows('magnitudes.rows', magnitudes.rows, cellCounts(transform, length, count));
  return { rows, length, peak: checkCells('magnitudes.rows', rows, 0) };
}

/** Numbers from 0 to 1: a Weyl sequence, scrambled by multiplying and shifting. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** The cells that have these magnitudes and angles. */
export function polar(
  { rows, length }: Required<Magnitudes>,
  angleAt: (band: number, cell: number) => number,
): Coefficients {
  const [re, im] = [createRows(countsOf(rows)), createRows(countsOf(rows))];
  rows.forEach((row, band) => {
    for (let i = 0; i < row.length; i++) {
      const angle = angleAt(band, i);
      re[band][i] = row[i] * Math.cos(angle);
      im[band][i] = row[i] * Math.sin(angle);
    }
  });
  return { re, im, length };
}

function gradientStart(
  transform: Transform,
  { rows, length }: Required<Magnitudes>,
): Pick<Problem, 'start' | 'fillStart'> {
  const start = { re: createRows(countsOf(rows)), im: createRows(countsOf(rows)), length };
  const fillStart = internals.get(transform)?.integratePhase?.(rows, start);
  if (!fillStart) throw new RangeError("phase 'gradient' needs a transform made by cwt(); use 'zero' or 'random'");
  return { start, fillStart };
}

export function createProblem(transform: Transform, given: Magnitudes, phase: StartingPhase, seed: number): Problem {
  const { peak, ...magnitudes } = checkMagnitudes(transform, given);
  const counts = countsOf(magnitudes.rows);
  if (Array.isArray(phase)) {
    checkCells('phase', checkRows('phase', phase, counts));
    return { peak, magnitudes, start: polar(magnitudes, (band, cell) => phase[band][cell]) };
  }
  if (typeof phase === 'object') {
    checkCoefficients('phase', phase, transform);
    checkRows('phase.re', phase.re, counts);
    return { peak, magnitudes, start: { ...withMagnitudes(magnitudes.rows, phase), length: magnitudes.length } };
  }
  if (checkChoice('phase', phase, ['zero', 'random', 'gradient']) === 'zero') return { peak, magnitudes };
  if (phase === 'gradient') return { peak, magnitudes, ...gradientStart(transform, magnitudes) };
  const random = seededRandom(seed);
  return { peak, magnitudes, start: polar(magnitudes, () => 2 * Math.PI * random()) };
}
