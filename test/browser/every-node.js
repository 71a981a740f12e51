// A content script. On a page whose address ends in #every-node it uses each kind of node, and posts what came out.
import { createPlayer, createShifter, createTap, createVocoder, openStream, readTap } from 'rephase';
import { pitchOf } from '../support/measures.js';
import { tone } from '../support/signals.js';
import { nextEvent, offline, play } from './page/graph.js';

const INPUT = [tone(440, 24000)];

/** Each makes a node that sounds at 880 Hz, but for the vocoder's 750. */
const MAKERS = {
  async shifter(context) {
    return play(context, INPUT).connect(await createShifter(context, { semitones: 12 }));
  },
  async player(context) {
    const player = await createPlayer(context, { buffer: play(context, INPUT).buffer, semitones: 12 });
    await player.start();
    return player;
  },
  async stream(context) {
    const player = await createPlayer(context, { stream: true, channels: 1, semitones: 12 });
    const writer = openStream(player.stream);
    await Promise.all([writer.write(INPUT), writer.end(), player.start()]);
    return player;
  },
  async vocoder(context) {
    const vocoder = await createVocoder(context, { size: 1024, hop: 256 });
    const frame = new Float32Array(513);
    frame.set([64, 128, 64], 15);
    const writer = openStream(vocoder.stream);
    await Promise.all([writer.write(Array(94).fill(frame)), writer.end()]);
    return vocoder;
  },
};

async function pitchThroughTap(make) {
  const context = offline(0.75);
  const [node, tap] = [await make(context), await createTap(context, { channels: 1 })];
  node.connect(tap).connect(context.destination);
  await Promise.all([context.startRendering(), node.numberOfInputs === 0 && nextEvent(node, 'ended')]);
  const heard = [];
  for await (const [samples] of readTap(tap.stream)) heard.push(...samples);
  return Math.round(pitchOf(Float32Array.from(heard.slice(9600, 19200))) / 10) * 10;
}

async function run() {
  const pitches = {};
  for (const [name, make] of Object.entries(MAKERS)) pitches[name] = await pitchThroughTap(make).catch(String);
  postMessage(JSON.stringify(pitches), '*');
}

if (location.hash === '#every-node') void run();
