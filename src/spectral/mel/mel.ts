// Mel spectrograms, which is what most models of speech take and emit.
import { abortable } from '../../runtime/abort.js';
import { checkKeys, checkNumber } from '../../runtime/check.js';
import { MEL_KEYS, type MelBandOptions, type MelSettings, checkMel } from '../../lws/mel.js';
import { type Internals, internals } from '../estimate.js';
import { atOnce } from '../steps.js';
import { analyzeAt, bandsOf } from '../stft/analysis.js';
import { type Stage, loadKernels, stages } from '../stft/frames.js';
import { STFT_KEYS, type StftOptions, checkStftOptions } from '../stft/settings.js';
import { createStft } from '../stft/stft.js';
import type { Analysis, Band } from '../transform.js';
import { expand } from './expand.js';

/** The options of `mel`: those of the bands, and those of the STFT under them. */
export interface MelOptions extends MelBandOptions, Omit<StftOptions, 'inverse'> {
  /** In hertz, from 1000 to 768000. */
  sampleRate: number;
  /** `analyze` raises a band to this before it takes the `log`: from 10⁻³⁰ to 1. Default 10⁻⁵, or 10⁻¹⁰ for powers. */
  floor?: number;
  /**
   * Before it takes the `log`, `analyze` also raises a band to this many decibels under the signal's loudest, as
   * `top_db` does in librosa: from 0 to 600, or Infinity. Default Infinity, or 80 with `log: 'whisper'`.
   */
  topDb?: number;
}

/** A bank of mel bands on an STFT. `reconstruct` and `createReconstructor` turn its values back into sound. */
export interface Mel {
  /** The samples in a frame. */
  readonly size: number;
  /** The samples from one frame to the next. */
  readonly hop: number;
  /** The mel spectrogram, `rows[band][frame]`, in the unit that the `power` and `log` options say. */
  analyze(samples: Float32Array): Analysis;
  /** Where the cells of a signal of `length` samples lie. */
  bands(length: number): Band[];
}

/** The share of the loudest band that `topDb` stands for. */
function rangeOf({ log, topDb }: MelOptions, power: number): number {
  if (topDb === undefined) return log === 'whisper' ? 1e-8 : 0;
  return topDb === Infinity ? 0 : 10 ** ((-checkNumber('topDb', topDb, 0, 600) * power) / 20);
}

function takeLogs(rows: Float32Array[], { slope, offset }: MelSettings, floor: number, range: number): void {
  const peak = rows.reduce((most, row) => row.reduce((a, b) => Math.max(a, b), most), 0);
  const least = Math.max(floor, range * peak);
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) row[i] = (Math.log(Math.max(least, row[i])) - offset) / slope;
  }
}

function internalsOf(stage: Required<Stage>): Internals {
  const stft = createStft(stage);
  const { griffinLim, lengthOf } = { ...internals.get(stft) };
  const mel: Internals['mel'] = { stft, signed: stage.mel.slope !== 0, expand: (given) => expand(stage, given) };
  return { griffinLim, lengthOf, gradient: true, mel };
}

/**
 * Makes a bank of mel bands. To match another tool's, spread one of `melPresets` into the options. Its own defaults
 * match no other tool's.
 */
export async function mel(options: MelOptions): Promise<Mel> {
  checkKeys('options', options, [...MEL_KEYS, 'floor', 'topDb', ...STFT_KEYS.filter((key) => key !== 'inverse')]);
  const sampleRate = checkNumber('sampleRate', options.sampleRate, 1000, 768000);
  // A model expects exactly the usual number of frames.
  const settings = { ...checkStftOptions(options), extends: false };
  const bands = checkMel(options, settings, sampleRate);
  const floor = checkNumber('floor', options.floor ?? 1e-5 ** bands.power, 1e-30, 1);
  const range = rangeOf(options, bands.power);
  const stage = { settings, mel: bands, module: await abortable(options, loadKernels) };
  const bank: Mel = {
    size: settings.size,
    hop: settings.hop,
    analyze: (samples) =>
      analyzeAt(stage, samples, 1, (frames, analyze) => {
        const fill = (frame: number) => {
          analyze(frame);
          frames.kernels.melBands(frames.spectrum, frames.spectrum);
        };
        const [rows] = atOnce(frames.write(1, bands.bands, fill));
        if (bands.slope !== 0) takeLogs(rows, bands, floor, range);
        return { rows, length: frames.length };
      }),
    bands: (length) => bandsOf(settings, bands.centres, length),
  };
  internals.set(bank, internalsOf(stage));
  stages.set(bank, stage);
  return bank;
}
