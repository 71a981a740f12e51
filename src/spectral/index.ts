/**
 * Transforms of whole signals, and the way back from magnitudes to sound. A signal is one Float32Array. Every transform
 * gives one row for each band, lowest first, as plain data that `postMessage` can carry. A transform itself cannot be
 * sent: make it in the thread that uses it.
 *
 * @module rephase/spectral
 */

export type { IterationOptions, IterationReport, Reconstruction } from './iterate.js';
export type { StartingPhase } from './problem.js';
export { type ReconstructOptions, reconstruct } from './reconstruct.js';
export { magnitude } from './magnitude.js';
export type { Band, Coefficients, Magnitudes, Transform } from './transform.js';
export { inconsistency } from './inconsistency.js';
export {
  type DecodeOptions,
  type QuantizeOptions,
  type Quantized,
  type QuantizedBand,
  decode,
  quantize,
} from './quantize.js';
export type { CoefficientsInput, MagnitudesInput, Matrix, Tensor } from './input.js';
export { type Stft, stft } from './stft/stft.js';
export type { StftOptions } from './stft/settings.js';
export type { StftSynthesisStream } from './stft/synthesis.js';
export { type Mel, type MelOptions, mel } from './mel/mel.js';
export { melPresets } from './mel/presets.js';
export { type Reconstructor, type ReconstructorOptions, createReconstructor } from './reconstructor.js';
export type { Threshold } from '../lws/threshold.js';
export { type Factorization, type NmfOptions, nmf } from './analysis/nmf.js';
export { type OnsetDetector, type OnsetOptions, createOnsetDetector, detectOnsets } from './analysis/onsets.js';
export { type Cwt, cwt } from './wavelets/cwt/cwt.js';
export type { CwtOptions } from './wavelets/cwt/scale.js';
export { type GridWavelet, gridWavelet } from './wavelets/grid/grid-wavelet.js';
export type { GridWaveletOptions } from './wavelets/grid/options.js';
export type { Column, WaveletStream } from './wavelets/grid/stream.js';
export type { WaveletSynthesisStream } from './wavelets/grid/synthesis-stream.js';
export type { WaveletTransform } from './wavelets/transform.js';
