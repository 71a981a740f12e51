import { VocoderCore } from '../../../src/lws/vocoder/core.ts';
import { loadVocoderModule } from '../../../src/lws/vocoder/load.ts';
import { checkVocoderOptions } from '../../../src/lws/vocoder/settings.ts';
import { magnitude, reconstruct, stft } from '../../../src/spectral/index.ts';
import { testKernels } from '../../support/kernels.js';
import { spectralConvergenceDb, vocode } from '../../unit/spectral/support/vocode.js';
import { median } from './support/excerpts.js';
import { joinedClips } from './support/joined-clips.js';

export const title = 'The streaming vocoder';
export const method = `The vocoder beside batch Griffin-Lim, on unmodified magnitudes at 24 kHz. Spectral convergence is the error of the result's
magnitudes, in dB of the wanted ones. The vocoder starts each frame from its past neighbours.`;

const SAMPLE_RATE = 24000;
const FRAMINGS = { 'Hann, hop 256': {}, 'sine, hop 512': { window: 'sine', hop: 512 } };
const createGradientSpace = await testKernels('phase-gradient', { checked: false });

/** The vocoder with the other start: each frame's first phases come from the slopes of its log magnitudes. */
class GradientCore extends VocoderCore {
  constructor(module, settings) {
    super(module, settings);
    const { size, hop, window } = settings;
    const moment = (of) => window.reduce((sum, value, t) => sum + value ** 2 * of(t), 0);
    const centre = moment((t) => t) / moment(() => 1);
    const gamma = (4 * Math.PI * moment((t) => (t - centre) ** 2)) / moment(() => 1);
    const guide = (this.guide = createGradientSpace());
    guide.kernels.planGradient(guide.reserve(guide.kernels.gradientBytes(size)), size, hop, gamma, centre);
    [this.magnitudes, this.guess] = [guide.reserve(this.gap), guide.reserve(2 * this.gap)];
  }

  start() {
    const { guide, gap, guess } = this;
    const spectrum = this.space.view(this.spectrum, gap / 2);
    guide.floats.set(
      spectrum.subarray(0, gap / 4).map((re, bin) => Math.hypot(re, spectrum[bin + gap / 4])),
      this.magnitudes / 4,
    );
    this.grid.exportRow(this.spectrum, this.rowAt(1));
    guide.floats.set(spectrum, guess / 4);
    guide.kernels.guessPhases(this.magnitudes, guess, guess + gap);
    spectrum.set(guide.view(guess, gap / 2));
    this.admit();
  }
}

export default async function run({ clips, timing, table }) {
  const module = await loadVocoderModule();
  const sounds = ['speech', 'music'].map((kind) => [kind, joinedClips(clips, kind, SAMPLE_RATE)]);
  const tasks = [];
  for (const [name, framing] of Object.entries(FRAMINGS)) {
    const transform = await stft(framing);
    for (const [kind, sound] of sounds) {
      tasks.push({ name: `${kind}, ${name}`, framing, transform, magnitudes: magnitude(transform.analyze(sound)) });
    }
  }
  const batch = (method) => async (task) =>
    (await reconstruct(task.transform, task.magnitudes, { method, phase: 'zero', iterations: 32 })).signal;
  const live = (Core, lookAhead) => (task) => {
    const settings = checkVocoderOptions({ ...task.framing, consistency: { lookAhead } });
    return vocode(new Core(module, settings), settings, task.magnitudes);
  };
  const rows = [];
  for (const [name, play] of [
    ['Griffin-Lim, 32 iterations', batch('griffin-lim')],
    ['Fast Griffin-Lim, 32 iterations', batch('fast-griffin-lim')],
    ...[3, 1, 0].flatMap((lookAhead) => [
      [`Vocoder, look-ahead ${lookAhead}`, live(VocoderCore, lookAhead)],
      ['The same, started from the phase gradient', live(GradientCore, lookAhead)],
    ]),
  ]) {
    rows.push([name]);
    for (const task of tasks)
      rows.at(-1).push(spectralConvergenceDb(task.transform, await play(task), task.magnitudes).toFixed(1));
  }
  table('Spectral convergence in dB, frames of 1024', ['Method', ...tasks.map((task) => task.name)], rows);
  if (!timing) return;
  const load = (task) => {
    const runs = [0, 1, 2].map(() => {
      const began = performance.now();
      live(VocoderCore, 3)(task);
      return performance.now() - began;
    });
    return ((0.1 * median(runs) * SAMPLE_RATE) / task.magnitudes.length).toFixed(2);
  };
  table(
    'The core alone in Node, look-ahead 3',
    ['Sound', '% of a core'],
    tasks.map((task) => [task.name, load(task)]),
  );
}
