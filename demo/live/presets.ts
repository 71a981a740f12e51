import type { Timbre } from '../shared/timbre.js';
import type { Tuning } from './tuning.js';

/** What a preset sets. The key belongs to the song, so it stays. */
export type Character = Partial<Timbre & Omit<Tuning, 'key' | 'reference'>>;

const UNTUNED = {
  preserveFormants: true,
  correct: 'off',
  scale: 'major',
  harmony: 'none',
  glide: 0.05,
  amount: 1,
} as const;
const NATURAL = { ...UNTUNED, semitones: 0, formant: 0 };

export const PRESETS = {
  Natural: NATURAL,
  Deeper: { ...NATURAL, semitones: -5, formant: -2 },
  Higher: { ...NATURAL, semitones: 5, formant: 2 },
  // Pitch and Formant follow from who is speaking.
  Man: { ...UNTUNED, correct: 'speaker', target: 110 },
  Woman: { ...UNTUNED, correct: 'speaker', target: 210 },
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
