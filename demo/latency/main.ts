import { createShifter } from 'rephase';
import { mountCodePanel } from '../shared/code-panel.js';
import { createChoice } from '../shared/controls.js';
import { byId, onPress } from '../shared/dom.js';
import { download, stampOf } from '../shared/download.js';
import { formatMilliseconds } from '../shared/format.js';
import { LATENCIES, LATENCY_CHOICES } from '../shared/latencies.js';
import { oneOf, within } from '../shared/link.js';
import { mountMasthead } from '../shared/masthead.js';
import { createMicrophoneMenu, openChosenMicrophone } from '../shared/microphone.js';
import { createSlider } from '../shared/slider.js';
import { createPageStatus, idle, info } from '../shared/status.js';
import { Store } from '../shared/store.js';
import { SEMITONES } from '../shared/units.js';
import { budgetOf, createBudget, type Results } from './budget.js';
import { mountMeasurement } from './measurement.js';
import { snippet } from './snippet.js';

/** Of the downloaded file's layout. */
const VERSION = 1;
const PITCH = { min: -12, max: 12, step: 0.5 };

const store = new Store({
  initial: { semitones: 7, latency: 0.02 },
  readers: { semitones: within(PITCH), latency: oneOf(LATENCIES) },
});
const results: Results = { roundTrip: null, through: null };
const budget = createBudget();
const setCode = mountCodePanel();
const bothButton = byId('both');
const downloadButton = byId('download', HTMLButtonElement);

function showResults(changes: Partial<Results>): void {
  Object.assign(results, changes);
  const parts = budgetOf(results);
  budget.set(parts);
  byId('total').textContent = parts.total === null ? '– ms' : formatMilliseconds(parts.total);
  downloadButton.disabled = !results.roundTrip && !results.through;
}

function save(): void {
  const about = { version: VERSION, date: new Date().toISOString(), userAgent: navigator.userAgent };
  const text = JSON.stringify({ ...about, shifter: store.settings, ...results, budget: budgetOf(results) }, null, 2);
  download(new Blob([text], { type: 'application/json' }), `rephase-latency_${stampOf()}`, 'json');
}

const trip = mountMeasurement(byId('round-trip'), {
  label: 'Measure the round trip',
  texts: {
    preparing: 'Waiting for permission to use the microphone…',
    silent: 'The microphone heard nothing at all. Check that it is not muted, and try again.',
    noise: 'The microphone heard sound, but not the chirps. Turn the volume up, or bring it nearer to the speaker.',
  },
  prepare: async (context) => ({ microphone: (await openChosenMicrophone(context)).node }),
  onResult: (roundTrip) => showResults({ roundTrip }),
});

const shifter = mountMeasurement(byId('through'), {
  label: 'Measure the shifter',
  texts: {
    preparing: 'Starting…',
    silent: 'Nothing came out of the shifter. Try again.',
    noise: 'What came out of the shifter could not be timed. Try again.',
  },
  prepare: async (context) => ({ through: await createShifter(context, store.settings), maxLatency: 0.2 }),
  onResult: (through) => showResults({ through }),
});

let measuringBoth = false;

async function measureBoth(): Promise<void> {
  measuringBoth = true;
  bothButton.textContent = 'Cancel';
  // Together, because Safari starts a context only during the click.
  await Promise.all([trip.start(), shifter.start()]);
  measuringBoth = false;
  bothButton.textContent = 'Measure both parts';
}

mountMasthead('Latency', store);
byId('shifter').append(
  store.bind('semitones', (onInput) => createSlider({ label: 'Pitch', ...PITCH, home: 0, unit: SEMITONES, onInput })),
  store.bind('latency', (onInput) => createChoice({ label: 'Latency asked for', choices: LATENCY_CHOICES, onInput })),
);
byId('microphone').append(createMicrophoneMenu(trip.reset));
bothButton.parentElement?.after(
  createPageStatus(() => [
    trip.trouble,
    shifter.trouble,
    (trip.running || shifter.running) && info('Measuring…'),
    idle('The total is the round trip of your device, plus the delay of a shifter.'),
  ]),
);
byId('budget').append(budget.element);
downloadButton.addEventListener('click', save);
onPress(bothButton, () => {
  if (measuringBoth) for (const part of [trip, shifter]) part.reset();
  else void measureBoth();
});
store.watch((settings) => {
  setCode(snippet(settings));
  // A figure must not outlive the settings that it was measured with.
  shifter.reset();
});
