import { INTERRUPTED, PROCESSOR_FAILED } from '../shared/audio.js';
import { mountCodePanel } from '../shared/code-panel.js';
import { byId, everyFrame } from '../shared/dom.js';
import { mountMasthead } from '../shared/masthead.js';
import { createStatus } from '../shared/status.js';
import { Store } from '../shared/store.js';
import { mountBacklog } from './backlog.js';
import { mountControls } from './controls.js';
import { mountEngineFigures } from './engine-figures.js';
import { Graph } from './graph.js';
import { createLevelMeter } from './level-meter.js';
import { createPitchTrace } from './pitch-trace.js';
import { Recorder } from './recorder.js';
import { LINK } from './settings.js';
import { snippet } from './snippet.js';
import { SourcePicker } from './source-picker.js';
import { connectSource, type Connection } from './source.js';
import { createSpectrogram } from './spectrogram.js';
import { isTarget } from './tuning.js';
import type { View } from './view.js';
import { createWaveletView } from './wavelets.js';

const MICROPHONE_LOST = 'The microphone was lost: it was unplugged, or its permission was withdrawn.';
const MICROPHONE_MUTED = 'The microphone is muted, by the system or by its own switch.';

/** What there is between Start and Stop. */
interface Run {
  graph: Graph;
  connection?: Connection;
  painters: (() => void)[];
  paused: boolean;
}
let run: Run | undefined;
let starting = Promise.resolve();

const store = new Store(LINK);
const startButton = byId('start');
const status = createStatus('Wear headphones to hear yourself, or record and replay. No sound leaves your device.');
const setCode = mountCodePanel();
const backlog = mountBacklog();
const picker = new SourcePicker(store, status, { onChange: () => (run ? start() : status.clear()), onFile: start });
const recorder = new Recorder(status, {
  async source() {
    if (!run) start();
    await starting;
    return run?.connection && run.graph.output;
  },
  onReplay: follow,
});
const trace = createPitchTrace(
  () => run?.graph.choir?.lead.inputHz ?? null,
  (note) => isTarget(store.settings, note - Math.round(store.settings.semitones)),
);

/** Each stands in the section of the signal that it shows, unless it names another. */
const VIEWS: { of: 'input' | 'output' | 'melody'; section?: string; view: View }[] = [
  { of: 'melody', section: 'trace', view: trace.view },
  { of: 'input', view: createLevelMeter('Input level') },
  { of: 'input', view: createSpectrogram('Spectrogram of the input') },
  { of: 'output', view: createLevelMeter('Output level') },
  { of: 'output', view: createSpectrogram('Spectrogram of the output') },
  { of: 'input', section: 'wavelet', view: createWaveletView('Wavelets of the input, with its onsets') },
];

function showState(): void {
  if (!run?.connection) return;
  const { connection, paused } = run;
  const { source, monitor } = store.settings;
  if (paused) status.warn(INTERRUPTED);
  else if (connection.muted()) status.warn(MICROPHONE_MUTED);
  else if (connection.warning) status.warn(connection.warning);
  else if (source !== 'microphone') status.info(connection.news);
  else if (monitor) status.warn(`${connection.news} Speakers can howl: keep your headphones on.`);
  else status.info(`${connection.news} Press Record, or turn on “Hear myself”.`);
}

function stop(): void {
  recorder.stop();
  run?.graph.close();
  run = undefined;
  for (const { view } of VIEWS) view.rest?.();
  store.change({ frozen: false });
  startButton.textContent = 'Start';
  status.clear();
}

/** Stops and says why, unless the user has already moved on from the run that failed. */
function fail(failed: Run | undefined, error: unknown): void {
  if (failed !== run) return;
  stop();
  status.fail(error);
}

async function begin(): Promise<void> {
  const { source } = picker;
  if (!source) {
    status.info('Open a file, or drop one here, to hear it.');
    return;
  }
  const graph = new Graph('deviceId' in source, {
    onBacklogFull: () => backlog.announceFull(),
    onProcessorError: () => fail(own, `${PROCESSOR_FAILED} Press Start to try again.`),
    onPause: (paused) => {
      own.paused = paused;
      showState();
    },
  });
  const own: Run = (run = { graph, painters: [], paused: false });
  startButton.textContent = 'Stop';
  status.info('deviceId' in source ? 'Waiting for permission to use the microphone…' : 'Starting…');
  try {
    await graph.update(store.settings, recorder.replaying);
    if (own !== run) return;
    const onLost = (): void => fail(own, `${MICROPHONE_LOST} Check it, and press Start.`);
    own.connection = await connectSource(source, graph.input, { onLost, onMute: showState });
    if (own !== run) return;
    own.painters = VIEWS.map(({ of, view }) => view.watch(graph[of]));
    showState();
    await picker.listDevices();
  } catch (error) {
    fail(own, error);
  }
}

function start(): void {
  stop();
  starting = begin().catch(status.fail);
}

/** The live sound is hushed while a take is replayed. */
function follow(): void {
  const own = run;
  own?.graph.update(store.settings, recorder.replaying).catch((error: unknown) => fail(own, error));
}

function goLive(): void {
  store.change({ frozen: false });
  const own = run;
  for (const shifter of own?.graph.choir?.shifters ?? []) shifter.goLive().catch((error: unknown) => fail(own, error));
}

mountMasthead('Live', store);
mountControls(store);
mountEngineFigures(() => run?.graph.choir?.lead);
byId('source').append(status.element);
for (const { of, section = of, view } of VIEWS) byId(`${section}-views`).append(view.element);
startButton.addEventListener('click', () => (run ? stop() : start()));
byId('go-live').addEventListener('click', goLive);
store.watch((settings) => {
  setCode(snippet(settings));
  trace.redraw();
  follow();
});
store.watch(showState, ['monitor']);
everyFrame(() => {
  for (const paint of run?.painters ?? []) paint();
  recorder.show();
  backlog.show(run?.graph.choir?.lead.backlog ?? 0, store.settings.maxBacklog);
});
