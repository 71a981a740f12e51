export { acceptMagnitudes } from '../spectral/accept';
export { addFrame, framePlanBytes, planFrame } from '../spectral/frame';
export { exportRow, gridLevelBytes, gridRowBytes, importRow, planGrid, planeOf } from '../spectral/grid';
export { planSweep, sweep } from '../spectral/sweep';
export { setLayout } from '../shift/layout';
export { resample } from '../shift/resample';
