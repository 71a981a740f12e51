import { durationOf, type Clip } from '../shared/clip.js';
import { createCodePanel } from '../shared/code-panel.js';
import { createToggleButton } from '../shared/controls.js';
import { decodeFile } from '../shared/decode.js';
import { byId, element, everyFrame, setText } from '../shared/dom.js';
import { createDropZone } from '../shared/drop-zone.js';
import { formatClock, formatRate } from '../shared/format.js';
import { mountNavigation } from '../shared/navigation.js';
import { createSlider } from '../shared/slider.js';
import { createSoundControls } from '../shared/sound-controls.js';
import { createStatus } from '../shared/status.js';
import { generateVoice } from '../shared/voice.js';
import { Deck } from './deck.js';
import { ExportPanel } from './export-panel.js';
import { INITIAL, type Settings } from './settings.js';
import { snippet } from './snippet.js';
import { Timeline } from './timeline.js';

const playButton = byId('play');
const status = createStatus();
const code = createCodePanel();
const exporter = new ExportPanel();
const loopButton = createToggleButton('Loop', (on) =>
  change({ loop: on && (lastLoop || { start: 0, end: durationOf(loaded.clip) }) }),
);

let settings = INITIAL;
/** What the Loop button brings back. */
let lastLoop: Settings['loop'] = false;
let latestFile: File | undefined;
let loaded = mountClip(generateVoice());

function describe(clip: Clip): string {
  const { channels, sampleRate } = clip;
  const { length } = channels[0];
  const layout = channels.length > 2 ? `${channels.length} channels` : ['mono', 'stereo'][channels.length - 1];
  const frames = `${length.toLocaleString('en')} ${length === 1 ? 'frame' : 'frames'}`;
  return [formatClock(durationOf(clip)), `${sampleRate / 1000} kHz`, layout, frames].join(' · ');
}

function mountClip(clip: Clip) {
  byId('name').textContent = clip.name;
  byId('details').textContent = describe(clip);
  const deck = new Deck(clip, settings, status.fail);
  const timeline = new Timeline(byId('timeline'), clip, {
    onSeek: (seconds) => deck.seek(seconds),
    onLoop: (loop) => change({ loop }),
  });
  return { clip, deck, timeline };
}

function load(clip: Clip): void {
  latestFile = undefined;
  loaded.deck.dispose();
  loaded.timeline.dispose();
  settings = { ...settings, loop: (lastLoop = false) };
  loaded = mountClip(clip);
  change({});
  if (clip.warning) status.warn(clip.warning);
  else status.clear();
}

async function open(file: File): Promise<void> {
  latestFile = file;
  status.info(`Reading “${file.name}”…`);
  try {
    const clip = await decodeFile(file);
    if (file === latestFile) load(clip);
  } catch (error) {
    if (file === latestFile) status.fail(error);
  }
}

function change(changes: Partial<Settings>): void {
  settings = { ...settings, ...changes };
  lastLoop = settings.loop || lastLoop;
  loaded.deck.update(settings);
  loaded.timeline.showLoop(settings.loop);
  loopButton.set(settings.loop !== false);
  exporter.show(loaded.clip, settings);
  code.set(snippet(settings));
}

function showTransport(): void {
  setText(playButton, loaded.deck.playing ? 'Pause' : 'Play');
  loaded.timeline.showPosition(loaded.deck.position);
}

function togglePlay(): void {
  const { deck, clip } = loaded;
  if (deck.playing) deck.pause();
  else {
    if (!clip.warning) status.clear();
    deck.play();
  }
  showTransport();
}

const speed = createSlider({
  label: 'Speed',
  min: 0.25,
  max: 4,
  step: 0.05,
  value: INITIAL.speed,
  format: formatRate,
  onInput: (value) => change({ speed: value }),
});

mountNavigation('Player');
byId('example').before(createDropZone((file) => void open(file)));
byId('file').after(status.element);
byId('transport').append(
  loopButton.element,
  createToggleButton('Reverse', (reversed) => change({ reversed })).element,
  createToggleButton('Freeze', (frozen) => change({ frozen })).element,
  element('p', { className: 'hint' }, 'Click the waveform to seek, or drag across it to loop.'),
);
byId('sound').append(createSoundControls(INITIAL, change).element);
byId('time').append(speed.element);
byId('page').append(code.element);
byId('example').addEventListener('click', () => load(generateVoice()));
playButton.addEventListener('click', togglePlay);
change({});
everyFrame(showTransport);
