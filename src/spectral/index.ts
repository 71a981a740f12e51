export type { IterationOptions, IterationReport, Reconstruction } from './iterate.js';
export type { StartingPhase } from './problem.js';
export { type ReconstructOptions, reconstruct } from './reconstruct.js';
export { type Band, type Coefficients, type Magnitudes, type Transform, magnitude } from './transform.js';
