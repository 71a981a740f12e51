// The frame bounds (Holighaus and others, 2023, equation 2) are the extreme eigenvalues of the frame operator.
// Lanczos's method finds them on periodic signals, approaching both from inside.
import { seededRandom } from '../../random.js';
import type { Steps } from '../../steps.js';
import { type FrameBounds, GridBank } from './bank.js';
import type { Filters } from './filters.js';

/** A bank whose ratio is above this is unstable. The worst of Table I has 21. */
export const MAX_RATIO = 100;
const STEPS_A_CHECK = 10;
const MAX_STEPS = 400;
/** The growth of the ratio from one check to the next at which it has settled. */
const SETTLED = 1.001;

/** A symmetric tridiagonal matrix. `beside[i]` joins rows i − 1 and i. */
interface Tridiagonal {
  diagonal: number[];
  beside: number[];
}

/** The number of eigenvalues below `value` is that of the negative pivots. */
function countBelow({ diagonal, beside }: Tridiagonal, value: number): number {
  let pivot = 1;
  return diagonal.filter((entry, i) => (pivot = entry - value - beside[i] ** 2 / (pivot || 1e-300)) < 0).length;
}

/** By bisection. Rank 1 is the least. */
function eigenvalue(matrix: Tridiagonal, rank: number): number {
  let [low, high] = [0, Math.max(...matrix.diagonal) + 2 * Math.max(...matrix.beside)];
  for (let halving = 0; halving < 50; halving++) {
    const middle = (low + high) / 2;
    if (countBelow(matrix, middle) >= rank) high = middle;
    else low = middle;
  }
  return high;
}

/** The frame operator on signals of a period twice the longest filter, which resolves the ripple between two rows. */
function periodicOperator(module: WebAssembly.Module, filters: Filters) {
  const columns = 4 * Math.ceil((filters.before + filters.after) / filters.hop / 2);
  const period = columns * filters.hop;
  const bank = new GridBank(module, filters, { columns, length: 0, bounds: { lower: 1, upper: 1 } });
  const [vector, image] = [bank.reserveVector(), bank.reserveVector()];
  function* addImage(signal: Float64Array, sum: Float64Array): Steps {
    const input = bank.space.view(vector, bank.size);
    for (let i = 0; i < input.length; i++) input[i] = signal[i % period];
    yield* bank.frameOperator(vector, image);
    const output = bank.space.view(image, bank.size);
    for (let i = 0; i < output.length; i++) sum[i % period] += output[i];
  }
  return { bank, period, addImage };
}

function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** Stops early once the ratio has passed MAX_RATIO. */
export function* frameBounds(module: WebAssembly.Module, filters: Filters): Steps<FrameBounds> {
  const { bank, period, addImage } = periodicOperator(module, filters);
  const random = seededRandom(0);
  const matrix: Tridiagonal = { diagonal: [], beside: [] };
  let next = Float64Array.from({ length: period }, () => random() - 0.5);
  let present = new Float64Array(period);
  for (let step = 1, ratio = 0; ; step++) {
    const norm = Math.sqrt(dot(next, next));
    [present, next] = [next, present];
    for (let i = 0; i < period; i++) {
      present[i] /= norm;
      next[i] *= -norm;
    }
    yield* addImage(present, next);
    const along = dot(next, present);
    for (let i = 0; i < period; i++) next[i] -= along * present[i];
    matrix.diagonal.push(along);
    matrix.beside.push(step > 1 ? norm : 0);
    yield;
    if (step % STEPS_A_CHECK) continue;
    const [lower, upper] = [eigenvalue(matrix, 1), eigenvalue(matrix, step)];
    if (upper / lower < SETTLED * ratio || upper / lower > MAX_RATIO || step >= MAX_STEPS) {
      bank.release();
      return { lower, upper };
    }
    ratio = upper / lower;
  }
}
