import type { Timbre } from '../shared/timbre.js';
import type { Tuning } from './tuning.js';

/** What a preset sets. The key belongs to the song, so it stays. */
export type Character = Timbre & Omit<Tuning, 'key'>;

const NATURAL: Character = {
  semitones: 0,
  formant: 0,
  preserveFormants: true,
  correct: 'off',
  scale: 'major',
  harmony: 'none',
  glide: 0.05,
};

export const PRESETS = {
  Natural: NATURAL,
  Deeper: { ...NATURAL, semitones: -5, formant: -2 },
  Higher: { ...NATURAL, semitones: 5, formant: 2 },
  Chipmunk: { ...NATURAL, semitones: 10, preserveFormants: false },
  Giant: { ...NATURAL, semitones: -10, formant: -5 },
  Robot: { ...NATURAL, correct: 'note', glide: 0 },
  'Hard tune': { ...NATURAL, correct: 'scale', glide: 0 },
  Choir: { ...NATURAL, correct: 'scale', harmony: 'triad', glide: 0.1 },
} satisfies Record<string, Character>;

export const presetOf = (settings: Character): Character | undefined =>
  Object.values(PRESETS).find((preset) =>
    Object.entries(preset).every(([name, value]) => settings[name as keyof Character] === value),
  );
