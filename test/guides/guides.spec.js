import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { cents, levelDb } from '../support/measures.js';
import { strongestPartials } from '../support/partials.js';
import { BLOCKS } from './blocks.js';
import { inProject } from './site.js';

test.use({
  launchOptions: async ({ launchOptions }, use) => {
    const capture = `--use-file-for-fake-audio-capture=${inProject('public/song.wav')}`;
    const microphone = ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream', capture];
    await use({ ...launchOptions, args: [...launchOptions.args, ...microphone] });
  },
});

function expectSuccess(tool, ...args) {
  const { status, stdout, stderr } = spawnSync(resolve('node_modules/.bin', tool), args, {
    cwd: inProject('public'),
    encoding: 'utf8',
  });
  expect(status, stdout + stderr).toBe(0);
}

/** How far the output's strongest partials are from the pitches, in cents. An output under `floorDb` does not count. */
async function distanceFrom(page, pitches, floorDb) {
  const outputs = await page.evaluate(() => globalThis.watch.heard());
  const distances = outputs.map(({ sampleRate, samples }) => {
    const sound = Float32Array.from(samples.split(','));
    if (levelDb(sound) <= floorDb) return Infinity;
    const partials = strongestPartials(sound, pitches.length, sampleRate);
    return Math.max(...pitches.map((hz) => Math.min(...partials.map((partial) => Math.abs(cents(partial, hz))))));
  });
  return Math.min(...distances);
}

test('the examples pass the type check', () => expectSuccess('tsc', '-p', inProject()));

for (const { title, file } of BLOCKS.filter(({ place }) => place === 'node')) {
  test(`${title} runs in Node`, () => expectSuccess('tsx', '--tsconfig', resolve('tsconfig.json'), inProject(file)));
}

for (const { title, file, code, pitches } of BLOCKS.filter(({ place }) => place === 'page')) {
  test(`${title} runs${pitches ? `, and sounds at ${pitches.join(', ')} Hz` : ''}`, async ({ page }) => {
    page.on('pageerror', (error) => expect.soft(error).toBeUndefined());
    page.on('console', (message) => expect.soft(message.type(), message.text()).not.toBe('error'));
    await page.addInitScript({ path: 'test/guides/watch.js' });
    await page.goto(process.env.GUIDES_URL);
    await page.evaluate(`import('/${file}.js').then(() => null)`);
    await page.click('button');
    // The browser's noise suppression takes the microphone's steady tone for noise, and turns it down by about 20 dB.
    const floorDb = code.includes('voiceProcessing: true') ? -40 : -20;
    const distance = () => distanceFrom(page, pitches, floorDb);
    if (pitches) await expect.poll(distance, { intervals: [100], timeout: 60_000 }).toBeLessThan(5);
    await page.evaluate(() => globalThis.watch.settled());
  });
}
