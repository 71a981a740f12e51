// How far the resamplers' steps can go. Buffers are sized by these.

/** No pitch reads the source faster than this many samples for each engine sample. */
export const MAX_IN_STEP = 1.4;
/** The most output samples for each engine sample, at equal sample rates: that of a sudden drop of four octaves. */
export const MAX_OUT_STEP = 4 * MAX_IN_STEP;
/** The same at a steady pitch. At −24 semitones it settles at 2.52, and only a tape goes lower. */
export const SETTLED_OUT_STEP = 2.6;
/** The most that a step is bent to bring a position onto a whole sample: a third of a cent. */
export const MAX_TRIM = 2e-4;
