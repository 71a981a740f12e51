// Counts the JavaScript heap that real processors take for each block. It needs a process of its own, with --expose-gc:
// `allocationOf` starts one.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { getHeapSpaceStatistics } from 'node:v8';
import { createEngine, openStream } from '../../src/index.ts';
import { mockPlayer, mockShifter } from './processors.js';
import { join, mix, noise } from './signals.js';
import { arpeggio, voice } from './sounds.js';

const BLOCK = 128;
const EVERYTHING = { latency: 0.045, preserveFormants: true, wet: 0.5, rate: 0.6, tune: { key: 'C' }, maxBacklog: 1 };

/** `automated` gives the params a value for each frame, and makes `semitones` and `rate` leap about. */
function blockRunner({ processor, parameters }, automated) {
  const paramsWith = (changes) =>
    Object.fromEntries(
      [...parameters].map(([key, { value }]) => [
        key,
        new Float32Array(automated ? BLOCK : 1).fill(changes[key] ?? value),
      ]),
    );
  const params = (automated ? [{ semitones: 7 }, { semitones: -9, rate: 2.5 }, { rate: 0.3 }] : [{}]).map(paramsWith);
  return (inputs, outputs, n) => processor.process(inputs, outputs, params[(n >> 5) % params.length]);
}

async function playing(options, automated) {
  const player = await mockPlayer({ rate: 0.8, semitones: 5, ...options });
  await player.start();
  return [player, blockRunner(player, automated)];
}

/** Each makes a node or an engine, and returns a function that runs a block of it. */
const MAKERS = {
  async engine() {
    const engine = await createEngine({ sampleRate: 48000, semitones: 5 });
    return (inputs, outputs) => engine.process(inputs[0], outputs[0]);
  },
  shifter: async () => blockRunner(await mockShifter({ semitones: 5, maxBacklog: 1 }), false),
  async everything() {
    const shifter = await mockShifter(EVERYTHING);
    for (let n = 0; n < 100; n++) await shifter.setTune({ notes: [45 + (n % 7)], glide: 0.01, amount: 0.9 }, n / 20);
    return blockRunner(shifter, true);
  },
  pauses: async () => blockRunner(await mockShifter({ rate: 0.6, skipPauses: true }), false),
  clip: async (sound) => (await playing({ buffer: sound, loop: true }, true))[1],
  async maps(sound) {
    const pairs = (valueAt) => Array.from({ length: 150 }, (_, n) => [(n + 1) / 50, valueAt(n + 1)]);
    const maps = { timeMap: pairs((n) => (n + Math.sin(n) / 3) / 60), pitchMap: pairs(Math.sin) };
    return (await playing({ buffer: sound, loop: { end: 1.3 }, ...maps }, true))[1];
  },
  tape: async (sound) => (await playing({ buffer: sound, loop: true, preservePitch: false }, true))[1],
  async stream(sound) {
    const [player, run] = await playing({ stream: true, maxBuffered: 60 }, false);
    const writer = openStream(player.stream);
    for (let n = 0; n < 7; n++) await writer.write(sound);
    return run;
  },
};

/** `spans` are numbers of blocks, which are run in turn. Returns the bytes that each took for one block of one node. */
async function measure(kind, nodes, spans) {
  const both = new Float32Array(new Uint8Array(readFileSync(0)).buffer);
  const sound = [both.slice(0, both.length / 2), both.slice(both.length / 2)];
  const inputs = Array.from({ length: 1300 }, (_, n) => [sound.map((x) => x.slice(n * BLOCK, (n + 1) * BLOCK))]);
  const outputs = [sound.map(() => new Float32Array(BLOCK))];
  const runners = [];
  while (runners.length < nodes) runners.push(await MAKERS[kind](sound));
  const young = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;
  let block = 0;
  const bytesFor = (count) => {
    globalThis.gc();
    const before = young();
    for (const end = block + count; block < end; block++) {
      globalThis.currentFrame = block * BLOCK;
      for (let i = 0; i < nodes; i++) runners[i](inputs[block % inputs.length], outputs, block);
    }
    return young() - before;
  };
  for (let n = 0; n < 20; n++) bytesFor(0);
  const ownBytes = bytesFor(0);
  const bytes = spans.map((count) => (bytesFor(count) - ownBytes) / count / nodes);
  if (!outputs[0][1].some((value) => value !== 0)) throw new Error('It made no sound');
  return bytes;
}

const SELF = fileURLToPath(import.meta.url);

/** The young generation is made large, so that no collection hides what was taken. */
export function allocationOf(kind, nodes, spans, flags = []) {
  const v8 = ['--expose-gc', '--min-semi-space-size=256', '--max-semi-space-size=256', ...flags];
  // The sound is made here, since that would take the interpreter many seconds.
  const input = join(voice(120), mix(arpeggio(), noise(168000, 1, 0.02)));
  const given = JSON.stringify([kind, nodes, spans]);
  return JSON.parse(
    execFileSync(process.execPath, [...v8, '--import', 'tsx', SELF, given], { input, encoding: 'utf8' }),
  );
}

if (process.argv[1] === SELF) {
  console.log(JSON.stringify(await measure(...JSON.parse(process.argv[2]))));
  process.exit(0);
}
