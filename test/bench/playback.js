// The memory of players that share a clip, and the time that long maps take: npm run bench:playback -- [--write]
import { setTimeout as sleep } from 'node:timers/promises';
import { createPlayer, render } from '../../src/index.ts';
import { Context } from '../support/processors.js';
import { noise, tone } from '../support/signals.js';
import { figure, publish, table } from './report.js';

const ROUNDS = 5;

async function arrayBytes() {
  for (let round = 0; round < 3; round++) await sleep(50).then(globalThis.gc);
  return process.memoryUsage().arrayBuffers;
}

async function bytesOfPlayers(count, buffer) {
  const context = new Context(48000);
  const before = await arrayBytes();
  const players = await Promise.all(Array.from({ length: count }, () => createPlayer(context, { buffer })));
  const bytes = (await arrayBytes()) - before;
  for (const player of players) player.dispose();
  return bytes;
}

/** What the players of 10 s of stereo take, beyond those of one frame. */
async function clipMegabytes(count) {
  const [clip, frame] = [480000, 1].map((length) => [noise(length, 1), noise(length, 2)]);
  return ((await bytesOfPlayers(count, clip)) - (await bytesOfPlayers(count, frame))) / 1e6;
}

/** The median milliseconds to render, and to make and play, a sound with a point of each map in every millisecond. */
async function timeMaps(count) {
  const points = (valueAt) => Array.from({ length: count }, (_, n) => [(n + 1) / 1000, valueAt(n + 1)]);
  const maps = { timeMap: points((n) => (n + Math.sin(n) / 4) / 1000), pitchMap: points((n) => 3 * Math.sin(n / 100)) };
  const channels = [tone(440, 48 * count)];
  async function play() {
    const player = await createPlayer(new Context(48000), { buffer: channels, ...maps });
    await player.start();
    player.pull(48 * count);
    player.dispose();
  }
  const medians = [];
  for (const work of [() => render(channels, { sampleRate: 48000, ...maps }), play]) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      const start = performance.now();
      await work();
      times.push(performance.now() - start);
    }
    medians.push(times.sort((a, b) => a - b)[ROUNDS >> 1]);
  }
  return medians;
}

await clipMegabytes(1);
const [one, thirty] = [await clipMegabytes(1), await clipMegabytes(30)];
const [short, long] = [await timeMaps(10_000), await timeMaps(100_000)];
const row = (name, small, large, digits) => [
  name,
  figure(small, digits),
  figure(large, digits),
  figure(large / small, 2),
];
const rows = [
  row('MB of clip, for 1 and for 30 players of 10 s of stereo', one, thirty, 2),
  row('ms to render maps of 10,000 and of 100,000 points', short[0], long[0], 0),
  row('ms to play them', short[1], long[1], 0),
];
await publish(
  { name: 'playback', title: 'Many players and long maps', command: 'bench:playback' },
  `The time map and the pitch map have a point in every millisecond. A ratio of 10 between their times is linear.`,
  table(['Measure', 'Small', 'Large', 'Ratio'], rows),
);
