// Onsets as peaks of spectral flux above a local median (Holighaus and others, 2023, section V-B).
import { checkKeys, checkNumber, checkSamples } from '../../runtime/check.js';
import { checkMagnitudes, checkSignal, checkTransform } from '../checks.js';
import { atOnce } from '../steps.js';
import type { Band, Magnitudes, Transform } from '../transform.js';
import { checkMatrix } from './matrix.js';
import { PeakPicker } from './peak-picker.js';

/** The options of `detectOnsets` and `createOnsetDetector`. */
export interface OnsetOptions {
  /** λ: how many times the local median a peak of the flux must be, from 1 to 100. Default 2. */
  threshold?: number;
  /** How far the median looks past a peak, from 0 to 1 seconds. Default 0.1, and 0.03 for a live detector. */
  lookAhead?: number;
}

/** Finds onsets in columns as they arrive, in memory that does not grow. */
export interface OnsetDetector {
  /** Seconds from an onset to the cells that reveal it. Add the stream's own. */
  readonly latency: number;
  /** Takes the next column's magnitudes, lowest band first. Returns the time of the onset that it reveals, if any. */
  push(magnitudes: Float32Array): number | undefined;
  /** Returns the onsets among the last columns, and starts again from the first column. */
  flush(): number[];
}

/** Columns closer than this many seconds add up their flux, which would otherwise follow every flicker of a noise. */
const SHORTEST_STEP = 0.005;

class FluxDetector implements OnsetDetector {
  readonly latency: number;
  private readonly picker: PeakPicker;
  private readonly previous: Float32Array;
  private readonly lowest: number;
  private readonly start: number;
  private readonly step: number;
  /** The columns in one value of the flux, those that the next value has so far, and their sum. */
  private readonly pool: number;
  private pooled = 0;
  private flux = 0;

  constructor(transform: Transform, bands: Band[], options: OnsetOptions, defaultLookAhead: number) {
    checkKeys('options', options, ['threshold', 'lookAhead']);
    const threshold = checkNumber('threshold', options.threshold ?? 2, 1, 100);
    const lookAhead = checkNumber('lookAhead', options.lookAhead ?? defaultLookAhead, 0, 1);
    checkMatrix(
      'transform',
      bands.map(({ count }) => count),
    );
    const { step } = bands[0];
    if (step >= 1) throw new RangeError('transform must have columns under a second apart; give it a sampleRate');
    this.pool = Math.max(1, Math.round(SHORTEST_STEP / step));
    this.step = this.pool * step;
    // Equation 8 leaves out a grid's compensation filters.
    this.lowest = 'compensation' in transform ? Number(transform.compensation) : 0;
    // A rise lies between two columns, and each band's cells have a delay of their own.
    this.start = bands.reduce((sum, { start }) => sum + start, 0) / bands.length + this.step / 2 - step;
    this.previous = new Float32Array(bands.length);
    this.picker = new PeakPicker(this.step, threshold, lookAhead);
    this.latency = (this.picker.ahead + 0.5) * this.step;
  }

  push(magnitudes: Float32Array): number | undefined {
    const { previous } = this;
    if (checkSamples('magnitudes', magnitudes).length !== previous.length) {
      throw new RangeError(`magnitudes must have ${previous.length} values, one a band, not ${magnitudes.length}`);
    }
    atOnce(checkSignal('magnitudes', magnitudes, 0));
    let level = 0;
    for (let band = this.lowest; band < previous.length; band++) {
      this.flux += Math.max(0, magnitudes[band] - previous[band]);
      level += magnitudes[band];
    }
    previous.set(magnitudes);
    if (++this.pooled < this.pool) return undefined;
    const peak = this.picker.push(this.flux, level);
    [this.pooled, this.flux] = [0, 0];
    return peak === undefined ? undefined : this.timeOf(peak);
  }

  flush(): number[] {
    this.previous.fill(0);
    [this.pooled, this.flux] = [0, 0];
    return this.picker.flush().map((peak) => this.timeOf(peak));
  }

  private timeOf(peak: number): number {
    return Math.max(0, this.start + peak * this.step);
  }
}

/** A detector for the columns of `transform`, from its first on. Times are in seconds from the first sample. */
export function createOnsetDetector(transform: Transform, options: OnsetOptions = {}): OnsetDetector {
  checkTransform(transform);
  return new FluxDetector(transform, transform.bands(0), options, 0.03);
}

/**
 * The times in seconds at which sounds begin. The magnitudes must form a matrix. That is so for a `gridWavelet`, a
 * `cwt` with `matrix: true`, and an `stft` with a `sampleRate`.
 *
 * The flux is the sum of the rises in magnitude from one column to the next, without a grid's compensation rows.
 * Columns much closer than 5 ms are pooled. An onset is the greatest flux within 30 ms that is above all of these:
 *
 * - `threshold` times the median, which looks 0.1 s back.
 * - 2 % of the column's summed magnitudes, so that a steady tone has no onsets.
 * - 1 % of the strongest recent flux, so that a quiet tail has none.
 */
export function detectOnsets(transform: Transform, magnitudes: Magnitudes, options: OnsetOptions = {}): number[] {
  checkTransform(transform);
  const { rows, length } = atOnce(checkMagnitudes(transform, magnitudes));
  const detector = new FluxDetector(transform, transform.bands(length), options, 0.1);
  const column = new Float32Array(rows.length);
  const onsets: number[] = [];
  for (let cell = 0; cell < rows[0].length; cell++) {
    for (let band = 0; band < rows.length; band++) column[band] = rows[band][cell];
    const onset = detector.push(column);
    if (onset !== undefined) onsets.push(onset);
  }
  return [...onsets, ...detector.flush()];
}
