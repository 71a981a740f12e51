// Plays each case that it is sent, and answers with what was wrong, or null.
import { register as registerHooks } from 'node:module';
import { parentPort } from 'node:worker_threads';
import { register } from 'tsx/esm/api';
import { makeSound } from './sound.js';

register();
registerHooks('../checked-kernels.js', import.meta.url);
const { createEngine, createStretcher } = await import('../../../src/index.ts');
const { mockPlayer } = await import('../processors.js');

const halves = (sound) => [0, 1].map((n) => sound.map((x) => x.slice((n * x.length) >> 1, ((n + 1) * x.length) >> 1)));

/** Each returns all the arrays that were heard. */
const FACES = {
  async engine(sound, { sampleRate, options, change }) {
    const engine = await createEngine({ ...options, sampleRate, channels: sound.length, maxBacklog: 0.2 });
    const [first, second] = halves(sound);
    engine.process(first, first);
    Object.assign(engine, change).process(second, second);
    return [...first, ...second];
  },

  async stretcher(sound, { sampleRate, options, change }) {
    const stretcher = await createStretcher({ ...options, sampleRate, channels: sound.length });
    const [first, second] = halves(sound);
    return [...stretcher.push(first), ...Object.assign(stretcher, change).push(second), ...stretcher.end()];
  },

  async player(sound, { sampleRate, outputRate, options, change, timeMap }) {
    const player = await mockPlayer({ ...options, sampleRate, buffer: sound, loop: true }, outputRate);
    const frames = Math.round((outputRate * sound[0].length) / sampleRate / 2);
    await player.start();
    const first = player.pull(frames);
    for (const [name, value] of Object.entries(change)) player[name].value = value;
    if (timeMap && !options.skipPauses) {
      const [early, late] = timeMap.map((rate) => 0.1 / rate);
      // prettier-ignore
      await player.setMaps({ timeMap: [[0.1, early], [0.2, early + late]] });
    }
    const second = player.pull(frames);
    player.dispose();
    return [...first, ...second];
  },
};

/** NaN if any sample is. */
function peakOf(arrays) {
  let peak = 0;
  for (const samples of arrays) for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
  return peak;
}

async function findFault(given) {
  const sound = makeSound(given.sound, given.sampleRate);
  const ceiling = given.options.limit === false ? Infinity : Math.max(1, peakOf(sound));
  const peak = peakOf(await FACES[given.face](sound, given));
  if (!Number.isFinite(peak)) return `the output holds ${peak}`;
  return peak > ceiling ? `a peak of ${peak} passes the ceiling of ${ceiling}` : null;
}

parentPort.on('message', async (given) => parentPort.postMessage(await findFault(given)));
parentPort.postMessage('ready');
