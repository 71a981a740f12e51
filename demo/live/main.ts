import { mountCodePanel } from '../shared/code-panel.js';
import { byId, everyFrame, onPress } from '../shared/dom.js';
import { mountMasthead } from '../shared/masthead.js';
import { createPageStatus, failure, idle, info, type Notice, type Notices } from '../shared/status.js';
import { Store } from '../shared/store.js';
import { mountControls } from './controls.js';
import { mountEngineFigures } from './engine-figures.js';
import { createGauge } from './gauge.js';
import { createLevelMeter } from './level-meter.js';
import { createPitchTrace } from './pitch-trace.js';
import { Recorder } from './recorder.js';
import { Run } from './run.js';
import { LINK } from './settings.js';
import { snippet } from './snippet.js';
import { SourcePicker } from './source-picker.js';
import { followSpeaker } from './speaker-follower.js';
import { createSpectrogram } from './spectrogram.js';
import { TakePanel } from './take.js';
import { isTarget } from './tuning.js';
import type { View } from './view.js';
import { createWaveletView } from './wavelets.js';

let run: Run | undefined;
/** Why the last run ended, or did not begin. */
let problem: Notice | undefined;
let painters: (() => void)[] = [];

const store = new Store(LINK);
const startButton = byId('start');
const setCode = mountCodePanel();
const backlog = createGauge('Backlog');
const inputHz = (): number | null => run?.graph.choir?.lead.inputHz ?? null;
const speaker = followSpeaker(store, inputHz);
const trace = createPitchTrace(inputHz, (note) => isTarget(store.settings, note));
const takes = new TakePanel(follow);
const recorder = new Recorder(takes, {
  async run() {
    const own = run ?? start();
    await own?.started;
    return own?.ended ? undefined : own;
  },
  // A frozen backlog would never come out.
  onStop: () => store.change({ frozen: false }),
});
const picker = new SourcePicker(store, { onChange: () => (run ? start() : forgetNews()), onFile: start });

/** Each stands in the section of the signal that it shows, unless it names another. */
const VIEWS: { of: 'input' | 'output' | 'melody'; section?: string; view: View }[] = [
  { of: 'melody', section: 'trace', view: trace.view },
  { of: 'input', view: createLevelMeter('Input level') },
  { of: 'input', view: createSpectrogram('Spectrogram of the input') },
  { of: 'output', view: createLevelMeter('Output level') },
  { of: 'output', view: createSpectrogram('Spectrogram of the output') },
  { of: 'input', section: 'wavelet', view: createWaveletView('Wavelets of the input, with its onsets') },
];

function describe(): Notices {
  return [
    problem,
    picker.notice,
    ...(run?.troubles ?? []),
    takes.shelf.notice,
    recorder.notice,
    run?.news,
    idle('Wear headphones to hear yourself, or record and replay. No sound leaves your device.'),
  ];
}

function forgetNews(): void {
  problem = undefined;
  recorder.forget();
}

function stop(reason?: Notice): void {
  problem = reason && recorder.busy ? failure(`${reason.text} Your take is kept up to there.`) : reason;
  recorder.stop();
  run?.end();
  [run, painters] = [undefined, []];
  for (const { view } of VIEWS) view.rest?.();
  store.change({ frozen: false });
  startButton.textContent = 'Start';
}

function start(): Run | undefined {
  stop();
  forgetNews();
  picker.notice = undefined;
  speaker.forget();
  const { source } = picker;
  try {
    if (source) run = new Run(source, store.settings, stop);
    else problem = info('Open a file, or drop one here, to hear it.');
  } catch (error) {
    problem = failure(error);
  }
  const own = run;
  if (!own) return undefined;
  startButton.textContent = 'Stop';
  follow();
  void own.started.then(() => own.ended || (painters = VIEWS.map(({ of, view }) => view.watch(own.graph[of]))));
  return own;
}

/** The live sound is hushed while a take is replayed. */
function follow(): void {
  run?.follow(store.settings, takes.replaying);
}

function showBacklog(): void {
  const { backlog: seconds = 0, backlogIsFull, choir } = run?.graph ?? {};
  backlog.set(seconds / (choir?.make.maxBacklog ?? 1), seconds > 0 ? `${seconds.toFixed(1)} s` : 'live', backlogIsFull);
}

mountMasthead('Live', store);
mountControls(store);
mountEngineFigures(() => run?.graph.choir?.lead);
byId('source').append(createPageStatus(describe));
byId('backlog').append(backlog.element);
for (const { of, section = of, view } of VIEWS) byId(`${section}-views`).append(view.element);
onPress(startButton, () => (run ? stop() : start()));
byId('go-live').addEventListener('click', () => {
  store.change({ frozen: false });
  run?.goLive();
});
store.watch((settings) => {
  setCode(snippet(settings));
  trace.redraw();
  follow();
});
store.watch(() => recorder.forget(), ['monitor']);
everyFrame(() => {
  for (const paint of painters) paint();
  recorder.show();
  showBacklog();
});
