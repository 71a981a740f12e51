// Pitch transposition by moving rows of magnitudes (Nakamura and Kameoka, 2014, section 5.3).
import { countsOf, createRows, type Floats } from '../../transform.js';

/** Adds gain·from to a row that spans the same period in more or fewer cells. The counts are powers of two. */
function addResampled(to: Float32Array, from: Float32Array, gain: number): void {
  const ratio = from.length / to.length;
  // A triangle as wide as the coarser row's step interpolates one way, and averages the other.
  const width = Math.max(1, ratio);
  const wrap = from.length - 1;
  for (let cell = 0; cell < to.length; cell++) {
    const centre = cell * ratio;
    let sum = 0;
    for (let at = Math.floor(centre - width) + 1; at < centre + width; at++) {
      sum += from[at & wrap] * (width - Math.abs(at - centre));
    }
    to[cell] += (gain * sum) / (width * width);
  }
}

/** Catmull-Rom interpolation. A straight line would widen a partial's peak, which then comes back with a wobble. */
function cubicWeight(distance: number): number {
  const beyond = distance - 1;
  return beyond < 0 ? 1 + distance ** 2 * (1.5 * distance - 2.5) : -0.5 * beyond * (1 - beyond) ** 2;
}

/**
 * Moves the wavelets' rows up by `shift`, which may be a fraction. Rows left blank are zero, and so are the residual
 * bands, whose sound has no place on the scale.
 */
export function moveRows(rows: Float32Array[], shift: number): Floats[] {
  if (shift === 0) return rows.map((row) => row.slice());
  const moved = createRows(countsOf(rows));
  const top = rows.length - 2;
  for (let band = 1; band <= top; band++) {
    const below = Math.floor(band - shift);
    const row = moved[band];
    for (let source = Math.max(1, below - 1); source <= Math.min(top, below + 2); source++) {
      const gain = cubicWeight(Math.abs(band - shift - source));
      if (gain !== 0) addResampled(row, rows[source], gain);
    }
    for (let cell = 0; cell < row.length; cell++) row[cell] = Math.max(0, row[cell]);
  }
  return moved;
}
