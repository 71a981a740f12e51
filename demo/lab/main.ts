import { writeSound } from '../media/client.js';
import { mountCodePanel } from '../shared/code-panel.js';
import { byId, download, element, everyFrame } from '../shared/dom.js';
import { mountMasthead } from '../shared/masthead.js';
import { Store } from '../shared/store.js';
import { BitsPanel } from './bits-panel.js';
import { createClient } from './client.js';
import { ComponentsPanel } from './components-panel.js';
import { Editor } from './editor.js';
import { PhasePanel } from './phase-panel.js';
import { LINK, SAMPLE_RATE } from './settings.js';
import { snippet } from './snippet.js';
import { SourcePanel } from './source-panel.js';
import { Speaker, toSound } from './speaker.js';
import type { Specimen } from './specimen.js';
import { Spectrogram } from './spectrogram.js';

const store = new Store(LINK);
const client = createClient();
const setCode = mountCodePanel();
const editor = new Editor(store, (scene) => {
  spectrogram.show(scene);
  phases.show(scene);
  showCode();
});
const spectrogram: Spectrogram = new Spectrogram(client, () => editor.pen.clearSketches());
const speaker = new Speaker(spectrogram.status.fail);
const phases: PhasePanel = new PhasePanel(client, store, editor.scene);
const components = new ComponentsPanel(client, store, (gains) => editor.change({ gains }));
const codec = new BitsPanel(client, speaker, store);

let original: Float32Array | undefined;

function showCode(): void {
  setCode(snippet(editor.scene, phases.recipe, codec.bits));
}

function load({ samples }: Specimen): void {
  const seconds = samples.length / SAMPLE_RATE;
  original = samples;
  speaker.stop();
  // A worker that has failed says so when it is asked for the picture.
  client.ask('load', samples).catch(() => undefined);
  for (const part of [components, codec, phases.plot]) part.clear();
  spectrogram.startOver(seconds);
  editor.startOver(seconds);
}

const result = (): Promise<Float32Array | undefined> => phases.task.result();

async function save(): Promise<void> {
  const samples = await result();
  if (samples) download(await writeSound(toSound(samples), 'wav'), 'rephase-lab.wav');
}

const playResult = speaker.createButton('Play result', result);
const playOriginal = speaker.createButton('Play original', () => Promise.resolve(original));
playResult.classList.add('primary');

mountMasthead('Lab', store);
byId('listen').append(playResult, playOriginal);
phases.task.buttons.append(
  speaker.createButton('Play', result),
  element('button', { type: 'button', onclick: () => void save().catch(spectrogram.status.fail) }, 'Save WAV'),
);
components.task.buttons.append(speaker.createButton('Play mix', result));
store.watch(showCode);
new SourcePanel({ onLoad: load, onRecord: () => speaker.stop() }).loadExample();
everyFrame(() => spectrogram.showPosition(speaker.position));
