// The page's side of test/bench/soak/.
import { createPlayer, createShifter, openStream } from 'rephase';
import { programme } from '../../bench/soak/programme.js';
import { peak } from '../../support/measures.js';
import { random } from '../../support/signals.js';
import { elapse, nextEvent, play } from './graph.js';

/** Copies its input. On a message it collects the audio thread's garbage, which the page's own `gc` does not reach. */
const PASS_THROUGH = `registerProcessor('pass-through', class extends AudioWorkletProcessor {
  constructor() {
    super();
    this.port.onmessage = () => this.port.postMessage(gc());
  }
  process(inputs, outputs) {
    for (let c = 0; c < inputs[0].length; c++) outputs[0][c].set(inputs[0][c]);
    return true;
  }
});`;
const MOVE_MS = 100;

const context = new AudioContext({ sampleRate: 48000 });
const buffer = [1, 2].map((seed) => programme(5 * 48000, seed));
const source = Object.assign(play(context, buffer), { loop: true });
const ready = context.audioWorklet.addModule(
  URL.createObjectURL(new Blob([PASS_THROUGH], { type: 'text/javascript' })),
);
const passThrough = ready.then(() => new AudioWorkletNode(context, 'pass-through', { outputChannelCount: [2] }));
const log = { moves: 0, errors: [], outputs: {} };
const disposed = [];
let origin;

export async function startPassThrough() {
  source.connect(await passThrough).connect(context.destination);
}

/** Connects a node to the speakers, and returns a function that takes a look at its sound. */
function watch(name, node) {
  const analyser = node.connect(new AnalyserNode(context, { fftSize: 8192 }));
  const samples = new Float32Array(analyser.fftSize);
  const seen = (log.outputs[name] = { peak: 0, sounding: 0, looks: 0 });
  node.connect(context.destination);
  node.addEventListener('processorerror', () => log.errors.push(`the ${name}'s processor failed`));
  return () => {
    analyser.getFloatTimeDomainData(samples);
    const most = peak(samples);
    Object.assign(seen, {
      peak: Math.max(seen.peak, most),
      sounding: seen.sounding + (most > 0.001),
      looks: seen.looks + 1,
    });
  };
}

function movesFor(shifter, player, between) {
  const automate = (param, from, to) => () => {
    const [value, now] = [between(from, to), context.currentTime];
    param.cancelAndHoldAtTime(now);
    if (between(0, 1) < 0.3) param.setValueAtTime(value, now);
    else param.setValueAtTime(param.value, now).linearRampToValueAtTime(value, now + between(0.01, 2));
  };
  const common = (node) => [
    automate(node.semitones, -24, 24),
    automate(node.formant, -12, 12),
    () => (node.preserveFormants = !node.preserveFormants),
  ];
  return [
    ...common(shifter),
    automate(shifter.rate, 0, 2),
    automate(shifter.wet, 0, 1),
    () => (shifter.skipPauses = !shifter.skipPauses),
    () => shifter.goLive(),
    ...common(player),
    automate(player.rate, -4, 4),
    () => player.seek(between(1, 3)),
    () => player.setLoop({ start: between(0, 1), end: between(3, 5) }),
    () => player.pause().then(() => player.start(context.currentTime + 0.05)),
  ];
}

export async function startAutomation(seed) {
  const next = random(seed);
  const [shifter, player] = [await createShifter(context), await createPlayer(context, { buffer, loop: true })];
  const looks = [watch('shifter', source.connect(shifter)), watch('player', player)];
  const moves = movesFor(shifter, player, (from, to) => from + (to - from) * next());
  await player.start();
  setInterval(async () => {
    log.moves++;
    for (const look of looks) look();
    try {
      await moves[Math.floor(next() * moves.length)]();
    } catch (error) {
      log.errors.push(String(error));
    }
  }, MOVE_MS);
}

export function startCounting() {
  if (!context.playbackStats) throw new Error('This Chromium has no playbackStats: use a newer one');
  origin = { underruns: context.playbackStats.underrunEvents, time: context.currentTime };
}

export const read = () => ({
  ...log,
  underruns: context.playbackStats.underrunEvents - origin.underruns,
  time: context.currentTime - origin.time,
});

/** Each returns a node that is sounding. */
const MAKERS = [
  async () => source.connect(await createShifter(context, { semitones: 7 })),
  async () => {
    const player = await createPlayer(context, { buffer, semitones: -5 });
    await player.start();
    return player;
  },
  async () => {
    const player = await createPlayer(context, { stream: true, rate: 0.8 });
    await openStream(player.stream).write(buffer.map((samples) => samples.subarray(0, 48000)));
    await player.start();
    return player;
  },
];

/** Makes, plays and disposes shifters, clip players and stream players in turn. */
export async function churn(count) {
  for (let i = 0; i < count; i++) {
    const node = await MAKERS[i % MAKERS.length]();
    node.connect(context.destination);
    await elapse(context, 0.03);
    if (node.numberOfInputs > 0) source.disconnect(node);
    node.dispose();
    disposed.push(new WeakRef(node));
  }
}

/** Collects both threads' garbage, and returns how many disposed nodes survive that. */
export async function collect() {
  const { port } = await passThrough;
  port.start();
  // A node is freed in steps that alternate between the threads.
  for (let round = 0; round < 8; round++) {
    await globalThis.gc({ type: 'major', execution: 'async', flavor: 'last-resort' });
    port.postMessage(null);
    await nextEvent(port, 'message');
    await elapse(context, 0.5);
  }
  return disposed.filter((node) => node.deref()).length;
}

/** The median seconds by which `heardPosition` and `position` differ from the device's own timestamps. */
export async function distancesFromSpeaker() {
  const slow = new AudioContext({ sampleRate: 48000, latencyHint: 0.1 });
  const player = await createPlayer(slow, { buffer: [programme(20 * 48000, 1)], rate: 2 });
  player.connect(slow.destination);
  await elapse(slow, 0.2);
  const when = slow.currentTime + 1;
  await player.start(when);
  await elapse(slow, 1.6);
  const distances = [];
  while (distances.length < 41) {
    await new Promise((resolve) => setTimeout(resolve, 17));
    const { contextTime, performanceTime } = slow.getOutputTimestamp();
    const atSpeaker = contextTime + (performance.now() - performanceTime) / 1000 - when;
    distances.push([player.heardPosition, player.position].map((place) => Math.abs(place / 2 - atSpeaker)));
  }
  await slow.close();
  return [0, 1].map((n) => distances.map((pair) => pair[n]).sort((a, b) => a - b)[20]);
}
