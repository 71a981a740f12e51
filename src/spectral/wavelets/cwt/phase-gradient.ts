// Starting phases from the slopes of the log magnitudes. Equal phases would be a bad start: in a decimated row they
// describe a steady tone at a multiple of the row's rate, and the iteration stays near that wrong pitch.
//
// For a Gaussian band of centre f, a tone lies at f·exp(2σ²·∂ln|c|/∂ln f), and around a click the phase changes from
// band to band by ∂φ/∂ln f = −(∂ln|c|/∂t) / (4πσ²f). Each cell continues the phase of its strongest known neighbour.
import { type Steps, inRuns } from '../../steps.js';
import type { Coefficients } from '../../transform.js';
import type { Scale } from './scale.js';

const TICKS_A_SLICE = 16;
/** In σ, or in deviations of the envelope: a slope that points further away than this is not trusted. */
const FURTHEST = 3;

function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

function logRatio(above: number, below: number): number {
  return above > 0 && below > 0 ? Math.log(above / below) : 0;
}

/** A row between its cells. */
function valueAt(row: Float32Array, position: number): number {
  const cell = Math.floor(position);
  return row[cell] + (position - cell) * (row[(cell + 1) & (row.length - 1)] - row[cell]);
}

/** One wavelet's latest cell. */
class Track {
  magnitude = 0;
  phase = 0;
  /** The weakest magnitude on the way by which the phase came. */
  trust = 0;
  /** The change of phase from this band to the next. */
  slope = 0;
  /** The change of phase from this cell to the next. */
  private advance = 0;

  /** `cycles` are those of the centre frequency in one cell. */
  constructor(
    private readonly row: Float32Array,
    private readonly below: Float32Array | undefined,
    private readonly above: Float32Array | undefined,
    private readonly cycles: number,
  ) {}

  moveTo(cell: number, sigma: number, spacing: number): void {
    const { row, below, above, cycles } = this;
    const [wrap, share] = [row.length - 1, cell / row.length];
    const tilt =
      below && above ? logRatio(valueAt(above, share * above.length), valueAt(below, share * below.length)) : 0;
    const advance = 2 * Math.PI * cycles * Math.exp(sigma * clamp((sigma * tilt) / spacing, FURTHEST));
    const growth = logRatio(row[(cell + 1) & wrap], row[(cell - 1) & wrap]) / (2 * cycles);
    this.slope = (-spacing / sigma) * clamp(growth / (4 * Math.PI * sigma), FURTHEST / Math.SQRT2);
    this.phase += (this.advance + advance) / 2;
    this.advance = advance;
    this.trust = this.magnitude;
    this.magnitude = row[cell];
  }

  /** `side` is 1 if the neighbour is the band below, and −1 if it is the band above. */
  follow(neighbour: Track, side: number): void {
    const trust = Math.min(neighbour.trust, neighbour.magnitude);
    if (trust <= this.trust) return;
    this.trust = trust;
    this.phase = neighbour.phase + (side * (neighbour.slope + this.slope)) / 2;
  }
}

/** Fills `cells` with the magnitudes `rows` and phases that suit them. The residual bands get phase 0. */
export function* integratePhase(scale: Scale, rows: Float32Array[], cells: Coefficients): Steps {
  const seconds = scale.periodOf(cells.length) / scale.sampleRate;
  const spacing = (scale.spacing * Math.LN2) / 1200;
  const wavelets = rows.slice(1, -1);
  const tracks = wavelets.map(
    (row, i) => new Track(row, wavelets[i - 1], wavelets[i + 1], (scale.frequencyOf(i + 1) * seconds) / row.length),
  );
  for (const band of [0, rows.length - 1]) {
    yield* inRuns(rows[band].length, (first, end) => cells.re[band].set(rows[band].subarray(first, end), first));
  }
  const top = tracks.length - 1;
  const ticks = wavelets[top].length;
  for (let tick = 0; tick < ticks; tick++) {
    // No wavelet has fewer cells than the one below it, so those with a cell at this tick are the highest.
    let lowest = top + 1;
    while (lowest > 0 && tick % (ticks / wavelets[lowest - 1].length) === 0) lowest--;
    const cellOf = (i: number) => (tick * wavelets[i].length) / ticks;
    for (let i = lowest; i <= top; i++) tracks[i].moveTo(cellOf(i), scale.sigma, spacing);
    for (let i = lowest + 1; i <= top; i++) tracks[i].follow(tracks[i - 1], 1);
    for (let i = top - 1; i >= lowest; i--) tracks[i].follow(tracks[i + 1], -1);
    for (let i = lowest; i <= top; i++) {
      const track = tracks[i];
      // Small angles keep their precision, and their sines are quicker.
      track.phase -= 2 * Math.PI * Math.round(track.phase / (2 * Math.PI));
      cells.re[i + 1][cellOf(i)] = track.magnitude * Math.cos(track.phase);
      cells.im[i + 1][cellOf(i)] = track.magnitude * Math.sin(track.phase);
    }
    if (tick % TICKS_A_SLICE === 0) yield;
  }
}
