// How long making a player holds up each thread in Chromium: npm run bench:player-load -- [minutes] [--write]
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { createServer } from 'vite';
import { ALIASES } from '../../tools/aliases.ts';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.ts';
import { figure, publish, table } from './report.js';

const ROUNDS = 5;
const { positionals } = parseArgs({ allowPositionals: true, options: { write: { type: 'boolean' } } });
const minutes = Number(positionals[0] ?? 10);

/** Runs in the page. Returns the longest wait of each thread in ms, while idle and while the player is made. */
async function measure(seconds) {
  const watcher = `registerProcessor('watcher', class extends AudioWorkletProcessor {
    last = Date.now();
    longest = 0;
    constructor() {
      super();
      this.port.onmessage = () => (this.port.postMessage(this.longest), (this.longest = 0));
    }
    process() {
      this.longest = Math.max(this.longest, Date.now() - this.last);
      this.last = Date.now();
      return true;
    }
  });`;
  const { rephase, graph } = globalThis;
  const context = new AudioContext({ sampleRate: 48000, latencyHint: 0 });
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([watcher], { type: 'text/javascript' })));
  const node = new AudioWorkletNode(context, 'watcher');
  node.connect(context.destination);
  const buffer = context.createBuffer(2, Math.round(seconds * 48000), 48000);
  for (const channel of [0, 1]) buffer.getChannelData(channel).fill(0.1);

  async function watch(work) {
    let longest = 0;
    let last = performance.now();
    const timer = setInterval(() => {
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    });
    await work();
    await graph.elapse(context, 0.3);
    clearInterval(timer);
    const audio = await new Promise((resolve) => {
      node.port.onmessage = ({ data }) => resolve(data);
      node.port.postMessage(null);
    });
    return [longest, audio];
  }
  await watch(() => {});
  return [...(await watch(() => {})), ...(await watch(() => rephase.createPlayer(context, { buffer })))];
}

const server = await createServer({
  configFile: false,
  root: 'test/browser/page',
  logLevel: 'error',
  resolve: { alias: ALIASES },
  server: { host: '127.0.0.1', port: 0 },
});
await server.listen();
const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
try {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await page.waitForFunction('globalThis.rephase');
    rounds.push(await page.evaluate(measure, 60 * minutes));
    await page.close();
  }
  const median = (column) => figure(rounds.map((round) => round[column]).sort((a, b) => a - b)[ROUNDS >> 1], 1);
  const rows = [
    ['Idle', median(0), median(1)],
    [`The first player, for ${minutes} minutes of stereo`, median(2), median(3)],
  ];
  const method = `Medians of ${ROUNDS} pages, in Chromium ${browser.version().split('.')[0]}.`;
  await publish(
    { name: 'player-load', title: 'Loading a long clip', command: 'bench:player-load' },
    `The longest time for which each thread does not run, while a player is made in a running context. ${method}`,
    table(['Longest wait, ms', 'Main thread', 'Audio thread'], rows),
  );
} finally {
  await browser.close();
  await server.close();
}
