export { overlapAddInverse, planRealFft, realFftPlanBytes, windowedRealFft } from '../real-fft';
