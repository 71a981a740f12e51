// What nodes with nothing to play cost in Chromium, beside worklets that do nothing: npm run bench:idle -- [--rounds 5] [--write]
import { parseArgs } from 'node:util';
import { setTimeout } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.ts';
import { ISOLATIONS, open } from '../browser/open.js';
import serve from '../browser/serve.js';
import { median, ratio } from './compare/timing.js';
import { figure, publish, readRounds, table } from './report.js';

const NODES = 30;
const SECONDS = 4;
const KINDS = {
  empty: 'Empty worklets',
  params: 'Empty worklets with three AudioParams',
  clip: 'Players of a clip, not started',
  stream: 'Players of a stream, waiting for sound',
  shifter: 'Shifters with no input',
  muted: 'Shifters with a silent input',
};

/** Runs in the page. */
async function makeNodes([kind, count]) {
  const { rephase } = globalThis;
  const context = new AudioContext({ sampleRate: 48000 });
  const empty = `registerProcessor('empty', class extends AudioWorkletProcessor {
    static parameterDescriptors = ${JSON.stringify(kind === 'params' ? [{ name: 'a' }, { name: 'b' }, { name: 'c' }] : [])};
    process() { return true; }
  });`;
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([empty], { type: 'text/javascript' })));
  const buffer = context.createBuffer(2, 48000, 48000);
  const silence = new ConstantSourceNode(context, { offset: 0 });
  silence.start();
  const make = {
    clip: () => rephase.createPlayer(context, { buffer }),
    stream: () => rephase.createPlayer(context, { stream: true }).then(async (node) => (await node.start(), node)),
    shifter: () => rephase.createShifter(context, { semitones: 5 }),
    muted: () => rephase.createShifter(context, { semitones: 5 }).then((node) => silence.connect(node)),
  }[kind];
  globalThis.nodes = [];
  while (globalThis.nodes.length < count) {
    const node = await (make?.() ??
      new AudioWorkletNode(context, 'empty', { numberOfInputs: 0, outputChannelCount: [2] }));
    node.connect(context.destination);
    globalThis.nodes.push(node);
  }
}

/** The share of a core that the page's process takes, on all of its threads. */
async function measure(browser, kind, isolation) {
  const [page, session] = [await browser.newPage(), await browser.newBrowserCDPSession()];
  const cpuSeconds = async () => {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    return new Map(processInfo.filter(({ type }) => type === 'renderer').map(({ id, cpuTime }) => [id, cpuTime]));
  };
  await open(page, isolation);
  await page.evaluate(makeNodes, [kind, NODES]);
  await setTimeout(1500);
  const before = await cpuSeconds();
  await setTimeout(1000 * SECONDS);
  const used = [...(await cpuSeconds())].map(([id, seconds]) => seconds - (before.get(id) ?? seconds));
  await page.close();
  return Math.max(...used) / SECONDS;
}

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '5' }, write: { type: 'boolean' } } });
const stopServing = await serve();
const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
try {
  const shares = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, []]));
  // Rounds alternate between isolated and plain pages.
  for (let round = 0; round < readRounds(values.rounds); round++) {
    for (const kind in KINDS) shares[kind].push(await measure(browser, kind, ISOLATIONS[round % 2]));
  }
  const rows = Object.entries(KINDS).map(([kind, title]) => [
    title,
    figure(100 * median(shares[kind])),
    ...['empty', 'params'].map((peer) => figure(ratio(shares[kind], shares[peer]), 2)),
  ]);
  const head = [`${NODES} nodes`, '% of a core', '÷ empty worklets', '÷ those with params'];
  await publish(
    { name: 'idle', title: 'Nodes with nothing to play', command: 'bench:idle' },
    `The CPU time of the page's process in Chromium ${browser.version().split('.')[0]}, with 30 nodes in a running context. Chromium works out every
AudioParam in every block, so a player can do no better than the second row. A shifter has a fourth param, and an input.`,
    table(head, rows),
  );
} finally {
  await browser.close();
  await stopServing();
}
