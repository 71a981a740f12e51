import { abortable } from '../../../runtime/abort.js';
import { checkKeys, checkNumber } from '../../../runtime/check.js';
import { checkMagnitudes } from '../../checks.js';
import { atOnce } from '../../steps.js';
import type { Analysis, Band, Magnitudes } from '../../transform.js';
import { loadKernels } from '../bank.js';
import { type BankFamily, type WaveletTransform, createTransform } from '../transform.js';
import { CwtBank } from './bank.js';
import { integratePhase } from './phase-gradient.js';
import { type CwtOptions, Scale } from './scale.js';
import { moveRows } from './transpose.js';

/**
 * A constant-Q transform. A tone at a band's centre gives cells of the tone's amplitude.
 *
 * - Row n is centred on `minFrequency` · 2^((n − 1) · `spacing` / 1200). The first and last rows hold everything below
 *   and above the wavelets, and `bands` gives their frequencies as 0 and Nyquist.
 * - The signal is padded with silence on both sides, to a power of two, and the rows cover the padding. So `start` is
 *   negative, and up to half of the cells lie past the end. Use `bands` to place them.
 * - A row's count is the least power of two that holds its band. Below a sixteenth of the sample rate it is twice that,
 *   which phase estimation needs.
 * - `synthesize` is the pseudo-inverse on the padded signal. It and `inconsistency` weigh each cell by its `step`.
 */
export interface Cwt extends WaveletTransform {
  /**
   * The magnitudes moved by −48 to 48 `semitones`, in new rows for `reconstruct`. A shift between rows is interpolated.
   * Rows that move off the scale are lost, and the residual bands become zero. Formants move with the pitch.
   */
  transpose(
    magnitudes: Magnitudes,
    options: {
      /** From −48 to 48. */
      semitones: number;
    },
  ): Analysis;
}

/** The longest padded signal: 2²⁴ samples. */
const MAX_PERIOD = 16_777_216;

function bandsOf(scale: Scale, length: number): Band[] {
  const { sampleRate, margin, wavelets } = scale;
  const period = scale.periodOf(length);
  return scale.rows(period).map(({ count }, band) => ({
    frequency: band === 0 ? 0 : band > wavelets ? sampleRate / 2 : scale.frequencyOf(band),
    count,
    start: -margin / sampleRate,
    step: period / count / sampleRate,
  }));
}

/**
 * Makes the continuous wavelet transform of Nakamura and Kameoka (2014), with a residual band at each end. Each band
 * must reach its neighbour's centre within ±Pσ and ±5σ, or any phases would be consistent. It takes at most 8192
 * wavelets, 2²⁷ cells, and 2²⁴ samples with the padding, which is under six minutes at 48 kHz.
 */
export async function cwt(options: CwtOptions): Promise<Cwt> {
  const scale = new Scale(options);
  const maxLength = MAX_PERIOD - 2 * scale.margin;
  if (maxLength <= 0) {
    throw new RangeError(`the lowest wavelet is longer than ${MAX_PERIOD} samples; raise minFrequency or sigma`);
  }
  const module = await abortable(options, loadKernels);
  const family: BankFamily = {
    bands: (length) => bandsOf(scale, length),
    bank: (length) => new CwtBank(module, scale, length),
    integratePhase: (rows, cells) => integratePhase(scale, rows, cells),
    maxLength,
    advice: 'use a wider spacing, a smaller truncation or no matrix',
  };
  const transform: Cwt = createTransform<Pick<Cwt, 'transpose'>>(family, {
    transpose(magnitudes, move) {
      checkKeys('options', move, ['semitones']);
      const shift = (100 * checkNumber('semitones', move.semitones, -48, 48)) / scale.spacing;
      const { rows, length } = atOnce(checkMagnitudes(transform, magnitudes));
      return { rows: moveRows(rows, shift), length };
    },
  });
  return transform;
}
