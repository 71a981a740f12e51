import { createChoice, createSwitch, createToggleButton } from '../shared/controls.js';
import { byId } from '../shared/dom.js';
import { formatPercent, formatRate } from '../shared/format.js';
import { createSlider } from '../shared/slider.js';
import { createSoundControls } from '../shared/sound-controls.js';
import { INITIAL, type Settings } from './settings.js';

type Change = (changes: Partial<Settings>) => void;

function mountSound(change: Change) {
  const sound = createSoundControls(INITIAL, change);
  const wet = createSlider({
    label: 'Wet',
    min: 0,
    max: 1,
    step: 0.05,
    value: INITIAL.wet,
    format: formatPercent,
    onInput: (value) => change({ wet: value }),
  });
  const engine = createChoice<Settings['engine']>({
    label: 'Compare',
    choices: [
      ['Rephase', 'rephase'],
      ['Tone.PitchShift', 'tone'],
    ],
    value: INITIAL.engine,
    onInput: (value) => change({ engine: value }),
  });
  byId('sound').append(sound.element, wet.element, engine.element);
  return (settings: Settings): void => {
    sound.formants.disabled = settings.engine === 'tone';
  };
}

function mountTime(change: Change) {
  const rate = createSlider({
    label: 'Speed',
    min: 0.25,
    max: 2,
    step: 0.05,
    value: INITIAL.rate,
    format: formatRate,
    onInput: (value) => change({ rate: value }),
  });
  const freeze = createToggleButton('Freeze', (frozen) => change({ frozen }));
  const skip = createSwitch('Skip pauses', (skipPauses) => change({ skipPauses }));
  const limit = createChoice({
    label: 'Longest backlog',
    choices: [2, 10, 30, 120].map((seconds) => [`${seconds} s`, seconds] as const),
    value: INITIAL.maxBacklog,
    onInput: (maxBacklog) => change({ maxBacklog }),
  });
  byId('speed').prepend(rate.element);
  byId('go-live').before(freeze.element);
  byId('go-live').after(skip.element);
  byId('time').append(limit.element);
  return (settings: Settings): void => freeze.set(settings.frozen);
}

/** Builds the controls, and returns the function that keeps them in step with the settings. */
export function mountControls(change: Change): (settings: Settings) => void {
  const latency = createChoice({
    label: 'Latency',
    choices: [10, 20, 45, 80, 120].map((ms) => [`${ms} ms`, ms / 1000] as const),
    value: INITIAL.latency,
    onInput: (value) => change({ latency: value }),
  });
  byId('latency').prepend(latency.element);
  const [showSound, showTime] = [mountSound(change), mountTime(change)];
  return (settings) => {
    showSound(settings);
    showTime(settings);
    const tone = settings.engine === 'tone';
    for (const id of ['time', 'latency']) byId(id, HTMLFieldSetElement).disabled = tone;
    byId('tone-hint').hidden = !tone;
    byId('engine-name').textContent = tone ? 'Tone.PitchShift' : 'Rephase';
  };
}
