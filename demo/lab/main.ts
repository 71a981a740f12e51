import { createCodePanel } from '../shared/code-panel.js';
import { byId, download, element, everyFrame } from '../shared/dom.js';
import { mountNavigation } from '../shared/navigation.js';
import { writeWav } from '../shared/wav-writer.js';
import { BitsPanel } from './bits-panel.js';
import { Client } from './client.js';
import { ComponentsPanel } from './components-panel.js';
import { Editor } from './editor.js';
import { PhasePanel } from './phase-panel.js';
import { SAMPLE_RATE } from './settings.js';
import { snippet } from './snippet.js';
import { SourcePanel } from './source-panel.js';
import { Speaker, toSound } from './speaker.js';
import type { Specimen } from './specimen.js';
import { Spectrogram } from './spectrogram.js';

const client = new Client();
const code = createCodePanel();
const editor = new Editor((scene) => {
  spectrogram.show(scene);
  phases.show(scene);
});
const spectrogram: Spectrogram = new Spectrogram(client, () => editor.pen.clearSketches());
const speaker = new Speaker(spectrogram.status.fail);
const phases: PhasePanel = new PhasePanel(client, editor.scene, showCode);
const components = new ComponentsPanel(client, (gains) => editor.change({ gains }));
const codec = new BitsPanel(client, speaker, showCode);

let original: Float32Array | undefined;

function showCode(): void {
  code.set(snippet(editor.scene, phases.recipe, codec.bits));
}

function load({ samples }: Specimen): void {
  const seconds = samples.length / SAMPLE_RATE;
  original = samples;
  speaker.stop();
  client.load(samples);
  for (const part of [components, codec, phases.plot]) part.clear();
  spectrogram.startOver(seconds);
  editor.startOver(seconds);
}

const result = (): Promise<Float32Array | undefined> => phases.task.result();

async function save(): Promise<void> {
  const samples = await result();
  if (samples) download(writeWav(toSound(samples)), 'rephase-lab.wav');
}

const playResult = speaker.createButton('Play result', result);
const playOriginal = speaker.createButton('Play original', () => Promise.resolve(original));
playResult.classList.add('primary');

mountNavigation('Lab');
byId('listen').append(playResult, playOriginal);
phases.task.buttons.append(
  speaker.createButton('Play', result),
  element('button', { type: 'button', onclick: () => void save() }, 'Save WAV'),
);
components.task.buttons.append(speaker.createButton('Play mix', result));
byId('page').append(code.element);
new SourcePanel({ onLoad: load, onRecord: () => speaker.stop() }).loadExample();
everyFrame(() => spectrogram.showPosition(speaker.position));
