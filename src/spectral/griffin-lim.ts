import { type Estimate, type Problem, internals } from './estimate.js';
import { type Steps, eachRun } from './steps.js';
import { type Coefficients, type Transform, countsOf, createRows, type Floats } from './transform.js';

/** New cells with the given magnitudes and the phases of `toward + momentum·(toward − before)`, or 0 where that is 0. */
export function* withMagnitudes(
  rows: Float32Array[],
  toward: Coefficients,
  momentum = 0,
  before = toward,
): Steps<Coefficients<Floats>> {
  const cells = { re: createRows(countsOf(rows)), im: createRows(countsOf(rows)), length: toward.length };
  yield* eachRun(rows, (band, first, end) => {
    const [re, im, oldRe, oldIm] = [toward.re[band], toward.im[band], before.re[band], before.im[band]];
    const [row, toRe, toIm] = [rows[band], cells.re[band], cells.im[band]];
    for (let i = first; i < end; i++) {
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
export function* relativeDistance(other: Coefficients, cells: Coefficients): Steps<number> {
  const sums = { error: 0, energy: 0 };
  for (const part of ['re', 'im'] as const) {
    yield* eachRun(cells[part], (band, first, end) => {
      const [row, otherRow] = [cells[part][band], other[part][band]];
      for (let i = first; i < end; i++) {
        sums.error += (otherRow[i] - row[i]) ** 2;
        sums.energy += row[i] ** 2;
      }
    });
  }
  return sums.energy > 0 ? sums.error / sums.energy : 0;
}

/** Sato and others (2012), equation 15: moves each phase to within `range` of that of `centre`, in place. */
function constrain(cells: Coefficients, centre: Coefficients, range: number): Steps {
  const [cos, sin] = [Math.cos(range), Math.sin(range)];
  return eachRun(cells.re, (band, first, end) => {
    const [re, im, centreRe, centreIm] = [cells.re[band], cells.im[band], centre.re[band], centre.im[band]];
    for (let i = first; i < end; i++) {
      const along = re[i] * centreRe[i] + im[i] * centreIm[i];
      const across = im[i] * centreRe[i] - re[i] * centreIm[i];
      if (along >= cos * Math.sqrt(along * along + across * across)) continue;
      const side = across < 0 ? -sin : sin;
      re[i] = centreRe[i] * cos - centreIm[i] * side;
      im[i] = centreRe[i] * side + centreIm[i] * cos;
    }
  });
}

/** Griffin and Lim (1984) through nothing but analysis and synthesis, with phases held to `range` if it is given. */
function genericGriffinLim(
  transform: Transform,
  { magnitudes, start }: Problem,
  momentum: number,
  range?: number,
): Estimate {
  const { rows, length } = magnitudes;
  const own = internals.get(transform);
  let cells = start ?? { re: rows, im: createRows(countsOf(rows)), length };
  let signal: Float32Array;
  let projection: Coefficients;
  let before: Coefficients | undefined;
  return {
    *measure() {
      signal = own?.synthesis ? yield* own.synthesis(cells) : transform.synthesize(cells);
      yield;
      projection = own?.analysis ? yield* own.analysis(signal) : transform.analyze(signal);
      return yield* relativeDistance(projection, cells);
    },
    *improve() {
      cells = yield* withMagnitudes(rows, projection, momentum, before);
      if (start && range !== undefined) yield* constrain(cells, start, range);
      before = projection;
    },
    *signal() {
      yield;
      // A transform of the user's own may answer in shared memory.
      return new Float32Array(signal);
    },
  };
}

/** In the transform's own memory if it can. */
export function griffinLim(transform: Transform, problem: Problem, momentum: number): Estimate {
  return internals.get(transform)?.griffinLim?.(problem, momentum) ?? genericGriffinLim(transform, problem, momentum);
}

export function constrainedGriffinLim(transform: Transform, problem: Problem, range: number): Estimate {
  return internals.get(transform)?.constrained?.(problem, range) ?? genericGriffinLim(transform, problem, 0, range);
}
