import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { bundleGlobal } from '../../tools/bundle-programs.ts';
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

/** How far the output's strongest partials are from the pitches, in cents. A faint output does not count. */
async function distanceFrom(page, pitches) {
  const outputs = await page.evaluate(() => globalThis.watch.heard());
  const distances = outputs.map(({ sampleRate, samples }) => {
    const sound = Float32Array.from(samples.split(','));
    if (levelDb(sound) <= -20) return Infinity;
    const partials = strongestPartials(sound, pitches.length, sampleRate);
    return Math.max(...pitches.map((hz) => Math.min(...partials.map((partial) => Math.abs(cents(partial, hz))))));
  });
  return Math.min(...distances);
}

test('the examples pass the type check', () => expectSuccess('tsc', '-p', inProject()));

for (const { title, file, pitches } of BLOCKS.filter(({ place }) => place === 'page')) {
  test(`${title} runs${pitches ? `, and sounds at ${pitches.join(', ')} Hz` : ''}`, async ({ page }) => {
    page.on('pageerror', (error) => expect.soft(error).toBeUndefined());
    page.on('console', (message) => expect.soft(message.type(), message.text()).not.toBe('error'));
    await page.addInitScript({ path: 'test/guides/watch.js' });
    await page.goto(process.env.GUIDES_URL);
    await page.evaluate(`import('/${file}.js').then(() => null)`);
    await page.click('button');
    const distance = () => distanceFrom(page, pitches);
    if (pitches) await expect.poll(distance, { intervals: [100], timeout: 60_000 }).toBeLessThan(5);
    await page.evaluate(() => globalThis.watch.settled());
  });
}

test("the React guide's component leaves no live track or context after ten fast mounts", async ({ page }) => {
  page.on('pageerror', (error) => expect.soft(error).toBeUndefined());
  page.on('console', (message) => expect.soft(message.type(), message.text()).not.toBe('error'));
  await page.addInitScript({ path: 'test/guides/watch.js' });
  await page.goto(process.env.GUIDES_URL);
  await page.evaluate(`import('/${BLOCKS.find(({ file }) => file.endsWith('.tsx')).file}.js').then(() => null)`);
  await page.getByTitle('Ready to record').waitFor();
  await page.evaluate(async () => {
    for (let click = 0; click < 21; click++) {
      document.querySelector('[type=checkbox]').click();
      await new Promise((resolve) => setTimeout(resolve, 2 * click));
    }
  });
  // StrictMode asks twice for each mount.
  await expect
    .poll(() => page.evaluate(() => globalThis.watch.left()))
    .toEqual({ asked: 22, liveTracks: 0, contexts: ['suspended'] });
});

test("the plain page's example sounds from a file", async ({ page }) => {
  const [, html] = /```html\n([^]*?)```/.exec(readFileSync('docs/guides/installing.md', 'utf8'));
  writeFileSync(inProject('plain.html'), html);
  writeFileSync(inProject('rephase.global.js'), await bundleGlobal());
  await page.addInitScript({ path: 'test/guides/watch.js' });
  await page.goto(pathToFileURL(inProject('plain.html')).href);
  await page.click('button');
  await expect.poll(() => distanceFrom(page, [659.3]), { intervals: [100], timeout: 60_000 }).toBeLessThan(5);
});
