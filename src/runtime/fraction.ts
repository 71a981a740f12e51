/**
 * The first value of a field that will hold fractions, and that is set before it is read. V8 lays an object out for the
 * values that it first holds. A field that began as a whole number would change that layout later, on the audio thread.
 */
export const UNSET_FRACTION = 0.5;
