// How many voices a browser renders in real time:
// npm run bench:browser -- [folder of WAV files] [--firefox] [--rounds N] [--write]
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { chromium, firefox } from '@playwright/test';
import { createServer } from 'vite';
import { ALIASES, ISOLATION_HEADERS } from '../../tools/aliases.ts';
import { CHROMIUM_FLAGS, FIREFOX_PREFERENCES, findChromium, findFirefox } from '../../tools/browsers.ts';
import { materialFrom, stereoOf } from './compare/material.js';
import { median, ratio } from './compare/timing.js';
import { figure, publish, readRounds, table } from './report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { firefox: { type: 'boolean' }, rounds: { type: 'string', default: '5' }, write: { type: 'boolean' } },
});
const rounds = readRounds(values.rounds);
const [left, right] = stereoOf(materialFrom(positionals[0]).recordings);

const caseOf = (name, call, peer) => ({ name, call, peer, shares: [] });
const cases = [
  ...[20, 45].flatMap((ms) => {
    const peer = caseOf(`Signalsmith Stretch, stereo, ${ms} ms`, `timeShifters('signalsmith', ${ms})`);
    return [caseOf(`Rephase, stereo, ${ms} ms`, `timeShifters('rephase', ${ms})`, peer), peer];
  }),
  caseOf('Rephase vocoder, 24 kHz mono', 'timeVocoders()'),
];

const FILES = {
  '/left': ['application/octet-stream', Buffer.from(left.buffer)],
  '/right': ['application/octet-stream', Buffer.from(right.buffer)],
  '/signalsmith.mjs': ['text/javascript', readFileSync(new URL(import.meta.resolve('signalsmith-stretch')))],
};
const serveFiles = {
  name: 'serve-files',
  configureServer({ middlewares }) {
    for (const [path, [type, body]] of Object.entries(FILES)) {
      middlewares.use(path, (_, response) => response.setHeader('Content-Type', type).end(body));
    }
  },
};

const launch = () =>
  values.firefox
    ? firefox.launch({ channel: 'moz-firefox', executablePath: findFirefox(), firefoxUserPrefs: FIREFOX_PREFERENCES })
    : chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });

const server = await createServer({
  configFile: false,
  root: 'test/bench/browser',
  logLevel: 'error',
  plugins: [serveFiles],
  resolve: { alias: ALIASES },
  server: { host: '127.0.0.1', port: 0, headers: ISOLATION_HEADERS },
});
await server.listen();
const browser = await launch();
try {
  const page = await browser.newPage();
  for (let round = 0; round < rounds; round++) {
    for (const { call, shares } of cases) {
      await page.goto(server.resolvedUrls.local[0]);
      await page.waitForFunction('"timeVocoders" in globalThis');
      shares.push(await page.evaluate(call));
    }
  }
  const rows = cases.map(({ name, shares, peer }) => [
    name,
    figure(100 * median(shares), 2),
    Math.floor(1 / median(shares)),
    peer ? figure(ratio(peer.shares, shares), 2) : '',
  ]);
  const head = ['Node', '% of a core', 'Voices in real time', "÷ Signalsmith's voices"];
  const [name, command] = values.firefox ? ['Firefox', 'bench:browser -- --firefox'] : ['Chromium', 'bench:browser'];
  const version = browser.version().split('.')[0];
  await publish(
    { name: name.toLowerCase(), title: `CPU in ${name} ${version}`, command },
    `Eight voices are rendered at once in an OfflineAudioContext, at +5 semitones. "Voices in real time" are what one core
would render with no margin, so plan on far fewer.`,
    table(head, rows),
  );
} finally {
  await browser.close();
  await server.close();
}
