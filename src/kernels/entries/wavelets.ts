export { fft, fftPlanBytes, planFft } from '../fft';
export { inverseRealFft, planRealFft, realFft, realFftPlanBytes } from '../real-fft';
export { addProduct, combine, inner, magnitudeResidual } from '../wavelets/arrays';
export { filterColumns, spreadColumns } from '../wavelets/fir';
