import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { cents, levelDb, pitchOf } from '../support/measures.js';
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

/** How far the output is from a pitch, in cents. */
async function distanceFrom(page, hz) {
  const outputs = await page.evaluate(() => globalThis.watch.heard());
  const distances = outputs.map(({ sampleRate, samples }) => {
    const sound = Float32Array.from(samples.split(','));
    return levelDb(sound) > -20 ? Math.abs(cents(pitchOf(sound, sampleRate), hz)) : Infinity;
  });
  return Math.min(...distances);
}

test('the examples pass the type check', () => expectSuccess('tsc', '-p', inProject()));

for (const { title, file } of BLOCKS.filter(({ place }) => place === 'node')) {
  test(`${title} runs in Node`, () => expectSuccess('tsx', '--tsconfig', resolve('tsconfig.json'), inProject(file)));
}

for (const { title, file, hz } of BLOCKS.filter(({ place }) => place === 'page')) {
  test(`${title} runs${hz ? `, and sounds at ${hz} Hz` : ''}`, async ({ page }) => {
    page.on('pageerror', (error) => expect.soft(error).toBeUndefined());
    page.on('console', (message) => expect.soft(message.type(), message.text()).not.toBe('error'));
    await page.addInitScript({ path: 'test/guides/watch.js' });
    await page.goto(process.env.GUIDES_URL);
    await page.evaluate(`import('/${file}.js').then(() => null)`);
    await page.click('button');
    if (hz) await expect.poll(() => distanceFrom(page, hz), { intervals: [100], timeout: 60_000 }).toBeLessThan(5);
    await page.evaluate(() => globalThis.watch.settled());
  });
}
