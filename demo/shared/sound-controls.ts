import { createChoice, createSwitch } from './controls.js';
import { element } from './dom.js';
import { formatSemitones } from './format.js';
import { createSlider } from './slider.js';

export interface Timbre {
  semitones: number;
  formant: number;
  preserveFormants: boolean;
}

/** What Rephase does when it is told nothing. */
export const UNCHANGED: Timbre = { semitones: 0, formant: 0, preserveFormants: false };

export const PRESETS = {
  Natural: { semitones: 0, formant: 0, preserveFormants: true },
  Deeper: { semitones: -5, formant: -2, preserveFormants: true },
  Higher: { semitones: 5, formant: 2, preserveFormants: true },
  Chipmunk: { semitones: 10, formant: 0, preserveFormants: false },
} satisfies Record<string, Timbre>;

export const timbreOf = ({ semitones, formant, preserveFormants }: Timbre): Timbre => ({
  semitones,
  formant,
  preserveFormants,
});

const presetOf = (timbre: Timbre): Timbre | undefined =>
  Object.values(PRESETS).find((preset) => JSON.stringify(preset) === JSON.stringify(timbreOf(timbre)));

/** Presets, pitch and formants. The formants have their own fieldset, so that a page can disable them. */
export function createSoundControls(initial: Timbre, onInput: (timbre: Timbre) => void) {
  let timbre = timbreOf(initial);
  const change = (changes?: Partial<Timbre>): void => {
    timbre = { ...timbre, ...changes };
    show();
    onInput(timbre);
  };
  const interval = (label: string, name: 'semitones' | 'formant', most: number) =>
    createSlider({
      label,
      min: -most,
      max: most,
      step: 0.5,
      value: 0,
      format: formatSemitones,
      onInput: (value) => change({ [name]: value }),
    });
  const presets = createChoice<Timbre | undefined>({
    label: 'Preset',
    choices: Object.entries(PRESETS),
    value: undefined,
    onInput: change,
  });
  const pitch = interval('Pitch', 'semitones', 24);
  const formant = interval('Formant', 'formant', 12);
  const preserve = createSwitch('Preserve formants', (preserveFormants) => change({ preserveFormants }));
  const show = (): void => {
    presets.set(presetOf(timbre));
    pitch.set(timbre.semitones);
    formant.set(timbre.formant);
    preserve.set(timbre.preserveFormants);
  };
  show();
  const formants = element(
    'fieldset',
    { className: 'stack', ariaLabel: 'Formants' },
    formant.element,
    preserve.element,
  );
  return { element: element('div', { className: 'stack' }, presets.element, pitch.element, formants), formants };
}
