import { choicesOf, createChoice, createMenu, createSwitch, createToggleButton } from '../shared/controls.js';
import { byId, element } from '../shared/dom.js';
import { LATENCY_CHOICES } from '../shared/latencies.js';
import { NOTE_NAMES } from '../shared/notes.js';
import { createSlider } from '../shared/slider.js';
import type { Store } from '../shared/store.js';
import { createTimbreControls } from '../shared/timbre.js';
import { HERTZ, MILLISECONDS, PERCENT, RATE, SHARE } from '../shared/units.js';
import { PRESETS, presetOf, type Character } from './presets.js';
import { BACKLOGS, LINK, SPEED, type Settings } from './settings.js';
import { CORRECTIONS, GLIDE, HARMONIES, KEYS, REFERENCE, SCALES, TARGET, usesKey, type Tuning } from './tuning.js';

const HEARD = { original: 'Original', rephase: 'Rephase', tone: 'Tone.PitchShift' };

/** Greys out a group of controls while they would do nothing. */
function enable(store: Store<Settings>, group: HTMLFieldSetElement, when: (settings: Settings) => boolean) {
  store.watch((settings) => (group.disabled = !when(settings)));
  return group;
}

const group = (ariaLabel: string, className: string, ...controls: HTMLElement[]): HTMLFieldSetElement =>
  element('fieldset', { className, ariaLabel }, ...controls);

/** Tone.PitchShift follows only Pitch and Wet. */
const isOurs = ({ hear }: Settings): boolean => hear !== 'tone';
const isByHand = ({ correct }: Settings): boolean => correct !== 'speaker';

const share = (store: Store<Settings>, name: 'wet' | 'volume' | 'amount', label: string): HTMLElement =>
  store.bind(name, (onInput) => createSlider({ label, ...SHARE, notch: 0.05, home: 1, unit: PERCENT, onInput }));

function mountSound(store: Store<Settings>): void {
  const presets = createChoice<Character | undefined>({
    label: 'Preset',
    choices: Object.entries(PRESETS),
    onInput: (preset) => store.change({ ...preset, hear: isOurs(store.settings) ? 'rephase' : 'tone' }),
  });
  presets.element.classList.add('presets', 'unlabelled');
  store.watch((settings) => presets.set(presetOf(settings)));
  const { pitch, formant, preserve } = createTimbreControls(store);
  byId('sound').append(
    presets.element,
    enable(store, group('Pitch shift', '', pitch), isByHand),
    enable(
      store,
      group('Formants', '', enable(store, group('Formant shift', '', formant), isByHand), preserve),
      isOurs,
    ),
    element('div', { className: 'pair' }, share(store, 'wet', 'Wet'), share(store, 'volume', 'Volume')),
  );
  byId('compare').append(
    store.bind('hear', (onInput) => createChoice({ label: 'Listen to', choices: choicesOf(HEARD), onInput })),
  );
  byId('for-microphone').prepend(store.bind('monitor', (onInput) => createSwitch('Hear myself', onInput)));
}

function mountTuning(store: Store<Settings>): void {
  const keys = KEYS.map((key, i) => [NOTE_NAMES[i], key] as const);
  const scales = Object.entries(SCALES).map(([name, { label }]) => [label, name as Tuning['scale']] as const);
  const ofNote = group(
    'Key and manner',
    'pair',
    store.bind('key', (onInput) => createMenu({ label: 'Key', choices: keys, onInput })),
    store.bind('reference', (onInput) =>
      createSlider({ label: 'A is at', ...REFERENCE, notch: 1, home: 440, unit: HERTZ, onInput }),
    ),
    share(store, 'amount', 'Amount'),
    store.bind('glide', (onInput) =>
      createSlider({ label: 'Glide', ...GLIDE, home: LINK.initial.glide, unit: MILLISECONDS, onInput }),
    ),
  );
  const ofScale = group(
    'Scale and harmony',
    'pair',
    store.bind('scale', (onInput) => createMenu({ label: 'Scale', choices: scales, onInput })),
    store.bind('harmony', (onInput) => createMenu({ label: 'Harmony', choices: choicesOf(HARMONIES), onInput })),
  );
  const target = store.bind('target', (onInput) =>
    createSlider({
      label: 'Move any speaker to',
      ...TARGET,
      notch: 5,
      home: LINK.initial.target,
      unit: HERTZ,
      onInput,
    }),
  );
  enable(store, byId('tuning', HTMLFieldSetElement), isOurs).append(
    store.bind('correct', (onInput) => createChoice({ label: 'Correct', choices: choicesOf(CORRECTIONS), onInput })),
    enable(store, ofScale, ({ correct }) => correct === 'scale'),
    enable(store, group('Target pitch', '', target), (settings) => !isByHand(settings)),
    enable(store, ofNote, usesKey),
  );
}

function mountTime(store: Store<Settings>): void {
  const backlogs = BACKLOGS.map((seconds) => [`${seconds} s`, seconds] as const);
  byId('speed').prepend(
    store.bind('rate', (onInput) =>
      createSlider({ label: 'Speed', ...SPEED, home: 1, unit: RATE, logarithmic: true, onInput }),
    ),
  );
  byId('go-live').before(store.bind('frozen', (onInput) => createToggleButton('Freeze', onInput)));
  byId('go-live').after(store.bind('skipPauses', (onInput) => createSwitch('Skip pauses', onInput)));
  enable(store, byId('time', HTMLFieldSetElement), isOurs).append(
    store.bind('maxBacklog', (onInput) => createChoice({ label: 'Longest backlog', choices: backlogs, onInput })),
  );
  enable(store, byId('latency', HTMLFieldSetElement), isOurs).prepend(
    store.bind('latency', (onInput) => createChoice({ label: 'Latency', choices: LATENCY_CHOICES, onInput })),
  );
}

export function mountControls(store: Store<Settings>): void {
  for (const mount of [mountSound, mountTuning, mountTime]) mount(store);
}
