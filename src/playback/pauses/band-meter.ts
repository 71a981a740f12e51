import { saneOrSilent } from '../../runtime/samples.js';

/** Speech is sought in three bands, since the soft end of a word stands out from noise in one of them long after it is lost in their sum. */
export const BANDS = 3;
const EDGES_HZ = [120, 700, 3000];
/** One-pole filters for each channel: two in a row at each edge. */
const POLES = 2 * BANDS;

/** Measures the mean square of each block of a sound, in each band. */
export class BandMeter {
  /** Of the last block. */
  readonly levels = new Float64Array(BANDS);
  readonly #gains: Float64Array;
  readonly #poles: Float64Array;

  constructor(
    sampleRate: number,
    private readonly channels: number,
    private readonly block: number,
  ) {
    this.#gains = Float64Array.from(EDGES_HZ, (hz) => 1 - Math.exp((-2 * Math.PI * hz) / sampleRate));
    this.#poles = new Float64Array(POLES * channels);
  }

  reset(): void {
    this.#poles.fill(0);
  }

  /** Takes channel c from `c * block`, and leaves it there without its rumble and its bad samples. */
  measure(input: Float32Array): void {
    this.levels.fill(0);
    for (let c = 0; c < this.channels; c++) this.#addChannel(input, c);
  }

  #addChannel(input: Float32Array, channel: number): void {
    const { block, levels } = this;
    const poles = this.#poles;
    const gains = this.#gains;
    const state = POLES * channel;
    let rumble1 = poles[state];
    let rumble2 = poles[state + 1];
    let low1 = poles[state + 2];
    let low2 = poles[state + 3];
    let middle1 = poles[state + 4];
    let middle2 = poles[state + 5];
    let low = 0;
    let middle = 0;
    let high = 0;
    for (let i = channel * block, end = i + block; i < end; i++) {
      // The tiny tone keeps the filters clear of denormal numbers in silence.
      let x = saneOrSilent(input[i]) + ((i & 1) - 0.5) * 1e-12;
      x -= rumble1 += gains[0] * (x - rumble1);
      x -= rumble2 += gains[0] * (x - rumble2);
      input[i] = x;
      low1 += gains[1] * (x - low1);
      low2 += gains[1] * (low1 - low2);
      x -= 2 * low1 - low2;
      middle1 += gains[2] * (x - middle1);
      middle2 += gains[2] * (middle1 - middle2);
      x -= 2 * middle1 - middle2;
      low += low2 * low2;
      middle += middle2 * middle2;
      high += x * x;
    }
    poles[state] = rumble1;
    poles[state + 1] = rumble2;
    poles[state + 2] = low1;
    poles[state + 3] = low2;
    poles[state + 4] = middle1;
    poles[state + 5] = middle2;
    levels[0] += low / input.length;
    levels[1] += middle / input.length;
    levels[2] += high / input.length;
  }
}
