// The quantiser and decoders of Sato, Ono, Kamamoto and Sagayama (2012).
import { checkChoice, checkInteger, checkKeys, checkNumber } from '../runtime/check.js';
import { constrainedGriffinLim, griffinLim } from './griffin-lim.js';
import { ITERATION_KEYS, type IterationOptions, type Reconstruction, Run } from './iterate.js';
import type { Problem } from './estimate.js';
import { polar } from './problem.js';
import { type Steps, atOnce, eachRun } from './steps.js';
import { cellCounts, checkCells, checkMagnitudes, checkObject, checkTransform } from './checks.js';
import { magnitude } from './magnitude.js';
import { type Coefficients, type Transform, createRows } from './transform.js';

const MAX_BITS = 16;

/** The bits that each cell gets. */
export interface QuantizeOptions {
  /** For the logarithm of each magnitude, from 0 to 16. */
  amplitudeBits: number;
  /** For each phase, from 0 to 16. */
  phaseBits: number;
}

/** One band's codes, counted from 0, and the statistics of the natural logarithms of its magnitudes. */
export interface QuantizedBand<Codes extends Uint16Array = Uint16Array> {
  /** A code for each cell's magnitude. */
  amplitudes: Codes;
  /** A code for each cell's phase. */
  phases: Codes;
  /** The mean logarithm, or −Infinity in a silent band. */
  mean: number;
  /** The standard deviation of the logarithms. */
  deviation: number;
}

/** Quantised coefficients, as plain data. */
export interface Quantized<Codes extends Uint16Array = Uint16Array> extends QuantizeOptions {
  /** Lowest first. */
  bands: QuantizedBand<Codes>[];
  /** The length of the signal, in samples. */
  length: number;
}

/** The options of `decode`. */
export interface DecodeOptions extends IterationOptions {
  /**
   * 'direct' uses the middle of each phase's range. 'free' goes on from there with Griffin-Lim, and
   * 'range-constrained' (the default) does so without leaving the range.
   */
  method?: 'direct' | 'free' | 'range-constrained';
}

function checkBits(prefix: string, { amplitudeBits, phaseBits }: QuantizeOptions): QuantizeOptions {
  return {
    amplitudeBits: checkInteger(`${prefix}amplitudeBits`, amplitudeBits, 0, MAX_BITS),
    phaseBits: checkInteger(`${prefix}phaseBits`, phaseBits, 0, MAX_BITS),
  };
}

/** Equations 2 to 5, less one: which of 2^bits equal parts of ±`reach` holds `value`, or is nearest. */
function encode(value: number, reach: number, bits: number): number {
  const code = reach > 0 ? Math.ceil((value / reach + 1) * 2 ** (bits - 1)) - 1 : 0;
  return Math.max(0, Math.min(2 ** bits - 1, code));
}

/** Equations 6 and 7: the middle of that part. */
function middleOf(code: number, reach: number, bits: number): number {
  return reach * ((2 * code + 1) / (1 << bits) - 1);
}

function quantizeBand(
  row: Float32Array,
  re: Float32Array,
  im: Float32Array,
  bits: QuantizeOptions,
): QuantizedBand<Uint16Array<ArrayBuffer>> {
  const logs = new Float64Array(row).map(Math.log);
  // A cell of exactly zero has no logarithm. It stays out of the statistics, and gets the lowest code.
  const finite = logs.filter(Number.isFinite);
  const mean = finite.length > 0 ? finite.reduce((sum, log) => sum + log) / finite.length : -Infinity;
  const deviation = Math.sqrt(finite.reduce((sum, log) => sum + (log - mean) ** 2, 0) / Math.max(1, finite.length));
  const codes = new Uint16Array(row.length);
  return {
    amplitudes: codes.map((_, i) => encode(logs[i] - mean, 3 * deviation, bits.amplitudeBits)),
    phases: codes.map((_, i) => encode(Math.atan2(im[i], re[i]), Math.PI, bits.phaseBits)),
    mean,
    deviation,
  };
}

/**
 * Rounds each cell's log magnitude and its phase to a few bits. Magnitudes further than three deviations from their
 * band's mean are clipped, which limits the accuracy however many bits there are. Cells of exactly zero are left out of
 * the statistics, and get the lowest code.
 */
export function quantize(coefficients: Coefficients, options: QuantizeOptions): Quantized<Uint16Array<ArrayBuffer>> {
  checkKeys('options', options, ['amplitudeBits', 'phaseBits']);
  const bits = checkBits('', options);
  const { rows, length } = magnitude(coefficients);
  for (const part of ['re', 'im'] as const) atOnce(checkCells(`coefficients.${part}`, coefficients[part]));
  const bands = rows.map((row, band) => quantizeBand(row, coefficients.re[band], coefficients.im[band], bits));
  return { ...bits, bands, length };
}

function checkCodes(name: string, codes: unknown, count: number): void {
  if (Object.prototype.toString.call(codes) !== '[object Uint16Array]' || (codes as Uint16Array).length !== count) {
    throw new TypeError(`${name} must be a Uint16Array of ${count} codes`);
  }
}

function checkRange(bands: QuantizedBand[], part: 'amplitudes' | 'phases', bits: number): Steps {
  const most = 2 ** bits - 1;
  const rows = bands.map((band) => band[part]);
  return eachRun(rows, (band, first, end) => {
    const row = rows[band];
    for (let i = first; i < end; i++) {
      if (row[i] > most) checkInteger(`quantized.bands[${band}].${part}[${i}]`, row[i], 0, most);
    }
  });
}

function* checkQuantized(transform: Transform, quantized: Quantized): Steps {
  checkObject('quantized', quantized, 'the result of quantize()');
  const { amplitudeBits, phaseBits } = checkBits('quantized.', quantized);
  const { bands, length } = quantized;
  const offered = Array.isArray(bands) ? (bands as (Partial<QuantizedBand> | null)[]).at(0)?.phases?.length : undefined;
  const counts = cellCounts(transform, checkInteger('quantized.length', length, 0), offered);
  if (!Array.isArray(bands) || bands.length !== counts.length) {
    throw new RangeError(`quantized.bands must be an array of the transform's ${counts.length} bands`);
  }
  counts.forEach((count, i) => {
    const name = `quantized.bands[${i}]`;
    checkObject(name, bands[i], '{ amplitudes, phases, mean, deviation }');
    checkCodes(`${name}.amplitudes`, bands[i].amplitudes, count);
    checkCodes(`${name}.phases`, bands[i].phases, count);
    if (bands[i].mean !== -Infinity) checkNumber(`${name}.mean`, bands[i].mean, -104, 89);
    checkNumber(`${name}.deviation`, bands[i].deviation, 0);
  });
  yield* checkRange(bands, 'amplitudes', amplitudeBits);
  yield* checkRange(bands, 'phases', phaseBits);
}

/** Equations 6 to 9: every cell starts in the middle of the ranges of its two codes. */
function* problemOf(transform: Transform, quantized: Quantized): Steps<Problem> {
  yield* checkQuantized(transform, quantized);
  const { bands, length, amplitudeBits, phaseBits } = quantized;
  const rows = createRows(bands.map(({ amplitudes }) => amplitudes.length));
  yield* eachRun(rows, (band, first, end) => {
    const [row, { amplitudes, mean, deviation }] = [rows[band], bands[band]];
    for (let i = first; i < end; i++) row[i] = Math.exp(mean + middleOf(amplitudes[i], 3 * deviation, amplitudeBits));
  });
  const magnitudes = yield* checkMagnitudes(transform, { rows, length });
  const start = yield* polar(magnitudes, (band, cell) => middleOf(bands[band].phases[cell], Math.PI, phaseBits));
  return { magnitudes, start };
}

/** Turns quantised coefficients back into a signal (equations 6 to 15). `iterations` defaults to 200. */
export async function decode(
  transform: Transform,
  quantized: Quantized,
  options: DecodeOptions = {},
): Promise<Reconstruction> {
  checkTransform(transform);
  checkKeys('options', options, ['method', ...ITERATION_KEYS]);
  const method = checkChoice('method', options.method ?? 'range-constrained', ['direct', 'free', 'range-constrained']);
  const run = new Run(method === 'direct' ? { ...options, iterations: 0 } : options, 200);
  const problem = await run.complete(problemOf(transform, quantized));
  const { length, phaseBits } = quantized;
  if (problem.magnitudes.peak === 0) return run.silence(length);
  const range = Math.PI / 2 ** phaseBits;
  const free = method !== 'range-constrained' || phaseBits === 0;
  return run.solve(
    () => (free ? griffinLim(transform, problem, 0) : constrainedGriffinLim(transform, problem, range)),
    true,
  );
}
