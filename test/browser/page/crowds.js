// Many nodes and renders in one page, as an app makes them that never calls dispose.
import { createPlayer, createShifter, render } from 'rephase';
import { pitchOf } from '../../support/measures.js';
import { tone } from '../../support/signals.js';
import { elapse, offline, rendered } from './graph.js';

const CLIP = [tone(440, 4800)];
const pitchesOf = (sounds) => [
  ...new Set(sounds.map((samples) => Math.round(pitchOf(samples.subarray(960, 3840)) / 10) * 10)),
];

/** The distinct pitches, to 10 Hz, of `count` offline renders of a player. */
export async function offlineRenders(count) {
  const pitches = new Set();
  for (let i = 0; i < count; i++) {
    const context = offline(0.1);
    const player = await createPlayer(context, { buffer: CLIP, semitones: 12 });
    player.connect(context.destination);
    await player.start();
    pitches.add(...pitchesOf(await rendered(context)));
  }
  return [...pitches];
}

export async function simultaneousRenders(count) {
  const renders = Array.from({ length: count }, () => render(CLIP, { sampleRate: 48000, semitones: 12 }));
  return pitchesOf((await Promise.all(renders)).flat());
}

/** Makes `count` players and shifters in one context, and returns the pitch of the first through the last. */
export async function liveNodes(count) {
  const context = new AudioContext({ sampleRate: 48000 });
  await context.suspend();
  const make = (_, i) =>
    i % 2
      ? createShifter(context, { semitones: 5, channels: 1, maxBacklog: 0 })
      : createPlayer(context, { buffer: CLIP, semitones: 7, loop: true });
  const nodes = await Promise.all(Array.from({ length: count }, make));
  const analyser = new AnalyserNode(context, { fftSize: 4096 });
  nodes[0].connect(nodes.at(-1)).connect(analyser).connect(context.destination);
  await nodes[0].start();
  await context.resume();
  await elapse(context, 0.2);
  const heard = new Float32Array(4096);
  analyser.getFloatTimeDomainData(heard);
  await context.close();
  return pitchesOf([heard]);
}
