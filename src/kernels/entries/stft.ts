export { amplify, readColumn, writeColumn } from '../spectral/columns';
export { addFrame, analyzeFrame, framePlanBytes, planFrame } from '../spectral/frame';
export { exportRow, gridLevelBytes, gridRowBytes, importRow, planGrid, planeOf } from '../spectral/grid';
export { constrain, distance, extrapolate, takePhases } from '../spectral/projection';
export { energyOfSums, planSweep, sweep } from '../spectral/sweep';
export { gradientBytes, integrateFrame, planGradient, planSlopes, repeatFrame, takeFrame } from '../spectral/gradient';
export { fitBands, melBands, planMel } from '../spectral/mel';
