import { inconsistency, magnitude, reconstruct as reconstructFrom, stft } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { tone } from '../../support/signals.js';
import { exactModified } from './support/exact-modified.js';
import { median } from './support/excerpts.js';
import { joinedClips } from './support/joined-clips.js';

export const title = 'Le Roux, Kameoka, Ono and Sagayama (2010)';
export const method = `Inconsistency of speech at 16 kHz, slowed to 0.7, with a sine window of 1024, from zero phase. Rows that give only a and l
use the paper's update: modified, on the fly, b = 0.1 and c = 1. Times are medians, and include each method's set-up. The
whole call also counts the checks and the last synthesis, and a first call has no memory to reuse.`;

const PASSES = 200;
const GRIFFIN_LIM = { method: 'griffin-lim' };
const FAST = { method: 'fast-griffin-lim' };
const DEFAULT_LWS = { method: 'lws', threshold: { b: 0.1 } };
const paper = (a, order, more) => ({ method: 'lws', order, relaxation: 1, threshold: { a, b: 0.1, c: 1 }, ...more });
const METHODS = [
  ['Griffin-Lim', GRIFFIN_LIM],
  ['Fast Griffin-Lim', FAST],
  ['LWS, a = 0, l = 2', paper(0, 2)],
  ['LWS, a = 0, l = 5', paper(0, 5)],
  ['LWS, a = 100, l = 2', paper(100, 2)],
  ['LWS, a = 100, l = 5', paper(100, 5)],
  ['LWS, defaults', DEFAULT_LWS],
  ['LWS, a = 100, b = 0.3, l = 2, relaxed', { method: 'lws', order: 2, threshold: { b: 0.3 } }],
];
const VARIANTS = [
  ['Modified, on the fly', { update: 'modified', scheme: 'on-the-fly' }],
  ['Plain, on the fly', { update: 'plain', scheme: 'on-the-fly' }],
  ['Plain, stepwise', { update: 'plain', scheme: 'stepwise' }],
  ['Modified, stepwise', { update: 'modified', scheme: 'stepwise' }],
];

const reconstruct = (transform, magnitudes, options) =>
  reconstructFrom(transform, magnitudes, { phase: 'zero', ...options });
const sineStft = (hop) => stft({ size: 1024, hop, window: 'sine' });
const dB = (value) => value.toFixed(1);
const finalDb = async (transform, magnitudes, options) =>
  dB((await reconstruct(transform, magnitudes, { iterations: PASSES, ...options })).inconsistencyDb);

async function curve(transform, magnitudes, options) {
  const levels = [];
  const onIteration = (report) => levels.push(report.inconsistencyDb);
  await reconstruct(transform, magnitudes, { ...options, iterations: PASSES, onIteration });
  return levels;
}

/**
 * The median of several runs, in ms: the solver with its set-up, the whole call with its checks and last synthesis, and the
 * solver on a new transform, which has no memory to reuse.
 */
async function time(hop, magnitudes, options) {
  const [solver, call, first] = [[], [], []];
  for (let round = 0, spent = 0; round < 3 || (round < 25 && spent < 500); round++) {
    const transform = await sineStft(hop);
    first.push(1000 * (await reconstruct(transform, magnitudes, options)).elapsed);
    const began = performance.now();
    solver.push(1000 * (await reconstruct(transform, magnitudes, options)).elapsed);
    call.push(performance.now() - began);
    spent += call.at(-1);
  }
  return { solver: median(solver), call: median(call), first: median(first) };
}

async function timesToLevels({ table }, { name, transform, magnitudes, levels }, passes) {
  const times = [];
  for (const [i, [, options]] of METHODS.entries()) {
    times.push([]);
    for (const iterations of passes[i]) {
      times[i].push(iterations < 0 ? undefined : await time(transform.hop, magnitudes, { ...options, iterations }));
    }
  }
  const gain = (row, part) =>
    row.at(-1) && times[0].at(-1) ? (times[0].at(-1)[part] / row.at(-1)[part]).toFixed(1) : '–';
  table(
    `${name}: milliseconds to reach each level`,
    [
      'Method',
      ...levels.map((level) => `${level} dB`),
      'Times sooner',
      'Times sooner, whole call',
      'Times sooner, first call',
    ],
    times.map((row, i) => [
      METHODS[i][0],
      ...row.map((t) => t?.solver.toFixed(1) ?? '–'),
      gain(row, 'solver'),
      gain(row, 'call'),
      gain(row, 'first'),
    ]),
  );
}

async function convergence(context, task) {
  const curves = [];
  for (const [, options] of METHODS) curves.push(await curve(task.transform, task.magnitudes, options));
  const passes = curves.map((levels) => task.levels.map((level) => levels.findIndex((value) => value <= level)));
  const largestStep = (levels) => Math.max(...levels.slice(1).map((level, i) => level - levels[i]));
  context.table(
    `${task.name}: passes to reach each level`,
    ['Method', ...task.levels.map((level) => `${level} dB`), `dB after ${PASSES}`, 'Largest step up, dB'],
    curves.map((levels, i) => [
      METHODS[i][0],
      ...passes[i].map((count) => (count < 0 ? '–' : count)),
      dB(levels.at(-1)),
      largestStep(levels).toFixed(4),
    ]),
  );
  if (context.timing) await timesToLevels(context, task, passes);
}

function exactness({ table }, tasks, speech) {
  const orders = [1, 2, 3, 5];
  table(
    'Analysis then synthesis, and Figure 2: the error of the truncated measure on bare magnitudes',
    ['Hop', 'Round trip, dB', ...orders.map((order) => `l = ${order}, %`)],
    tasks.map(({ transform }) => {
      const cells = transform.analyze(speech);
      const { rows, length } = magnitude(cells);
      const bare = { re: rows, im: rows.map((row) => new Float32Array(row.length)), length };
      const exact = inconsistency(transform, bare);
      const error = (order) => 100 * Math.abs(10 ** ((inconsistency(transform, bare, { order }) - exact) / 20) - 1);
      return [
        transform.hop,
        dB(residualDb(transform.synthesize(cells), speech)),
        ...orders.map((l) => error(l).toFixed(3)),
      ];
    }),
  );
}

async function variants({ table }, tasks) {
  const rows = [];
  for (const [name, variant] of VARIANTS) {
    rows.push([name]);
    for (const task of tasks) rows.at(-1).push(await finalDb(task.transform, task.magnitudes, paper(0, 2, variant)));
  }
  rows.push([
    'Modified, untruncated',
    ...tasks.map((task) => dB(exactModified(task.transform, task.magnitudes, PASSES))),
  ]);
  table(`Figure 3: dB after ${PASSES} passes, with a = 0 and l = 2`, ['Update', '50 % overlap', '75 % overlap'], rows);
}

async function divergence({ table }, transform, sounds) {
  const settings = [
    ...VARIANTS.slice(0, 3).map(([name, variant]) => [name, (order) => paper(0, order, variant)]),
    ['Defaults', (order) => ({ ...DEFAULT_LWS, order })],
  ];
  const rows = [];
  for (const [name, optionsOf] of settings) {
    rows.push([name]);
    for (const phase of sounds.map((sound) => transform.analyze(sound))) {
      for (const order of [2, 5]) {
        rows.at(-1).push(dB(Math.max(...(await curve(transform, magnitude(phase), { ...optionsOf(order), phase })))));
      }
    }
  }
  const header = ['Update', 'Music, l = 2', 'Music, l = 5', 'Speech, l = 2', 'Speech, l = 5'];
  table(`Figure 4: the highest dB in ${PASSES} passes from a consistent start`, header, rows);
}

async function defaults({ table }, sounds) {
  const transform = await stft();
  const rows = [];
  for (const [name, options] of [
    METHODS[0],
    METHODS[1],
    ['LWS, not relaxed', { relaxation: 1 }],
    ['LWS, defaults', {}],
  ]) {
    rows.push([name]);
    for (const magnitudes of sounds.map((sound) => magnitude(transform.analyze(sound)))) {
      for (const iterations of [32, 100])
        rows.at(-1).push(await finalDb(transform, magnitudes, { ...options, iterations }));
    }
  }
  const header = ['Method', 'Music, 32 passes', 'Music, 100', 'Speech, 32', 'Speech, 100', 'Tone, 32', 'Tone, 100'];
  table('The defaults: dB on unmodified magnitudes, Hann window of 1024, hop 256', header, rows);
}

export default async function run(context) {
  const [music, speech] = ['music', 'speech'].map((kind) => joinedClips(context.clips, kind, 16000));
  const tasks = [];
  for (const [name, hop, levels] of [
    ['Table 1, 50 % overlap', 512, [-15, -18, -21]],
    ['Table 2, 75 % overlap', 256, [-16, -17, -17.5]],
  ]) {
    const transform = await sineStft(hop);
    tasks.push({ name, levels, transform, magnitudes: transform.timeScale(speech, { rate: 0.7 }) });
  }
  exactness(context, tasks, speech);
  for (const task of tasks) await convergence(context, task);
  const slowMusic = tasks[0].transform.timeScale(music, { rate: 0.7 });
  await convergence({ ...context, timing: false }, { ...tasks[0], name: 'Table 1 on music', magnitudes: slowMusic });
  await variants(context, tasks);
  await divergence(context, tasks[0].transform, [music, speech]);
  await defaults(context, [music, speech, tone(440, 32000, 16000)]);
}
