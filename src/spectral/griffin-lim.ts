import type { Estimate, Problem } from './estimate.js';
import { type Coefficients, type Transform, countsOf, createRows } from './transform.js';

/** New cells with the given magnitudes and the phases of `toward + momentum·(toward − before)`, or 0 where that is 0. */
export function withMagnitudes(
  rows: Float32Array[],
  toward: Coefficients,
  momentum = 0,
  before = toward,
): Coefficients {
  const cells = { re: createRows(countsOf(rows)), im: createRows(countsOf(rows)), length: toward.length };
  rows.forEach((row, band) => {
    const [re, im, oldRe, oldIm] = [toward.re[band], toward.im[band], before.re[band], before.im[band]];
    const [toRe, toIm] = [cells.re[band], cells.im[band]];
    for (let i = 0; i < row.length; i++) {
      const x = re[i] + momentum * (re[i] - oldRe[i]);
      const y = im[i] + momentum * (im[i] - oldIm[i]);
      const norm = Math.sqrt(x * x + y * y);
      toRe[i] = norm > 0 ? (row[i] * x) / norm : row[i];
      toIm[i] = norm > 0 ? (row[i] * y) / norm : 0;
    }
  });
  return cells;
}

/** ‖other − cells‖² / ‖cells‖², or 0 for silence. */
export function relativeDistance(other: Coefficients, cells: Coefficients): number {
  let [error, energy] = [0, 0];
  for (const part of ['re', 'im'] as const) {
    cells[part].forEach((row, band) => {
      const otherRow = other[part][band];
      for (let i = 0; i < row.length; i++) {
        error += (otherRow[i] - row[i]) ** 2;
        energy += row[i] ** 2;
      }
    });
  }
  return energy > 0 ? error / energy : 0;
}

/** Griffin and Lim (1984) through nothing but a transform's public methods. */
export function genericGriffinLim(transform: Transform, { magnitudes, start }: Problem, momentum: number): Estimate {
  const { rows, length } = magnitudes;
  let cells = start ?? { re: rows, im: createRows(countsOf(rows)), length };
  let signal: Float32Array;
  let projection: Coefficients;
  let before: Coefficients | undefined;
  return {
    *measure() {
      signal = transform.synthesize(cells);
      yield;
      projection = transform.analyze(signal);
      yield;
      return relativeDistance(projection, cells);
    },
    *improve() {
      cells = withMagnitudes(rows, projection, momentum, before);
      before = projection;
      yield;
    },
    signal: () => signal,
  };
}
