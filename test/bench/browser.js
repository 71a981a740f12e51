// How many voices Chromium renders in real time: npm run bench:browser -- [--write]
import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { createServer } from 'vite';
import { ALIASES, ISOLATION_HEADERS } from '../../tools/aliases.ts';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.ts';
import { figure, machine, publish, table } from './report.js';

const ROUNDS = 5;
const CASES = [
  ...[20, 45].flatMap((ms) => [
    [`Rephase, stereo, ${ms} ms`, `timeShifters('rephase', ${ms})`],
    [`Signalsmith Stretch, stereo, ${ms} ms`, `timeShifters('signalsmith', ${ms})`],
  ]),
  ['Rephase vocoder, 24 kHz mono', 'timeVocoders()'],
];

const server = await createServer({
  configFile: false,
  root: 'test/bench/browser',
  logLevel: 'error',
  resolve: { alias: ALIASES },
  server: { host: '127.0.0.1', port: 0, headers: ISOLATION_HEADERS },
});
await server.listen();
const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
try {
  const page = await browser.newPage();
  const body = readFileSync(new URL(import.meta.resolve('signalsmith-stretch')));
  await page.route('**/signalsmith.mjs*', (route) => route.fulfill({ body, contentType: 'text/javascript' }));
  const shares = CASES.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [, call]] of CASES.entries()) {
      await page.goto(server.resolvedUrls.local[0]);
      await page.waitForFunction('globalThis.timeVocoders');
      shares[i].push(await page.evaluate(call));
    }
  }
  const rows = CASES.map(([name], i) => {
    const share = shares[i].sort((a, b) => a - b)[ROUNDS >> 1];
    return [name, figure(100 * share, 2), Math.floor(1 / share)];
  });
  await publish(
    'browser',
    `${table(['Node', '% of a core', 'Voices in real time'], rows)}\n\nMeasured in Chromium ${browser.version().split('.')[0]} on ${machine()}.`,
  );
} finally {
  await browser.close();
  await server.close();
}
