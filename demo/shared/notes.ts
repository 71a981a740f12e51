// A pitch is a MIDI note number, and may be a fraction.

export const NOTE_NAMES = ['C', 'C♯', 'D', 'E♭', 'E', 'F', 'F♯', 'G', 'A♭', 'A', 'B♭', 'B'];

export const hertzOf = (pitch: number): number => 440 * 2 ** ((pitch - 69) / 12);
export const pitchOf = (hertz: number): number => 69 + 12 * Math.log2(hertz / 440);

export function noteName(pitch: number): string {
  const nearest = Math.round(pitch);
  return `${NOTE_NAMES[nearest % 12]}${Math.floor(nearest / 12) - 1}`;
}
