// Block-wise synthesis (Holighaus and others, 2023, section IV-B), with the filters and the kernel of batch synthesis.
import { checkInteger, checkSamples, describe } from '../../../runtime/check.js';
import { checkObject, checkSignal } from '../../checks.js';
import { atOnce } from '../../steps.js';
import { type DualBank, TILE } from './dual-bank.js';
import { columnsOf } from './filters.js';
import type { Column } from './stream.js';
import type { Floats } from '../../transform.js';

/** Turns the columns of a `WaveletStream` back into sound as they arrive, in memory that does not grow. */
export interface WaveletSynthesisStream {
  /** The most seconds from a sample's entry into the analysis stream until this stream returns it. */
  readonly latency: number;
  /** Takes the next columns, from the first on, and returns the samples that they complete. Only `re` and `im` count. */
  push(columns: readonly Pick<Column, 're' | 'im'>[]): Floats;
  /**
   * Returns the remaining samples, and starts again. `length` is that of the whole signal, in samples. Without it, less
   * than a hop of silence may follow the signal.
   */
  flush(length?: number): Floats;
}

function checkColumns(columns: readonly Pick<Column, 're' | 'im'>[], bands: number): void {
  const given: unknown = columns;
  if (!Array.isArray(given)) throw new TypeError(`columns must be an array of columns, not ${describe(given)}`);
  for (const [i, column] of columns.entries()) {
    checkObject(`columns[${i}]`, column, '{ re, im }');
    for (const part of ['re', 'im'] as const) {
      const name = `columns[${i}].${part}`;
      const { length } = checkSamples(name, column[part]);
      if (length !== bands) throw new RangeError(`${name} must have ${bands} values, one a band, not ${length}`);
      atOnce(checkSignal(name, column[part]));
    }
  }
}

export class GridSynthesisStream implements WaveletSynthesisStream {
  readonly latency: number;

  constructor(
    private readonly bank: DualBank,
    sampleRate: number,
  ) {
    this.latency = (bank.dual.filters.after + bank.dual.before) / sampleRate;
  }

  push(columns: readonly Pick<Column, 're' | 'im'>[]): Floats {
    const { bank } = this;
    const { hop, rows } = bank.dual.filters;
    checkColumns(columns, rows.length);
    const origin = Math.max(0, bank.position);
    const samples = new Float32Array(Math.max(0, bank.position + columns.length * hop - origin));
    for (let first = 0; first < columns.length; first += TILE) {
      const count = Math.min(TILE, columns.length - first);
      const steps = bank.advance(count, [samples, origin], (band, floats, re, im) => {
        for (let i = 0; i < count; i++) {
          floats[re + i] = columns[first + i].re[band];
          floats[im + i] = columns[first + i].im[band];
        }
      });
      atOnce(steps);
    }
    return samples;
  }

  flush(length?: number): Floats {
    const { bank } = this;
    const { filters, before } = bank.dual;
    const longest = Math.max(0, bank.position + before - filters.before);
    if (length !== undefined && columnsOf(filters, checkInteger('length', length, 0)) !== bank.count) {
      throw new RangeError(
        `length must suit the ${bank.count} columns that were given, as ${longest} does, not ${length}`,
      );
    }
    const origin = Math.max(0, bank.position);
    const samples = new Float32Array((length ?? longest) - origin);
    atOnce(bank.finish(samples, origin));
    return samples;
  }
}
