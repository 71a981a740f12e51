// The spectrogram's pitch axis, in MIDI note numbers.

/** A1 and A8: the ends of the constant-Q scale. */
export const [LOWEST, HIGHEST] = [33, 117];

/** How far down the axis a pitch lies, from 0 to 1. */
export const depthOf = (pitch: number): number => (HIGHEST - pitch) / (HIGHEST - LOWEST);
export const pitchAt = (depth: number): number => HIGHEST - depth * (HIGHEST - LOWEST);
