// Moves whoever is speaking to one usual pitch, and leaves the rise and fall of their speech as it is.
import { clamp, roundTo } from '../shared/numbers.js';
import type { Store } from '../shared/store.js';
import type { Settings } from './settings.js';

export const LOOK_MS = 50;
/** The usual pitch is the mean of about this many voiced looks. That is longer than a phrase. */
export const LOOKS = 100;
/** Men and women differ by about 9 semitones in pitch, and 3 in their formants. */
export const PITCH_TO_FORMANT = 3;

export function followSpeaker(store: Store<Settings>, inputHz: () => number | null): { forget: () => void } {
  /** In octaves above 1 Hz. */
  let usual = 0;
  let looks = 0;
  setInterval(() => {
    const [hz, { correct, target }] = [inputHz(), store.settings];
    if (hz !== null) usual += (Math.log2(hz) - usual) / Math.min(++looks, LOOKS);
    if (correct !== 'speaker' || looks === 0) return;
    const semitones = roundTo(clamp(12 * (Math.log2(target) - usual), -24, 24), 0.01);
    const formant = roundTo(semitones / PITCH_TO_FORMANT, 0.01);
    if (semitones !== store.settings.semitones) store.change({ semitones, formant });
  }, LOOK_MS);
  return { forget: () => (looks = 0) };
}
