// The bands of a constant-Q transform: their options, their frequency responses and how many cells each needs.
import type { AbortOptions } from '../../../runtime/abort.js';
import { checkBoolean, checkChoice, checkKeys, checkNumber } from '../../../runtime/check.js';
import { wholeVectors } from '../bank.js';
import { checkSampleRate } from '../transform.js';

/** The options of `cwt`. */
export interface CwtOptions extends AbortOptions {
  /** In hertz, from 1000 to 768000. */
  sampleRate: number;
  /** A Gaussian in log frequency ('log-normal', the default), or in frequency ('morlet'). */
  wavelet?: 'log-normal' | 'morlet';
  /** The width σ of a band's power response, as a share of its frequency: from 0.002 to 0.2. Default 0.02. */
  sigma?: number;
  /** Cents from one band to the next, from 2 to 1200. Default 20. */
  spacing?: number;
  /** The centre of the lowest wavelet, in hertz. Default 27.5. */
  minFrequency?: number;
  /** No wavelet is centred above this. Default 0.44 of the sample rate. */
  maxFrequency?: number;
  /**
   * P: each band keeps ±P·σ, from 0.5 to 9. Infinity gives the full-band form, with a cell a sample. Default 3. The cut
   * rings, as faint lines beside loud notes. 5 cuts far less, for about twice the cells.
   */
  truncation?: number;
  /** Gives every row the cells of the longest, so that they form a matrix. Default false. */
  matrix?: boolean;
}

/** The bins `first` to `last` of one band, and its number of cells. */
export interface Row {
  /** In bins. For a residual band this is the centre of the wavelet that gives it its one slope. */
  centre: number;
  first: number;
  last: number;
  /** The same bins widened to whole vectors: from `from` to just under `to`. */
  from: number;
  to: number;
  count: number;
}

/** Beyond this many σ a response is under 2·10⁻⁹, which single precision loses. */
const WHOLE_RESPONSE = 9;
/** Beyond this many σ a response is under 0.002: too little to tie two bands together. */
const USEFUL_RESPONSE = 5;
/**
 * Bands below this share of the sample rate get twice the cells that they need. A row with none to spare can hide a
 * slip of phase between two cells, and these rows hold most of the sound in a seventh of the cells.
 */
const DENSE_BELOW = 1 / 16;
const MAX_WAVELETS = 8192;
const SMALLEST_FFT = 16;
const TABLE_STEPS = 8192;

function powerOfTwo(least: number): number {
  return 2 ** Math.ceil(Math.log2(least));
}

export class Scale {
  readonly sampleRate: number;
  readonly sigma: number;
  readonly spacing: number;
  /** The number of wavelets. Band 0 and band `wavelets + 1` are the residuals. */
  readonly wavelets: number;
  /** The silence put before a signal, and at least after it: three deviations of the longest wavelet's envelope. */
  readonly margin: number;
  private readonly morlet: boolean;
  private readonly minFrequency: number;
  private readonly truncation: number;
  private readonly matrix: boolean;
  /** The ends of a band, over its centre, and the response between them. */
  private readonly low: number;
  private readonly high: number;
  private readonly table: Float64Array;

  constructor(options: CwtOptions) {
    const keys = ['sampleRate', 'wavelet', 'sigma', 'spacing', 'minFrequency', 'maxFrequency', 'truncation', 'matrix'];
    checkKeys('options', options, [...keys, 'signal']);
    const { truncation = 3 } = options;
    this.sampleRate = checkSampleRate(options.sampleRate);
    this.morlet = checkChoice('wavelet', options.wavelet ?? 'log-normal', ['log-normal', 'morlet']) === 'morlet';
    this.sigma = checkNumber('sigma', options.sigma ?? 0.02, 0.002, 0.2);
    this.spacing = checkNumber('spacing', options.spacing ?? 20, 2, 1200);
    this.truncation = truncation === Infinity ? truncation : checkNumber('truncation', truncation, 0.5, WHOLE_RESPONSE);
    this.matrix = checkBoolean('matrix', options.matrix ?? false);
    const maxFrequency = this.belowNyquist('maxFrequency', options.maxFrequency ?? 0.44 * this.sampleRate);
    this.minFrequency = this.belowNyquist('minFrequency', options.minFrequency ?? 27.5);
    this.wavelets = this.countUpTo(maxFrequency);
    this.checkOverlap();
    this.margin = Math.ceil((3 * this.sampleRate) / (2 * Math.PI * Math.SQRT2 * this.sigma * this.minFrequency));
    const reach = Math.min(this.truncation, WHOLE_RESPONSE);
    [this.low, this.high] = [this.ratioAt(-reach), this.ratioAt(reach)];
    this.table = Float64Array.from({ length: TABLE_STEPS + 2 }, (_, i) =>
      this.mother(this.low + ((this.high - this.low) * i) / TABLE_STEPS),
    );
  }

  frequencyOf(band: number): number {
    return this.minFrequency * 2 ** (((band - 1) * this.spacing) / 1200);
  }

  /** The length to which a signal is padded. */
  periodOf(length: number): number {
    return powerOfTwo(Math.max(2 * SMALLEST_FFT, length + 2 * this.margin));
  }

  /** Nakamura and Kameoka (2014), section 4.1: each band gets the least power of two that holds its bins. */
  rows(period: number): Row[] {
    const rows = Array.from({ length: this.wavelets + 2 }, (_, band) => {
      const centre = (this.frequencyOf(band) * period) / this.sampleRate;
      const first = band === 0 ? 0 : Math.min(period / 2, Math.ceil(centre * this.low));
      const last = Math.min(period / 2, band > this.wavelets ? Infinity : Math.floor(centre * this.high));
      const [from, to] = [first & ~3, wholeVectors(last + 1)];
      const least = Math.max(SMALLEST_FFT, (to - from) * (centre < DENSE_BELOW * period ? 2 : 1));
      return { centre, first, last, from, to, count: this.truncation === Infinity ? period : powerOfTwo(least) };
    });
    // Rounding, or the Nyquist frequency, must not leave a wavelet with fewer cells than the one below it.
    for (let band = 2; band <= this.wavelets; band++)
      rows[band].count = Math.max(rows[band].count, rows[band - 1].count);
    const longest = Math.max(...rows.map(({ count }) => count));
    return this.matrix ? rows.map((row) => ({ ...row, count: longest })) : rows;
  }

  /** Writes a band's response at its bins. A residual band is the next wavelet out, held at 1 beyond its centre. */
  respond(band: number, { centre, first, last }: Row, response: Float32Array): void {
    const { table, low, high } = this;
    const steps = TABLE_STEPS / (high - low);
    const slopeStart = band === 0 ? Math.max(first, Math.ceil(centre)) : first;
    const slopeEnd = band > this.wavelets ? Math.min(last, Math.floor(centre)) : last;
    response.fill(1, 0, last - first + 1);
    for (let bin = slopeStart; bin <= slopeEnd; bin++) {
      const position = Math.max(0, (bin / centre - low) * steps);
      const index = Math.floor(position);
      response[bin - first] = table[index] + (position - index) * (table[index + 1] - table[index]);
    }
  }

  /** Equation 25, or Morlet's Gaussian of the same width with the term that makes it 0 at 0 Hz. */
  private mother(ratio: number): number {
    const bell = (square: number) => Math.exp(-square / (4 * this.sigma ** 2));
    return this.morlet ? bell((ratio - 1) ** 2) - bell(ratio ** 2 + 1) : bell(Math.log(ratio) ** 2);
  }

  /** The frequency that lies this many σ from a centre, over that centre. */
  private ratioAt(deviations: number): number {
    return this.morlet ? Math.max(0, 1 + deviations * this.sigma) : Math.exp(deviations * this.sigma);
  }

  private belowNyquist(name: string, value: unknown): number {
    const [frequency, nyquist] = [checkNumber(name, value, 1), this.sampleRate / 2];
    if (frequency <= nyquist) return frequency;
    throw new RangeError(`${name} must be at most the Nyquist frequency, ${nyquist} Hz, not ${frequency}`);
  }

  private countUpTo(maxFrequency: number): number {
    checkNumber('minFrequency', this.minFrequency, 1, maxFrequency);
    const count = 1 + Math.floor((1200 * Math.log2(maxFrequency / this.minFrequency)) / this.spacing + 1e-6);
    if (count <= MAX_WAVELETS) return count;
    throw new RangeError(`spacing gives ${count} wavelets, and the limit is ${MAX_WAVELETS}; use a wider spacing`);
  }

  /** Section 2.3: every frequency must lie in two bands, so each band must reach its neighbour's centre. */
  private checkOverlap(): void {
    const reach = 1200 * Math.log2(this.ratioAt(Math.min(this.truncation, USEFUL_RESPONSE)));
    if (this.spacing <= reach) return;
    throw new RangeError(
      `the bands do not overlap everywhere at a spacing of ${this.spacing} cents, so any phases would be consistent and none could be estimated; use a spacing of at most ${Math.floor(10 * reach) / 10}, or a larger sigma or truncation`,
    );
  }
}
