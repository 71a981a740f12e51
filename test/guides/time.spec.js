// What the guides on speed promise beyond their one pitch.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { cents, levelDb, pitchOf, shifted } from '../support/measures.js';
import { BLOCKS } from './blocks.js';
import { inProject } from './site.js';

const blockWith = (text) => BLOCKS.find(({ code }) => code.includes(text));

test('the converted file has the new length and pitch', () => {
  const script = inProject(blockWith('FilePathTarget').file);
  const args = ['--tsconfig', resolve('tsconfig.json'), script, 'song.wav', 'checked.wav'];
  execFileSync(resolve('node_modules/.bin/tsx'), args, { cwd: inProject('public') });
  const bytes = readFileSync(inProject('public/checked.wav'));
  const pcm = new Int16Array(Uint8Array.from(bytes.subarray(bytes.indexOf('data') + 8)).buffer);
  const samples = Float32Array.from(pcm, (value) => value / 32768);
  expect(samples.length).toBe((10 * 48000) / 1.25);
  expect(Math.abs(cents(pitchOf(samples), shifted(440, -2)))).toBeLessThan(1);
  expect(Math.abs(levelDb(samples))).toBeLessThan(0.3);
});

test('a media element keeps its pitch at every speed', async ({ page }) => {
  page.on('pageerror', (error) => expect.soft(error).toBeUndefined());
  await page.addInitScript({ path: 'test/guides/watch.js' });
  await page.goto(process.env.GUIDES_URL);
  await page.evaluate(`import('/${blockWith('followSpeed').file}.js').then(() => null)`);
  await page.click('button');
  const distance = async () => {
    const [{ sampleRate, samples }] = await page.evaluate(() => globalThis.watch.heard());
    const sound = Float32Array.from(samples.split(','));
    return levelDb(sound) > -6 ? Math.abs(cents(pitchOf(sound, sampleRate), shifted(440, 2))) : Infinity;
  };
  for (const speed of [0.0625, 0.2, 0.25, 0.3, 4, 5, 16]) {
    await page.evaluate((speed) => (document.querySelector('audio').playbackRate = speed), speed);
    // Twice, so that nothing from the last speed is left to be heard.
    await page.evaluate(() => globalThis.watch.settled().then(globalThis.watch.settled));
    await expect.poll(distance, { message: `at speed ${speed}`, intervals: [100], timeout: 30_000 }).toBeLessThan(10);
  }
});
