/** Values are remembered for this many spans of this many blocks. */
const SPANS = 8;
const SPAN_BLOCKS = 100;
const UNKNOWN = 1e30;

/** The least of each of a few values, over the last seven to eight seconds. */
export class RecentLeast {
  /** UNKNOWN if none was offered. */
  readonly values: Float64Array;
  readonly #spans: Float64Array;
  #blocks = 0;

  constructor(count: number) {
    this.values = new Float64Array(count);
    this.#spans = new Float64Array(SPANS * count);
    this.reset();
  }

  reset(): void {
    this.values.fill(UNKNOWN);
    this.#spans.fill(UNKNOWN);
    this.#blocks = 0;
  }

  /** Call once for each block, with its values or with none. */
  follow(offered: Float64Array | null): void {
    const { values } = this;
    const spans = this.#spans;
    const count = values.length;
    this.#blocks = (this.#blocks + 1) % (SPANS * SPAN_BLOCKS);
    const span = count * ((this.#blocks / SPAN_BLOCKS) | 0);
    if (this.#blocks % SPAN_BLOCKS === 0) spans.fill(UNKNOWN, span, span + count);
    for (let k = 0; k < count; k++) {
      if (offered) spans[span + k] = Math.min(spans[span + k], offered[k]);
      values[k] = UNKNOWN;
      for (let i = k; i < spans.length; i += count) values[k] = Math.min(values[k], spans[i]);
    }
  }
}
