// The page's settings for pitch correction and harmony, and the `tune` options that they stand for.
import type { ShifterOptions } from 'rephase';
import { oneOf, within } from '../shared/link.js';

export const KEYS = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'] as const;

/** `notes` are semitones above the key. `third` and `fifth` are the steps of the scale that come nearest to those. */
export const SCALES = {
  major: { label: 'Major', notes: [0, 2, 4, 5, 7, 9, 11], third: 2, fifth: 4 },
  minor: { label: 'Minor', notes: [0, 2, 3, 5, 7, 8, 10], third: 2, fifth: 4 },
  harmonic: { label: 'Harmonic minor', notes: [0, 2, 3, 5, 7, 8, 11], third: 2, fifth: 4 },
  majorPentatonic: { label: 'Major pentatonic', notes: [0, 2, 4, 7, 9], third: 2, fifth: 3 },
  minorPentatonic: { label: 'Minor pentatonic', notes: [0, 3, 5, 7, 10], third: 1, fifth: 3 },
  blues: { label: 'Blues', notes: [0, 3, 5, 6, 7, 10], third: 1, fifth: 4 },
  chromatic: { label: 'Chromatic', notes: [...KEYS.keys()], third: 4, fifth: 7 },
};
export const HARMONIES = { none: 'None', above: 'A third above', below: 'A third below', triad: 'Third and fifth' };
export const CORRECTIONS = { off: 'Off', scale: 'To a scale', note: 'One note' };
export const GLIDE = { min: 0, max: 0.5, step: 0.01 };
/** C3. A monotone is on the key's note in the octave that starts here. */
const MONOTONE_OCTAVE = 48;

type Tune = NonNullable<ShifterOptions['tune']>;

export interface Tuning {
  correct: keyof typeof CORRECTIONS;
  key: (typeof KEYS)[number];
  scale: keyof typeof SCALES;
  harmony: keyof typeof HARMONIES;
  glide: number;
}

const namesOf = <Table extends object>(table: Table) => oneOf(Object.keys(table) as (keyof Table & string)[]);

export const TUNING_READERS = {
  correct: namesOf(CORRECTIONS),
  key: oneOf(KEYS),
  scale: namesOf(SCALES),
  harmony: namesOf(HARMONIES),
  glide: within(GLIDE),
};

/** One for each voice. The first is the lead. */
export function tunesOf({ correct, key, scale, harmony, glide }: Tuning): (Tune | null)[] {
  if (correct === 'off') return [null];
  if (correct === 'note') return [{ notes: [MONOTONE_OCTAVE + KEYS.indexOf(key)], glide }];
  const { notes, third, fifth } = SCALES[scale];
  const lead = { key, scale: scale === 'major' || scale === 'minor' || scale === 'chromatic' ? scale : notes, glide };
  const others = { none: [], above: [third], below: [-third], triad: [third, fifth] }[harmony];
  return [lead, ...others.map((steps) => ({ ...lead, steps }))];
}

/** Whether a MIDI note is one that the voice is drawn to. */
export function isTarget({ correct, key, scale }: Tuning, note: number): boolean {
  if (correct === 'note') return note === MONOTONE_OCTAVE + KEYS.indexOf(key);
  return correct === 'scale' && SCALES[scale].notes.includes((note + 24 - KEYS.indexOf(key)) % 12);
}

/** So that several voices are about as loud as one. */
export const levelOf = (voices: number): number => 1 / Math.sqrt(voices);
