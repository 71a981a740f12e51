// How `render` scales, and what an engine holds: npm run bench:render -- [--write]
import { execFileSync } from 'node:child_process';
import { createEngine, createStretcher, render } from '../../src/index.ts';
import { SAMPLE_RATE } from '../support/sounds.js';
import { loadRecordings, stereoOf } from './compare/material.js';
import { figure, publish, table } from './report.js';

const MB = 2 ** 20;
const stereo = stereoOf(loadRecordings());

async function renderMinutes(minutes) {
  const length = minutes * 60 * SAMPLE_RATE;
  const input = stereo.map((samples) => {
    const long = new Float32Array(length);
    for (let at = 0; at < length; at += samples.length) long.set(samples.subarray(0, length - at), at);
    return long;
  });
  globalThis.gc();
  const before = process.memoryUsage.rss();
  let most = 0;
  const onProgress = (done) =>
    (most = Math.max(most, process.memoryUsage.rss() - before - done * 8 * Math.round(length / 0.8)));
  const start = performance.now();
  await render(input, { sampleRate: SAMPLE_RATE, semitones: 5, rate: 0.8, onProgress });
  const seconds = (performance.now() - start) / 1000;
  return [`${minutes} min`, figure(seconds), figure((60 * minutes) / seconds, 0), figure(most / MB)];
}

/** Hours of stereo through a stretcher, a second at a time. Memory is compared with that after the first tenth. */
async function stretchHours(hours) {
  const stretcher = await createStretcher({ sampleRate: SAMPLE_RATE, semitones: 5, rate: 0.8 });
  const chunk = stereo.map((samples) => samples.slice(0, SAMPLE_RATE));
  const resident = () => (globalThis.gc(), process.memoryUsage.rss());
  let before = 0;
  const start = performance.now();
  for (let second = 0; second < 3600 * hours; second++) {
    if (second === 360 * hours) before = resident();
    stretcher.push(chunk);
  }
  const seconds = (performance.now() - start) / 1000;
  const grown = Math.max(0, resident() - before);
  return [`${hours} h, by a stretcher`, figure(seconds), figure((3600 * hours) / seconds, 0), figure(grown / MB)];
}

/** Engines share their memories, so this is the growth of the process over many that have all run. */
async function footprint(latency) {
  const [count, engines, block] = [400, [], stereo.map((samples) => samples.slice(0, 9600))];
  const output = block.map((samples) => samples.slice());
  let before = 0;
  while (engines.length < 2 * count) {
    if (engines.length === count) before = (globalThis.gc(), process.memoryUsage.rss());
    engines.push(await createEngine({ sampleRate: SAMPLE_RATE, latency, maxBacklog: 0, semitones: 5 }));
    engines.at(-1).process(block, output);
  }
  globalThis.gc();
  return [1000 * engines[0].latency, figure((process.memoryUsage.rss() - before) / count / MB, 2)];
}

/** The most that the process grows while 2,000 engines are made, used and dropped, in one loop of awaits. */
async function churn(kind) {
  const block = stereo.map((samples) => samples.slice(0, 4800));
  const before = process.memoryUsage.rss();
  let most = 0;
  for (let n = 0; n < 2000; n++) {
    const engine = await createEngine({ sampleRate: SAMPLE_RATE });
    engine.process(block, block);
    if (kind === 'Disposed') engine.dispose();
    most = Math.max(most, process.memoryUsage.rss() - before);
  }
  return [kind, figure(most / MB, 0)];
}

/** The typical seconds for a render of 100 s whose time map has this many pairs. */
async function mapped(pairs) {
  const input = [new Float32Array(100 * 8000).map((_, i) => stereo[0][i % stereo[0].length])];
  const timeMap = Array.from({ length: pairs }, (_, n) => [
    (100 * (n + 1)) / pairs,
    (100 * (n + 1 + 0.2 * (n % 2))) / pairs,
  ]);
  const times = [];
  while (times.length < 5) {
    const start = performance.now();
    await render(input, { sampleRate: 8000, timeMap });
    times.push((performance.now() - start) / 1000);
  }
  return [pairs.toLocaleString('en'), figure(times.sort((a, b) => a - b)[2], 2)];
}

const PARTS = {
  churn,
  mapped: (pairs) => mapped(Number(pairs)),
  render: (minutes) => renderMinutes(Number(minutes)),
  stretch: (hours) => stretchHours(Number(hours)),
  footprint: (latency) => footprint(Number(latency)),
};

/** Each part has a process to itself, so that none inherits another's memory or compiled code. */
const apart = (...words) =>
  JSON.parse(
    execFileSync(process.execPath, [...process.execArgv, '--expose-gc', process.argv[1], ...words], {
      encoding: 'utf8',
    }),
  );

const [part, argument] = process.argv.slice(2);
if (part in PARTS) {
  console.log(JSON.stringify(await PARTS[part](argument)));
  process.exit(0);
}
await publish(
  { name: 'render', title: 'Long renders and memory', command: 'bench:render' },
  `Generated stereo at +5 semitones and rate 0.8. The speed is that of the input, and memory is the process's resident size.
An engine's size leaves out its backlog ring.`,
  table(
    ['Stereo input', 'Seconds', '× real time', 'MB beyond input and output'],
    [apart('render', '6'), apart('render', '60'), apart('stretch', '10')],
  ),
  table(
    ['Latency ms', 'MB for a stereo engine'],
    ['0.02', '0.045', '0.12'].map((latency) => apart('footprint', latency)),
  ),
  table(
    ['2,000 engines in turn', 'Most MB'],
    ['Disposed', 'Dropped'].map((kind) => apart('churn', kind)),
  ),
  table(
    ['Pairs in a time map', 'Seconds for 100 s of mono at 8 kHz'],
    ['10000', '100000'].map((pairs) => apart('mapped', pairs)),
  ),
);
