// The slowest block of a node's first second in a fresh Chromium, where no code has run yet, and the time that making
// that node and later ones takes. Blocks are timed by the browser's own trace.
// npm run bench:cold -- [--rounds 7] [--write] [case]
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.ts';
import { open } from '../browser/open.js';
import serve from '../browser/serve.js';
import { figure, publish, quantile, readRounds, table } from './report.js';

const BLOCK_MS = 128 / 48;
const CASES = {
  shifter: ['Shifter, 20 ms', 'shifter', { semitones: 5 }],
  formants: ['Shifter, 45 ms, formants', 'shifter', { semitones: 5, latency: 0.045, preserveFormants: true }],
  player: ['Player', 'player', { semitones: 5, rate: 0.8 }],
  vocoder: ['Vocoder', 'vocoder', { size: 1024, hop: 256 }],
};

/** Calls `use` with a page of a browser that has only just started, and a function that runs one of page/cold.js there. */
async function inFreshBrowser(use) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
  try {
    const page = await browser.newPage();
    await open(page);
    await page.evaluate(() => globalThis.load('cold').then(() => null));
    const call = (...given) =>
      page.evaluate(async ([name, ...rest]) => (await globalThis.load('cold'))[name](...rest), given);
    return await use(browser, page, call);
  } finally {
    await browser.close();
  }
}

async function measure(kind, options) {
  const atOnce = await inFreshBrowser(async (browser, page, call) => {
    await browser.startTracing(page, { categories: ['disabled-by-default-audio-worklet'] });
    const makeMs = await call('firstSecond', kind, options);
    const { traceEvents } = JSON.parse(await browser.stopTracing());
    const blocks = traceEvents.filter(({ name }) => name === 'AudioWorkletProcessor::Process');
    if (blocks.length < 375) throw new Error(`The trace holds only ${blocks.length} blocks`);
    const slowest = (key) => Math.max(...blocks.map((block) => block[key] ?? 0)) / 1000 / BLOCK_MS;
    return { wall: slowest('dur'), cpu: slowest('tdur'), makeMs };
  });
  // Above, the browser's own start and the trace compete for the cores.
  const settled = await inFreshBrowser(async (_browser, _page, call) => {
    await setTimeout(1500);
    return { settledMs: await call('firstSecond', kind, options), laterMs: quantile(await call('laterNodes'), 0.5) };
  });
  return { ...atOnce, ...settled };
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '7' }, write: { type: 'boolean' } },
});
const stopServing = await serve();
try {
  const rows = [];
  for (const name of positionals.length > 0 ? positionals : Object.keys(CASES)) {
    if (!(name in CASES)) throw new Error(`The cases are ${Object.keys(CASES).join(', ')}, not ${name}`);
    const [title, ...given] = CASES[name];
    const rounds = [];
    while (rounds.length < readRounds(values.rounds)) rounds.push(await measure(...given));
    const median = (key) =>
      quantile(
        rounds.map((round) => round[key]),
        0.5,
      );
    rows.push([
      title,
      figure(median('wall'), 2),
      figure(median('cpu'), 2),
      figure(median('makeMs'), 0),
      figure(median('settledMs'), 0),
      figure(median('laterMs')),
    ]);
  }
  await publish(
    { name: 'cold', title: 'Starting up', command: 'bench:cold' },
    `Each node starts in a fresh Chromium, whose trace gives the slowest block of its first second. One over 1 is heard as a
click. A player's slowest is the block in which it starts, where it runs off its whole latency at once. The first node is
made twice: while the browser's start and the trace compete for the cores, and in a browser that has had 1.5 s to settle.`,
    table(
      [
        'Node',
        'Slowest block ÷ real time',
        'Its CPU time ÷ real time',
        'Making it, ms',
        'In a settled browser, ms',
        'Each later one, ms',
      ],
      rows,
    ),
  );
} finally {
  await stopServing();
}
