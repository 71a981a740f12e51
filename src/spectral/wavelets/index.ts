export { type Cwt, cwt } from './cwt/cwt.js';
export type { CwtOptions } from './cwt/scale.js';
export { type GridWavelet, gridWavelet } from './grid/grid-wavelet.js';
export type { GridWaveletOptions } from './grid/options.js';
export type { Column, WaveletStream } from './grid/stream.js';
export type { WaveletTransform } from './transform.js';
