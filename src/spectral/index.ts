export type { IterationOptions, IterationReport, Reconstruction } from './iterate.js';
export type { StartingPhase } from './problem.js';
export { type ReconstructOptions, reconstruct } from './reconstruct.js';
export { type Band, type Coefficients, type Magnitudes, type Transform, magnitude } from './transform.js';
export { inconsistency } from './inconsistency.js';
export {
  type DecodeOptions,
  type QuantizeOptions,
  type Quantized,
  type QuantizedBand,
  decode,
  quantize,
} from './quantize.js';
export { type Stft, type StftOptions, stft } from './stft/stft.js';
export type { Threshold } from '../engine/stft/threshold.js';
