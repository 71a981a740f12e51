// The page's settings for pitch correction and harmony, and the `tune` options that they stand for.
import type { ShifterOptions } from 'rephase';
import { oneOf, within } from '../shared/link.js';
import { roundTo } from '../shared/numbers.js';
import { SHARE } from '../shared/units.js';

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
export const CORRECTIONS = { off: 'Off', scale: 'To a scale', note: 'One note', speaker: 'Any speaker' };
export const GLIDE = { min: 0, max: 0.5, step: 0.01 };
export const REFERENCE = { min: 415, max: 466, step: 0.01 };
export const TARGET = { min: 80, max: 320, step: 1 };
/** The lead and the largest harmony. */
export const MOST_VOICES = 3;
/** C3. A monotone is on the key's note in the octave that starts here, once Pitch has moved this. */
const MONOTONE_OCTAVE = 48;

type Tune = NonNullable<ShifterOptions['tune']>;

export interface Tuning {
  correct: keyof typeof CORRECTIONS;
  /** The key that is heard, whatever Pitch is. So too with `reference`, which is the frequency of its A. */
  key: (typeof KEYS)[number];
  reference: number;
  scale: keyof typeof SCALES;
  harmony: keyof typeof HARMONIES;
  glide: number;
  amount: number;
  /** The frequency that any speaker's usual pitch is moved to. */
  target: number;
}

type Shifted = Tuning & { semitones: number };

const namesOf = <Table extends object>(table: Table) => oneOf(Object.keys(table) as (keyof Table & string)[]);

export const TUNING_READERS = {
  correct: namesOf(CORRECTIONS),
  key: oneOf(KEYS),
  scale: namesOf(SCALES),
  harmony: namesOf(HARMONIES),
  glide: within(GLIDE),
  amount: within(SHARE),
  reference: within(REFERENCE),
  target: within(TARGET),
};

export const usesKey = ({ correct }: Tuning): boolean => correct === 'scale' || correct === 'note';

/** The key and the reference that `semitones` make of these. */
export function transposeKey({ key, reference }: Tuning, semitones: number): Pick<Tuning, 'key' | 'reference'> {
  const whole = Math.sign(semitones) * Math.round(Math.abs(semitones));
  return {
    key: KEYS[(KEYS.indexOf(key) + whole + 24) % 12],
    reference: roundTo(reference * 2 ** ((semitones - whole) / 12), REFERENCE.step),
  };
}

/** One for each voice. The first is the lead. */
export function tunesOf(settings: Shifted): (Tune | null)[] {
  if (!usesKey(settings)) return [null];
  const { correct, scale, harmony, glide, amount, semitones } = settings;
  // A shifter corrects first and adds `semitones` after.
  const { key, reference } = transposeKey(settings, -semitones);
  const manner = { glide, ...(amount < 1 && { amount }), ...(reference !== 440 && { reference }) };
  if (correct === 'note') return [{ notes: [MONOTONE_OCTAVE + KEYS.indexOf(key)], ...manner }];
  const { label, third, fifth } = SCALES[scale];
  const lead = { key, scale: label.toLowerCase(), ...manner };
  const others = { none: [], above: [third], below: [-third], triad: [third, fifth] }[harmony];
  return [lead, ...others.map((steps) => ({ ...lead, steps }))];
}

/** Whether a MIDI note is one that the changed voice is drawn to. */
export function isTarget(settings: Shifted, note: number): boolean {
  const { correct, key, scale, semitones } = settings;
  const degree = (note + 12 - KEYS.indexOf(key)) % 12;
  if (correct === 'scale') return SCALES[scale].notes.includes(degree);
  return correct === 'note' && degree === 0 && Math.floor((note - MONOTONE_OCTAVE - semitones + 0.5) / 12) === 0;
}

/** So that several voices are about as loud as one. */
export const levelOf = (voices: number): number => 1 / Math.sqrt(voices);
