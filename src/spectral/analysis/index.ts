export { type Factorization, type NmfOptions, nmf } from './nmf.js';
export { type OnsetDetector, type OnsetOptions, createOnsetDetector, detectOnsets } from './onsets.js';
