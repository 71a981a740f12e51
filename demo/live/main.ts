import { PROCESSOR_FAILED } from '../shared/audio.js';
import { createCodePanel } from '../shared/code-panel.js';
import { byId, everyFrame } from '../shared/dom.js';
import { mountNavigation } from '../shared/navigation.js';
import { createStatus } from '../shared/status.js';
import { mountBacklog } from './backlog.js';
import { mountControls } from './controls.js';
import { mountEngineFigures } from './engine-figures.js';
import { Graph } from './graph.js';
import { createLevelMeter } from './level-meter.js';
import { INITIAL, type Settings } from './settings.js';
import { snippet } from './snippet.js';
import { SourcePicker } from './source-picker.js';
import { connectSource } from './source.js';
import { createSpectrogram } from './spectrogram.js';
import type { View } from './view.js';
import { createWaveletView } from './wavelets.js';

/** Each stands in the section of the signal that it shows, unless it names another. */
const VIEWS: { of: 'input' | 'output'; section?: string; view: View }[] = [
  { of: 'input', view: createLevelMeter('Input level') },
  { of: 'input', view: createSpectrogram('Spectrogram of the input') },
  { of: 'output', view: createLevelMeter('Output level') },
  { of: 'output', view: createSpectrogram('Spectrogram of the output') },
  { of: 'input', section: 'wavelet', view: createWaveletView('Wavelets of the input, with its onsets') },
];
const MICROPHONE_LOST = 'The microphone was lost: it was unplugged, or its permission was withdrawn.';

let settings = INITIAL;
let graph: Graph | undefined;
let painters: (() => void)[] = [];

const startButton = byId('start');
const status = createStatus();
const code = createCodePanel();
const backlog = mountBacklog();
const showSettings = mountControls(change);
const picker = new SourcePicker(status, {
  onChange: () => (graph ? void start() : status.clear()),
  onFile: () => void start(),
});

function stop(): void {
  graph?.close();
  graph = undefined;
  painters = [];
  for (const { view } of VIEWS) view.rest?.();
  startButton.textContent = 'Start';
  status.clear();
}

/** Stops and says why, unless the user has already moved on from the graph that failed. */
function fail(failed: Graph | undefined, error: unknown): void {
  if (failed !== graph) return;
  stop();
  status.fail(error);
}

async function start(): Promise<void> {
  stop();
  const { source } = picker;
  if (!source) {
    status.info('Drop or choose a file to hear it.');
    return;
  }
  let own: Graph | undefined;
  try {
    const started = new Graph({
      onBacklogFull: () => backlog.announceFull(),
      onProcessorError: () => fail(own, `${PROCESSOR_FAILED} Press Start to try again.`),
    });
    graph = own = started;
    startButton.textContent = 'Stop';
    status.info('deviceId' in source ? 'Waiting for permission to use the microphone…' : 'Starting…');
    await started.update(settings);
    if (started !== graph) return;
    const onLost = (): void => fail(own, `${MICROPHONE_LOST} Check it, and press Start.`);
    const news = await connectSource(source, started.input, onLost);
    if (started !== graph) return;
    painters = VIEWS.map(({ of, view }) => view.watch(started[of]));
    if ('warning' in source && source.warning) status.warn(news);
    else status.info(news);
    await picker.listDevices();
  } catch (error) {
    fail(own, error);
  }
}

function change(changes: Partial<Settings>): void {
  settings = { ...settings, ...changes };
  showSettings(settings);
  code.set(snippet(settings));
  const own = graph;
  own?.update(settings).catch((error: unknown) => fail(own, error));
}

function goLive(): void {
  change({ frozen: false });
  const own = graph;
  own?.shifter?.goLive().catch((error: unknown) => fail(own, error));
}

mountNavigation('Live');
mountEngineFigures(() => graph?.shifter);
byId('source').append(status.element);
byId('page').append(code.element);
for (const { of, section = of, view } of VIEWS) byId(`${section}-views`).append(view.element);
startButton.addEventListener('click', () => (graph ? stop() : void start()));
byId('go-live').addEventListener('click', goLive);
change({});
everyFrame(() => {
  for (const paint of painters) paint();
  backlog.show(graph?.shifter?.backlog ?? 0, settings.maxBacklog);
});
