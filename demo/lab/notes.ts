// The spectrogram's pitch axis. A pitch is a MIDI note number.

/** A1 and A8: the ends of the constant-Q scale. */
export const [LOWEST, HIGHEST] = [33, 117];

const NAMES = ['C', 'C♯', 'D', 'E♭', 'E', 'F', 'F♯', 'G', 'A♭', 'A', 'B♭', 'B'];

export const hertzOf = (pitch: number): number => 440 * 2 ** ((pitch - 69) / 12);
export const pitchOf = (hertz: number): number => 69 + 12 * Math.log2(hertz / 440);

export function noteName(pitch: number): string {
  const nearest = Math.round(pitch);
  return `${NAMES[nearest % 12]}${Math.floor(nearest / 12) - 1}`;
}

/** How far down the axis a pitch lies, from 0 to 1. */
export const depthOf = (pitch: number): number => (HIGHEST - pitch) / (HIGHEST - LOWEST);
export const pitchAt = (depth: number): number => HIGHEST - depth * (HIGHEST - LOWEST);
