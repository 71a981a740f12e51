// The settings of pitch and formants, which Live and Player share.
import { createSwitch } from './controls.js';
import { flag, within } from './link.js';
import { createSlider } from './slider.js';
import type { Store } from './store.js';
import { SEMITONES } from './units.js';

export interface Timbre {
  semitones: number;
  formant: number;
  preserveFormants: boolean;
}

/** What Rephase does when it is told nothing. */
export const UNCHANGED: Timbre = { semitones: 0, formant: 0, preserveFormants: false };

const PITCH = { min: -24, max: 24, step: 0.01 };
const FORMANT = { min: -12, max: 12, step: 0.01 };

export const TIMBRE_READERS = { semitones: within(PITCH), formant: within(FORMANT), preserveFormants: flag };

export const timbreOf = ({ semitones, formant, preserveFormants }: Timbre): Timbre => ({
  semitones,
  formant,
  preserveFormants,
});

export function createTimbreControls<Settings extends Timbre>(store: Store<Settings>) {
  const own = store as unknown as Store<Timbre>;
  const interval = { unit: SEMITONES, home: 0 };
  return {
    pitch: own.bind('semitones', (onInput) =>
      createSlider({ label: 'Pitch', ...PITCH, ...interval, notch: 1, nudges: true, onInput }),
    ),
    formant: own.bind('formant', (onInput) =>
      createSlider({ label: 'Formant', ...FORMANT, ...interval, notch: 0.5, onInput }),
    ),
    preserve: own.bind('preserveFormants', (onInput) => createSwitch('Preserve formants', onInput)),
  };
}
