import { createShifter, openMicrophone } from 'rephase';
import { createCodePanel } from '../shared/code-panel.js';
import { createChoice } from '../shared/controls.js';
import { byId, download } from '../shared/dom.js';
import { formatSemitones } from '../shared/format.js';
import { mountNavigation } from '../shared/navigation.js';
import { createSlider } from '../shared/slider.js';
import { budgetOf, createBudget, type Results } from './budget.js';
import { mountMeasurement } from './measurement.js';
import { snippet } from './snippet.js';

/** Of the downloaded file's layout. */
const VERSION = 1;

const settings = { semitones: 7, latency: 0.02 };
const results: Results = { roundTrip: null, through: null };
const budget = createBudget();
const code = createCodePanel();
const downloadButton = byId('download', HTMLButtonElement);

function showResults(changes: Partial<Results>): void {
  Object.assign(results, changes);
  budget.set(budgetOf(results));
  downloadButton.disabled = !results.roundTrip && !results.through;
}

function save(): void {
  const about = { version: VERSION, date: new Date().toISOString(), userAgent: navigator.userAgent };
  const text = JSON.stringify({ ...about, shifter: settings, ...results, budget: budgetOf(results) }, null, 2);
  download(new Blob([text], { type: 'application/json' }), 'rephase-latency.json');
}

mountMeasurement(byId('round-trip'), {
  label: 'Measure the round trip',
  texts: {
    preparing: 'Waiting for permission to use the microphone…',
    silent: 'The microphone heard nothing at all. Check that it is not muted, and try again.',
    noise: 'The microphone heard sound, but not the chirps. Turn the volume up, or bring it nearer to the speaker.',
  },
  prepare: async (context) => ({ microphone: await openMicrophone(context) }),
  onResult: (roundTrip) => showResults({ roundTrip }),
});

const resetThrough = mountMeasurement(byId('through'), {
  label: 'Measure the shifter',
  texts: {
    preparing: 'Starting…',
    silent: 'Nothing came out of the shifter. Try again.',
    noise: 'What came out of the shifter could not be timed. Try again.',
  },
  prepare: async (context) => ({ through: await createShifter(context, settings), maxLatency: 0.2 }),
  onResult: (through) => showResults({ through }),
});

/** A figure must not outlive the settings that it was measured with. */
function change(changes: Partial<typeof settings>): void {
  Object.assign(settings, changes);
  code.set(snippet(settings));
  resetThrough();
}

const pitch = createSlider({
  label: 'Pitch',
  min: -12,
  max: 12,
  step: 0.5,
  value: settings.semitones,
  format: formatSemitones,
  onInput: (semitones) => change({ semitones }),
});
const latency = createChoice({
  label: 'Latency asked for',
  choices: [10, 20, 45, 80, 120].map((ms) => [`${ms} ms`, ms / 1000] as const),
  value: settings.latency,
  onInput: (seconds) => change({ latency: seconds }),
});

mountNavigation('Latency');
byId('shifter').append(pitch.element, latency.element);
byId('budget').append(budget.element);
byId('page').append(code.element);
downloadButton.addEventListener('click', save);
change({});
