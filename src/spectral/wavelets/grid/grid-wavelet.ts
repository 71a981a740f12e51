import { inSlices } from '../../steps.js';
import type { Band } from '../../transform.js';
import { loadKernels } from '../bank.js';
import { type BankFamily, type WaveletTransform, createTransform } from '../transform.js';
import { GridBank } from './bank.js';
import { DualBank, dualSynthesis, sortedDual } from './dual-bank.js';
import { dualFilters } from './dual.js';
import { type Filters, columnsOf, createFilters } from './filters.js';
import { MAX_RATIO, frameBounds } from './frame-bounds.js';
import { type GridSettings, type GridWaveletOptions, checkGridOptions } from './options.js';
import { GridStream, STREAM_COLUMNS, type WaveletStream } from './stream.js';
import { GridSynthesisStream, type WaveletSynthesisStream } from './synthesis-stream.js';

/**
 * A wavelet transform whose cells form a matrix. Its filters have unit energy. Row 0 has half of that. So white noise
 * looks level, and a tone looks weaker in a higher row.
 *
 * - Row n is centred on n · `sampleRate` / (2 · `bands`).
 * - The matrix has every column whose filters touch the signal, so the first lie before time 0. Each row's `start`
 *   includes its delay, which is up to one hop.
 * - `synthesize` applies the canonical dual frame by conjugate gradients. A higher frame bound ratio needs more steps.
 */
export interface GridWavelet extends WaveletTransform {
  /** Samples from one column to the next: ⌊2 · `bands` / `oversampling`⌋. */
  readonly hop: number;
  /** The number of rows below the lowest wavelet. */
  readonly compensation: number;
  /** How unevenly the cells weigh different signals. 1 is a tight frame. */
  frameBoundRatio(): number;
  /** A new analyser for samples that arrive in chunks. */
  stream(): WaveletStream;
  /** A new synthesiser for the columns of such a stream. It needs the `dual` option. */
  synthesisStream(): WaveletSynthesisStream;
}

/** 2²⁵ samples. */
const MAX_LENGTH = 33_554_432;

function bandsOf({ sampleRate, bands }: GridSettings, filters: Filters, length: number): Band[] {
  const [count, step] = [columnsOf(filters, length), filters.hop / sampleRate];
  return filters.rows.map(({ delay }, band) => ({
    frequency: (band * sampleRate) / (2 * bands),
    count,
    start: (delay - filters.lead) * step,
    step,
  }));
}

function refuseUnstable({ delays }: GridSettings): never {
  const remedy =
    delays === 'none' ? "use delays: 'kronecker'" : 'raise oversampling, or leave compensation at its default';
  throw new RangeError(
    `this bank is unstable: its frame bound ratio is above ${MAX_RATIO}, so it cannot be inverted reliably; ${remedy}`,
  );
}

/**
 * Makes the wavelet transform of Holighaus, Koliander, Hollomey and Pillichshammer (2023). `compensation` and `bands`
 * follow the wavelet and the oversampling, so a Q alone gives a stable bank. One whose frame bound ratio is above 100
 * is refused. It takes at most 2²⁷ cells, 2²³ taps in all its filters, and 2²⁵ samples, which is over 11 minutes at 48
 * kHz.
 */
export async function gridWavelet(options: GridWaveletOptions): Promise<GridWavelet> {
  const settings = checkGridOptions(options);
  const job = { signal: options.signal };
  const filters = await inSlices(createFilters(settings), job);
  const module = await loadKernels();
  const bounds = await inSlices(frameBounds(module, filters), job);
  const ratio = bounds.upper / bounds.lower;
  if (!(ratio <= MAX_RATIO)) refuseUnstable(settings);
  const responses = settings.dual ? await inSlices(dualFilters(module, filters, bounds), job) : undefined;
  const dual = responses && (await inSlices(sortedDual(module, filters, responses), job));
  const bankOf = (columns: number, length = 0) => new GridBank(module, filters, { columns, length, bounds });
  const family: BankFamily = {
    bands: (length) => bandsOf(settings, filters, length),
    bank: (length) => bankOf(columnsOf(filters, length), length),
    synthesis: dual && ((cells) => dualSynthesis(dual, cells)),
    maxLength: MAX_LENGTH,
    advice: 'use less oversampling',
  };
  return createTransform(family, {
    hop: settings.hop,
    compensation: settings.compensation,
    frameBoundRatio: () => ratio,
    stream: () => new GridStream(bankOf(STREAM_COLUMNS), filters, settings.sampleRate),
    synthesisStream() {
      if (!dual) throw new TypeError('synthesisStream needs the dual filters: give gridWavelet the option dual: true');
      return new GridSynthesisStream(new DualBank(dual), settings.sampleRate);
    },
  });
}
