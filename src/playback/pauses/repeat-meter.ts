/** The samples of a block that are looked at. They are picked with no filter: an aliased tone still repeats, and noise does not. */
const PICKS = 32;
const PICKS_A_SECOND = 3200;
/** From 2.5 to 20 ms, in picks. A shorter period has a multiple there. */
const FIRST_LAG = 8;
const LAST_LAG = 64;
/** The picks that are kept of each channel. */
const LINE = PICKS + LAST_LAG + 1;
/** The share of its likeness that a lag keeps from block to block, and the likeness from which sound has a pitch. */
const KEPT = 0.7;
const PITCHED = 0.6;

/** Tells sound that repeats, such as a vowel, a note or hum, from noise, at any level. */
export class RepeatMeter {
  /** Whether the last few blocks repeat. */
  pitched = false;
  readonly #stride: number;
  /** The place of the next pick in the next block. */
  #first = 0;
  readonly #lines: Float32Array;
  /** For each lag, how alike the sound and its past have been, up to 1. */
  readonly #likeness = new Float64Array(LAST_LAG + 1);

  constructor(
    sampleRate: number,
    private readonly channels: number,
    private readonly block: number,
  ) {
    this.#stride = Math.round(sampleRate / PICKS_A_SECOND);
    this.#lines = new Float32Array(channels * LINE);
  }

  reset(): void {
    this.#lines.fill(0);
    this.#likeness.fill(0);
  }

  /** Takes channel c from `c * block`. */
  measure(input: Float32Array): void {
    const lines = this.#lines;
    const likeness = this.#likeness;
    this.#pick(input);
    this.pitched = false;
    for (let lag = FIRST_LAG; lag <= LAST_LAG; lag++) {
      let products = 1e-30;
      let squares = 1e-20;
      for (let end = LINE; end <= lines.length; end += LINE) {
        for (let i = end - PICKS; i < end; i++) {
          products += lines[i] * lines[i - lag];
          squares += lines[i] * lines[i] + lines[i - lag] * lines[i - lag];
        }
      }
      likeness[lag] = KEPT * likeness[lag] + ((1 - KEPT) * 2 * products) / squares;
      if (likeness[lag] > PITCHED) this.pitched = true;
    }
  }

  #pick(input: Float32Array): void {
    const { block } = this;
    const lines = this.#lines;
    const stride = this.#stride;
    const first = this.#first;
    const count = ((block - first + stride - 1) / stride) | 0;
    for (let c = 0; c < this.channels; c++) {
      const end = (c + 1) * LINE;
      lines.copyWithin(end - LINE, end - LINE + count, end);
      for (let i = 0; i < count; i++) lines[end - count + i] = input[c * block + first + i * stride];
    }
    this.#first = first + count * stride - block;
  }
}
