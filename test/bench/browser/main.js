// Renders many voices at once, offline, so that the time is the audio thread's own.
import { createShifter, createVocoder, openStream } from 'rephase';
import { framesOf } from '../../browser/page/streams.js';
import { offline, play } from '../../browser/page/graph.js';

const SECONDS = 8;
const VOICES = 8;
const fetchSamples = async (name) => new Float32Array(await (await fetch(name)).arrayBuffer());
const stereo = await Promise.all(['/left', '/right'].map(fetchSamples));

const MAKERS = {
  rephase: (context, ms) => createShifter(context, { semitones: 5, latency: ms / 1000 }),
  async signalsmith(context, ms) {
    // Unbundled, because it builds its worklet from its own source text.
    const url = '/signalsmith.mjs';
    const node = await (await import(/* @vite-ignore */ url)).default(context);
    await node.configure({ blockMs: ms, splitComputation: false });
    await node.schedule({ active: true, output: 0, semitones: 5, tonalityHz: 24000 });
    return node;
  },
};

async function shareOfCore(context) {
  const start = performance.now();
  const samples = (await context.startRendering()).getChannelData(0);
  const share = (performance.now() - start) / 1000 / SECONDS / VOICES;
  if (!samples.subarray(-48000).some((value) => Math.abs(value) > 0.05)) throw new Error('The voices made no sound');
  return share;
}

globalThis.timeShifters = async (name, ms) => {
  const context = offline(SECONDS, 2);
  const source = Object.assign(play(context, stereo), { loop: true });
  for (let n = 0; n < VOICES; n++) source.connect(await MAKERS[name](context, ms)).connect(context.destination);
  return shareOfCore(context);
};

globalThis.timeVocoders = async () => {
  const context = offline(SECONDS);
  const frames = await framesOf(stereo[0]);
  for (let n = 0; n < VOICES; n++) {
    const vocoder = await createVocoder(context, { sampleRate: 24000, maxBuffered: 30 });
    await openStream(vocoder.stream).write([...frames, ...frames]);
    vocoder.connect(context.destination);
  }
  return shareOfCore(context);
};
