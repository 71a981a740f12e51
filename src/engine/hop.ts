/**
 * What the stages of one hop tell each other. It is a record, and not arguments, because V8 puts a fraction on the heap
 * when it passes one to a function. Fractional fields start fractional, so that their shape never changes. A global such as
 * Infinity in one branch of a choice boxes the other branch too, so the audio thread's code avoids that.
 */
export class Hop {
  /** Source samples, and output samples, for each engine sample. */
  inStep = 0.5;
  outStep = 0.5;
  /** The `inStep` that the sound now leaving was read with. */
  heardInStep = 0.5;
  pitch = 0.5;
  /** The envelope at this many times a frequency is to be heard at that frequency. 1 leaves the formants alone. */
  formantRatio = 0.5;
  /** How many times longer the signal is to become, in engine samples. */
  stretch = 0.5;
  /** Whether pitch and rate are both exactly 1. */
  unchanged = false;
  /** The engine samples that were added to the signal, and the fraction of one by which it falls short of its placement. */
  made = 0;
  shortfall = 0.5;
}
