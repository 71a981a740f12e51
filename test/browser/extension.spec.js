import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ISOLATION_HEADERS } from '../../tools/aliases.ts';
import { cents, levelDb, pitchOf } from '../support/measures.js';
import { tone } from '../support/signals.js';
import { writeWav } from '../support/wav.js';
import { launchWithExtension } from './extension.js';

const HEADERS = {
  '/plain': {},
  '/isolated': ISOLATION_HEADERS,
  '/strict': { 'content-security-policy': "default-src 'self'" },
};

let folder, server, extended;

test.beforeAll(async ({ playwright, browserName, launchOptions, channel }) => {
  folder = mkdtempSync(join(tmpdir(), 'rephase-'));
  writeWav(join(folder, 'tone.wav'), tone(440, 30 * 48000), 48000);
  const files = {
    '/tone.wav': ['audio/wav', readFileSync(join(folder, 'tone.wav'))],
    '/page.js': ['text/javascript', 'onmessage = ({ data }) => (globalThis.told = JSON.parse(data));'],
  };
  const page = ['text/html', '<script src="page.js"></script><video src="tone.wav" autoplay loop></video><p>Shift'];
  server = createServer(({ url }, response) => {
    const [type, body] = files[url] ?? page;
    response.writeHead(200, { 'content-type': type, ...HEADERS[url] }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  extended = await launchWithExtension(playwright[browserName], { ...launchOptions, channel }, join(folder, 'profile'));
});

test.afterAll(async () => {
  await extended?.close();
  server.close().closeAllConnections();
  rmSync(folder, { recursive: true });
});

/** Opens a page, and returns it with a function that gives what the extension last told it. */
async function visit(path) {
  const [page] = extended.pages();
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  return { page, told: () => page.evaluate(() => globalThis.told) };
}

for (const path of ['/plain', '/isolated']) {
  test(`a content script makes every kind of node on ${path}`, async () => {
    const { told } = await visit(`${path}#every-node`);
    await expect.poll(told).toEqual({ shifter: 880, player: 880, stream: 880, vocoder: 750 });
  });
}

for (const [path, inFrame] of Object.entries({ '/plain': false, '/strict': true })) {
  test(`the guide's extension shifts the video of ${path} ${inFrame ? 'in its frame' : 'in place'}`, async () => {
    const { page, told } = await visit(path);
    const hear = async () => {
      const heard = await told();
      if (!heard) return null;
      const samples = Float32Array.from(heard.samples);
      return [
        heard.inFrame,
        Math.abs(cents(pitchOf(samples, heard.sampleRate), 659.26)) < 5,
        Math.abs(levelDb(samples)) < 2,
      ];
    };
    await page.click('p');
    await expect.poll(hear, { intervals: [200], timeout: 40_000 }).toEqual([inFrame, true, true]);
  });
}
