import { composeExample, openFile, warningOf, type OpenFile } from '../media/client.js';
import { INTERRUPTED, createContext } from '../shared/audio.js';
import { mountCodePanel } from '../shared/code-panel.js';
import { choicesOf, createChoice, createSwitch, createToggleButton } from '../shared/controls.js';
import { byId, everyFrame, onPress, setText } from '../shared/dom.js';
import { createDropZone } from '../shared/drop-zone.js';
import { messageOf } from '../shared/errors.js';
import { formatClock } from '../shared/format.js';
import { followKeys } from '../shared/keys.js';
import { mountMasthead } from '../shared/masthead.js';
import { clamp } from '../shared/numbers.js';
import { createSlider } from '../shared/slider.js';
import { createPageStatus, failure, idle, info, warning, type Notice, type Notices } from '../shared/status.js';
import { Store } from '../shared/store.js';
import { createTimbreControls } from '../shared/timbre.js';
import { RATE } from '../shared/units.js';
import { Deck } from './deck.js';
import { ExportPanel } from './export-panel.js';
import { LoopControls } from './loop.js';
import { Overview } from './overview.js';
import { LINK, MATERIALS, NO_LOOP, RANGES, durationOf, hasLoopFor, loopOf, spanOf } from './settings.js';
import { snippet } from './snippet.js';
import { Timeline } from './timeline.js';
import { mountTrainer } from './trainer.js';

const SKIP_SECONDS = 5;
const LAYOUTS: Partial<Record<number, string>> = { 1: 'mono', 2: 'stereo', 6: '5.1' };

let loaded: { file: OpenFile; deck: Deck; overview: Overview } | undefined;
let context: AudioContext | undefined;
/** Counts the files asked for. Only the last one is loaded. */
let requests = 0;
/** Play was pressed before there was anything to play. */
let eager = false;
let interrupted = false;
/** Of a file that is being read, or of the last thing that failed. */
let notice: Notice | undefined;

const store = new Store(LINK);
const setCode = mountCodePanel();
const exporter = new ExportPanel(store);
const position = (): number => loaded?.deck.position ?? 0;
const loop = new LoopControls(store, position);
const onPass = mountTrainer(store, () => {
  loop.toggle(true);
  loaded?.deck.rewind();
});
const timeline = new Timeline({
  onSeek: seek,
  onScrub: (seconds) => loaded?.deck.scrub(seconds),
  onLoop: (span) => loop.set(span),
});

function describe(file: OpenFile): string {
  const layout = LAYOUTS[file.channels] ?? `${file.channels} channels`;
  return [formatClock(durationOf(file)), `${file.sampleRate / 1000} kHz`, layout, file.format].join(' · ');
}

function describeState(): Notices {
  const { settings } = store;
  const flaws = loaded && warningOf(loaded.file.name, loaded.file.flaws);
  const isForAnother = loaded && settings.length > 0 && !hasLoopFor(settings, loaded.file);
  return [
    interrupted && INTERRUPTED,
    notice,
    flaws !== undefined && warning(flaws),
    isForAnother &&
      warning(`The loop in this link is for a file that is ${formatClock(settings.length)} long. Open it to go on.`),
    idle('Click the waveform to go there, drag across it to loop, and drag its ruler to scrub.'),
  ];
}

const ownContext = (): AudioContext => (context ??= createContext('playback', {}, (paused) => (interrupted = paused)));

function showSettings(): void {
  const { settings } = store;
  const span = loaded ? loopOf(settings, loaded.file) : false;
  setCode(snippet(settings, span));
  if (!loaded) return;
  loaded.deck.update(settings);
  loop.show(loaded.file);
  timeline.showLoop(span);
  exporter.show(loaded.file, loaded.overview);
}

async function scan(file: OpenFile, overview: Overview): Promise<void> {
  const flaws = await overview
    .scan(timeline.redraw)
    .catch((error: unknown) => [`cannot be read to its end: ${messageOf(error)}`]);
  file.flaws = [...new Set([...file.flaws, ...flaws])];
}

/** `keepsLoop` is for the example that stands in, at first, for whatever file a link was made with. */
function load(file: OpenFile, keepsLoop: boolean): void {
  const playing = loaded?.deck.playing ?? eager;
  loaded?.deck.dispose();
  loaded?.overview.dispose();
  loaded?.file.worker.close();
  loaded = undefined;
  store.change({ frozen: false, ...(keepsLoop || hasLoopFor(store.settings, file) ? {} : NO_LOOP) });

  const deck = new Deck(file, store.settings, {
    context: ownContext,
    onPass,
    onError: (error) => (notice = failure(error)),
  });
  loaded = { file, deck, overview: new Overview(file) };
  byId('name').textContent = byId('name').title = file.name;
  byId('details').textContent = describe(file);
  timeline.showFile(loaded.overview, durationOf(file));
  showSettings();
  notice = undefined;
  deck.rewind();
  if (playing) deck.play();
  void scan(file, loaded.overview);
}

async function open(source: File | Promise<File>, keepsLoop = false): Promise<void> {
  const request = ++requests;
  if (source instanceof File) notice = info(`Reading “${source.name}”…`);
  try {
    const file = await openFile(await source);
    if (request === requests) load(file, keepsLoop);
    else file.worker.close();
  } catch (error) {
    if (request === requests) notice = failure(error);
  }
}

/** To go outside the loop is to leave it. Its edges stay, for the Loop button. */
function seek(seconds: number): void {
  if (!loaded) return;
  const place = clamp(seconds, 0, durationOf(loaded.file));
  const { start, end } = spanOf(store.settings, loaded.file);
  loaded.deck.seek(place);
  if (place < start || place > end) loop.toggle(false);
  // At once, since a zoom may come before the next frame.
  showTransport();
}

/** Stays in a loop that the playhead is in: a skip past either edge goes to where the loop begins. */
function skip(seconds: number): void {
  const [from, span] = [position(), loaded && loopOf(store.settings, loaded.file)];
  const isIn = (place: number): boolean => !!span && place >= span.start && place <= span.end;
  if (isIn(from) && !isIn(from + seconds)) loaded?.deck.rewind();
  else seek(from + seconds);
}

function togglePlay(): void {
  ownContext();
  if (!loaded) eager = !eager;
  else if (loaded.deck.playing) {
    loaded.deck.pause();
    store.change({ frozen: false });
  } else {
    if (notice?.kind === 'error') notice = undefined;
    loaded.deck.play();
  }
  showTransport();
}

function showTransport(): void {
  setText(byId('play'), (loaded?.deck.playing ?? eager) ? 'Pause' : 'Play');
  if (loaded) timeline.showPosition(position());
}

const { pitch, formant, preserve } = createTimbreControls(store);
const speed = store.bind('speed', (onInput) =>
  createSlider({ label: 'Speed', ...RANGES.speed, home: 1, unit: RATE, logarithmic: true, nudges: true, onInput }),
);

mountMasthead('Player', store);
byId('sources').prepend(createDropZone((file) => void open(file)));
byId('file').after(createPageStatus(describeState));
byId('transport').append(
  store.bind('reversed', (onInput) => createToggleButton('Reverse', onInput)),
  store.bind('frozen', (onInput) => createToggleButton('Freeze', onInput)),
);
byId('desk').append(speed, pitch);
byId('sound').append(
  store.bind('material', (onInput) => createChoice({ label: 'Best for', choices: choicesOf(MATERIALS), onInput })),
  formant,
  preserve,
  store.bind('skipPauses', (onInput) => createSwitch('Skip pauses', onInput)),
  store.bind('tape', (onInput) => createSwitch('Tape mode: pitch follows speed', onInput)),
);
byId('example').addEventListener('click', () => void open(composeExample()));
onPress(byId('play'), togglePlay);
followKeys({
  ' ': togglePlay,
  l: () => loop.toggle(),
  a: () => loop.move('start', position()),
  b: () => loop.move('end', position()),
  r: () => loaded?.deck.rewind(),
  ArrowLeft: () => skip(-SKIP_SECONDS),
  ArrowRight: () => skip(SKIP_SECONDS),
  '+': () => timeline.zoom(2),
  '=': () => timeline.zoom(2),
  '-': () => timeline.zoom(1 / 2),
});
store.watch(showSettings);
everyFrame(showTransport);
void open(composeExample(), true);
