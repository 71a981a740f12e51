export { fft, fftPlanBytes, planFft } from '../fft';
export { transpose, twiddle } from '../wavelets/long-fft';
export { addSquare, combine, inner, magnitudeResidual } from '../wavelets/arrays';
export { addBand, takeBand } from '../wavelets/band';
export { filterColumns, spreadColumns } from '../wavelets/fir';
export { gatherGroup } from '../wavelets/dual';
