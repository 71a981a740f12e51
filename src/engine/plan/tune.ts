// The `tune` option, checked on the calling thread and turned into a list of notes for the audio thread.
import { checkInteger, checkKeys, checkNumber, describe } from '../../runtime/check.js';

/**
 * Pitch correction and harmony for one voice or instrument at a time. The lists may hold fractions, for other tunings.
 * The whole shift, with `semitones`, stops at ±24, and `preserveFormants` applies to all of it. The note is chosen like
 * this:
 *
 * - It is the one nearest to the pitch averaged over about 50 ms. A leap is followed at once.
 * - Vibrato is taken out first, so that even ±100 cents does not change the note. A note that begins with a wide
 *   vibrato can take one cycle to settle. A smooth trill of a tone or less is taken for a vibrato too.
 * - A note is held until the average is 30 cents past the halfway point to the next, or has stayed slightly past it for
 *   0.3 s. So a voice between two notes does not flutter.
 * - Breaths and consonants keep the shift of the note before them. After 0.12 s with no pitch the correction fades out,
 *   and the interval that `steps` added stays.
 */
export interface TuneOptions {
  /** The note on which `scale` starts: a letter from A to G, with `#` or `b` if needed, such as `'F#'`. Default `'C'`. */
  key?: string;
  /**
   * The notes to move to, in every octave. Give a list of semitones above the key, each from 0 to 12, or a name:
   * `'chromatic'`, `'major'`, `'minor'`, `'harmonic minor'`, `'major pentatonic'`, `'minor pentatonic'` or `'blues'`.
   * Case, spaces and hyphens in a name do not matter. Default `'major'` if there is a `key`, and otherwise `'chromatic'`.
   */
  scale?: string | readonly number[];
  /**
   * Moves the corrected note up or down by this many notes of the scale: 2 is a third above in a major or minor scale.
   * A whole number, up to two octaves either way. With `notes` it moves along that list, by −24 to 24, and stops at the
   * list's ends. Default 0.
   */
  steps?: number;
  /**
   * MIDI note numbers from 0 to 127, in place of `key` and `scale`. The pitch goes to the nearest of them, so one note
   * makes a monotone. An empty list leaves the pitch alone. Default: none, so that `scale` applies.
   */
  notes?: readonly number[];
  /** The share of the error that is corrected, 0 to 1. `steps` is always added in full. Default 1. */
  amount?: number;
  /**
   * The seconds in which nine tenths of an error is corrected, 0 to 10. 0 snaps to the note and flattens vibrato. About
   * 0.2 centres a note and keeps its vibrato and scoops. Default 0.
   */
  glide?: number;
  /** The pitch of the A above middle C, 220 to 880 Hz. Default 440. */
  reference?: number;
}

/** A checked `tune`. It is plain data, so it can be sent to the audio thread. */
export interface TunePlan {
  /** A frozen copy of what was asked for, for the `tune` property to give back. */
  options: Readonly<TuneOptions>;
  /** Every MIDI note that the pitch may move to, rising. */
  notes: Float64Array;
  steps: number;
  amount: number;
  glide: number;
  reference: number;
}

const SCALES = {
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  'harmonic minor': [0, 2, 3, 5, 7, 8, 11],
  'major pentatonic': [0, 2, 4, 7, 9],
  'minor pentatonic': [0, 3, 5, 7, 10],
  blues: [0, 3, 5, 6, 7, 10],
};
const HIGHEST_NOTE = 127;
const MAX_STEPS_ALONG_NOTES = 24;

/** Returns the key's semitones above C. */
function checkKey(key: unknown): number {
  const parts = typeof key === 'string' ? /^([a-g])(?:([#♯])|([b♭]))?$/i.exec(key) : null;
  if (parts) return 'C D EF G A B'.indexOf(parts[1].toUpperCase()) + (parts[2] ? 1 : 0) - (parts[3] ? 1 : 0);
  const message = `tune.key must be a letter from A to G, with # or b if needed, such as "F#", not ${describe(key)}`;
  throw typeof key === 'string' ? new RangeError(message) : new TypeError(message);
}

function checkList(name: string, list: unknown, max: number): number[] {
  if (!Array.isArray(list)) {
    throw new TypeError(`${name} must be an array of numbers from 0 to ${max}, not ${describe(list)}`);
  }
  return Array.from(list, (value, i) => checkNumber(`${name}[${i}]`, value, 0, max));
}

const rising = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

const lettersOf = (words: string[]): string => words.join('').toLowerCase();

/** Whether `text` is the scale's name, however its words are joined, and in either order. */
function isNameOf(scale: string, text: string): boolean {
  const letters = lettersOf(text.split(/[\s_-]/));
  return letters === lettersOf(scale.split(' ')) || letters === lettersOf(scale.split(' ').reverse());
}

/** Returns the scale's semitones above the key, rising and below 12. */
function checkScale(scale: unknown): number[] {
  if (Array.isArray(scale)) {
    if (scale.length === 0) throw new RangeError('tune.scale must hold at least one number from 0 to 12, not none');
    return rising(checkList('tune.scale', scale, 12).map((semitones) => semitones % 12));
  }
  const named = Object.entries(SCALES).find(([name]) => typeof scale === 'string' && isNameOf(name, scale));
  if (named) return named[1];
  const names = Object.keys(SCALES).map(describe).join(', ');
  const message = `tune.scale must be one of ${names}, or an array of semitones above the key, not ${describe(scale)}`;
  throw typeof scale === 'string' ? new RangeError(message) : new TypeError(message);
}

function inEveryOctave(key: number, scale: number[]): number[] {
  const notes = [];
  for (let root = key - 12; root <= HIGHEST_NOTE; root += 12) notes.push(...scale.map((degree) => root + degree));
  return notes;
}

/** By hand, because `structuredClone` refuses the proxies in which UI frameworks keep their state. */
function frozenCopy(options: TuneOptions): Readonly<TuneOptions> {
  const copy = { ...options };
  if (typeof copy.scale === 'object') copy.scale = Object.freeze([...copy.scale]);
  if (copy.notes) copy.notes = Object.freeze([...copy.notes]);
  return Object.freeze(copy);
}

/** Checks the `tune` option. `null` and `undefined` mean no tuning. */
export function checkTune(value: unknown): TunePlan | null {
  if (value === null || value === undefined) return null;
  checkKeys('tune', value, ['key', 'scale', 'steps', 'notes', 'amount', 'glide', 'reference']);
  const options: TuneOptions = value;
  if (options.notes !== undefined && options.scale !== undefined) {
    throw new TypeError('tune.notes and tune.scale cannot be used together; give one of them');
  }
  const defaultScale = options.key === undefined ? 'chromatic' : 'major';
  const { key = 'C', scale = defaultScale, notes, steps = 0, amount = 1, glide = 0, reference = 440 } = options;
  const [root, degrees] = [checkKey(key), checkScale(scale)];
  const allowed =
    notes === undefined ? inEveryOctave(root, degrees) : rising(checkList('tune.notes', notes, HIGHEST_NOTE));
  const maxSteps = notes === undefined ? 2 * degrees.length : MAX_STEPS_ALONG_NOTES;
  return {
    notes: Float64Array.from(allowed),
    steps: checkInteger('tune.steps', steps, -maxSteps, maxSteps),
    amount: checkNumber('tune.amount', amount, 0, 1),
    glide: checkNumber('tune.glide', glide, 0, 10),
    reference: checkNumber('tune.reference', reference, 220, 880),
    options: frozenCopy(options),
  };
}
