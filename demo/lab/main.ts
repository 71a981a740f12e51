import { writeSound } from '../media/client.js';
import type { FormatName } from '../media/formats.js';
import { mountCodePanel } from '../shared/code-panel.js';
import { byId, element, everyFrame, onPress } from '../shared/dom.js';
import { download, stampOf } from '../shared/download.js';
import { mountMasthead } from '../shared/masthead.js';
import { failure } from '../shared/status.js';
import { Store } from '../shared/store.js';
import { BitsPanel } from './bits-panel.js';
import { createClient } from './client.js';
import { ComponentsPanel } from './components-panel.js';
import { Editor } from './editor.js';
import { History, type Sheet } from './history.js';
import { PhasePanel } from './phase-panel.js';
import { LINK, SAMPLE_RATE, type Scene } from './settings.js';
import { snippet, sourceNameOf } from './snippet.js';
import { SourcePanel } from './source-panel.js';
import { Speaker, toSound } from './speaker.js';
import type { Specimen } from './specimen.js';
import { Spectrogram } from './spectrogram.js';

/** The sound that the worker has. */
let loaded: Specimen | undefined;
let gains: Scene['gains'];

const store = new Store(LINK);
const client = createClient();
const saveSource = element('button', { type: 'button', hidden: true }, 'Save its sound file');
const setCode = mountCodePanel(saveSource);
const history = new History(showSheet);
const editor = new Editor(store, history);
const spectrogram = new Spectrogram(client, () => editor.pen.clearSketches());
const speaker = new Speaker(fail);
const sources = new SourcePanel(history, () => speaker.stop());
const phases = new PhasePanel(client, store, scene);
const components = new ComponentsPanel(client, store, () => scene().strokes, showMix);
const codec = new BitsPanel(client, speaker, store);
const result = (): Promise<Float32Array | undefined> => phases.task.result();

function fail(error: unknown): void {
  sources.notice = failure(error);
}

function scene(): Scene {
  const { transform, semitones } = store.settings;
  return { strokes: history.present?.strokes ?? [], gains, transform, semitones };
}

function showCode(): void {
  if (loaded) setCode(snippet(loaded, scene(), phases.recipe, codec.bits));
}

function renewResult(): void {
  phases.task.forget();
  speaker.refresh(result);
  showCode();
}

function showScene(): void {
  if (loaded) spectrogram.show(scene());
  renewResult();
}

function showMix(mix: Scene['gains']): void {
  gains = mix;
  showScene();
}

function load(specimen: Specimen): void {
  const seconds = specimen.samples.length / SAMPLE_RATE;
  loaded = specimen;
  speaker.stop();
  // A worker that has failed says so when it is asked for the picture.
  client.ask('load', specimen.samples).catch(() => undefined);
  for (const part of [components, codec, phases.plot]) part.clear();
  sources.show(specimen);
  spectrogram.startOver(seconds);
  editor.pen.setDuration(seconds);
  saveSource.hidden = specimen.origin !== 'user';
}

function showSheet({ specimen }: Sheet): void {
  if (specimen === loaded) components.refresh();
  else load(specimen);
  editor.show();
  showMix(undefined);
}

async function save(samples: Float32Array | undefined, stem: string, format: FormatName): Promise<void> {
  if (samples) download(await writeSound(toSound(samples), format), stem, 'wav');
}

const playResult = speaker.createButton('Play result', result);
const playOriginal = speaker.createButton('Play original', () => Promise.resolve(loaded?.samples));
const saveResult = element('button', { type: 'button' }, 'Save WAV');
playResult.classList.add('primary');
onPress(
  saveResult,
  () =>
    void result()
      .then((samples) => save(samples, `rephase-lab_${stampOf()}`, 'wav'))
      .catch(fail),
);
onPress(saveSource, () => loaded && void save(loaded.samples, sourceNameOf(loaded), 'float').catch(fail));

mountMasthead('Lab', store);
byId('listen').append(playResult, playOriginal);
phases.task.buttons.append(speaker.createButton('Play', result), saveResult);
components.task.buttons.append(speaker.createButton('Play mix', result));
store.watch(showScene, ['transform', 'semitones']);
store.watch(renewResult, ['method', 'phase', 'iterations']);
store.watch(showCode, ['amplitudeBits', 'phaseBits']);
everyFrame(() => spectrogram.showPosition(speaker.position));
