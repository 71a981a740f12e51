// Block-wise analysis (Holighaus and others, 2023, section IV-B), with the filters and the kernel of batch analysis.
import { checkSignal } from '../../checks.js';
import { atOnce } from '../../steps.js';
import type { GridBank } from './bank.js';
import { type Filters, columnsOf, spanOf } from './filters.js';
import type { Floats } from '../../transform.js';

/** One cell of every band, lowest first. The three arrays share one buffer. */
export interface Column<Row extends Float32Array = Float32Array> {
  /** Seconds from the first sample. Each band's own delay puts its cell up to a hop later. */
  time: number;
  /** The real part of each band's cell. */
  re: Row;
  /** The imaginary part. */
  im: Row;
  /** The magnitude. */
  magnitudes: Row;
}

/** Gives the columns of `analyze` as the samples arrive, in memory that does not grow. */
export interface WaveletStream {
  /** Seconds from a column's `time` to the end of the sample that completes it. */
  readonly latency: number;
  /** Takes any number of samples, and returns the columns that they complete. A refused chunk changes nothing. */
  push(samples: Float32Array): Column<Floats>[];
  /** Returns the remaining columns as if silence followed, and starts again from time 0. */
  flush(): Column<Floats>[];
}

/** The most columns that are worked out together. */
export const STREAM_COLUMNS = 32;

export class GridStream implements WaveletStream {
  readonly latency: number;
  private readonly vector: number;
  private filled = 0;
  private received = 0;
  private emitted = 0;

  constructor(
    private readonly bank: GridBank,
    private readonly filters: Filters,
    private readonly sampleRate: number,
  ) {
    this.latency = filters.after / sampleRate;
    this.vector = bank.reserveVector();
    this.restart();
  }

  push(samples: Float32Array): Column<Floats>[] {
    atOnce(checkSignal('samples', samples));
    const columns: Column<Floats>[] = [];
    for (let taken = 0; taken < samples.length;) {
      const part = samples.subarray(taken, taken + this.buffer.length - this.filled);
      this.buffer.set(part, this.filled);
      this.filled += part.length;
      taken += part.length;
      const ready = 1 + Math.floor((this.filled - spanOf(this.filters, 1)) / this.filters.hop);
      if (ready > 0) columns.push(...this.emit(ready));
    }
    this.received += samples.length;
    return columns;
  }

  flush(): Column<Floats>[] {
    const missing = spanOf(this.filters, columnsOf(this.filters, this.received) - this.emitted) - this.filled;
    const columns = this.push(new Float32Array(Math.max(0, missing)));
    this.restart();
    return columns;
  }

  /** The samples from the first that the next column reads. Other jobs may move the memory, so no view is kept. */
  private get buffer(): Float32Array {
    return this.bank.space.view(this.vector, spanOf(this.filters, STREAM_COLUMNS));
  }

  private restart(): void {
    const { lead, hop, before } = this.filters;
    this.buffer.fill(0);
    [this.filled, this.received, this.emitted] = [lead * hop + before, 0, 0];
  }

  private emit(count: number): Column<Floats>[] {
    const { bank } = this;
    const { hop, lead, rows } = this.filters;
    const columns = Array.from({ length: count }, (_, i): Column<Floats> => {
      const cells = new Float32Array(3 * rows.length);
      const [re, im, magnitudes] = [0, 1, 2].map((part) =>
        cells.subarray(part * rows.length, (part + 1) * rows.length),
      );
      return { time: ((this.emitted + i - lead) * hop) / this.sampleRate, re, im, magnitudes };
    });
    const { floats } = bank.space;
    const sweep = bank.sweep({ from: this.vector, columns: count }, (piece) => {
      for (let i = 0; i < count; i++) {
        const re = (columns[i].re[piece.band] = floats[piece.re / 4 + i]);
        const im = (columns[i].im[piece.band] = floats[piece.im / 4 + i]);
        columns[i].magnitudes[piece.band] = Math.sqrt(re * re + im * im);
      }
    });
    atOnce(sweep);
    this.buffer.copyWithin(0, count * hop, this.filled);
    this.filled -= count * hop;
    this.emitted += count;
    return columns;
  }
}
