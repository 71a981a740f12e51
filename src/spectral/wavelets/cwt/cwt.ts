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

/** A constant-Q transform. A tone at a band's centre gives cells of the tone's amplitude. */
export interface Cwt extends WaveletTransform {
  /** The magnitudes moved by −48 to 48 `semitones`, in new rows for `reconstruct`. */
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

/** Makes the continuous wavelet transform of Nakamura and Kameoka (2014), with a residual band at each end. */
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
