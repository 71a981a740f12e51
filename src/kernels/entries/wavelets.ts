export { fft, fftPlanBytes, planFft } from '../fft';
export { inverseRealFft, planRealFft, realFft, realFftPlanBytes } from '../real-fft';
export { addSquare, combine, inner, magnitudeResidual } from '../wavelets/arrays';
export { addBand, takeBand } from '../wavelets/band';
export { filterColumns, spreadColumns } from '../wavelets/fir';
