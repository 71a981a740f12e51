// What the guide on converting promises beyond its one pitch.
import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { cents, findSounds, levelDb, pitchOf, shifted } from '../support/measures.js';
import { parseWav } from '../support/wav.js';
import { inProject } from './site.js';

const FILES = 'test/browser/demo-files';

async function convert(page, path, options) {
  await page.goto(process.env.GUIDES_URL);
  await page.evaluate(`import('/convert.js').then(() => null)`);
  const bytes = await page.evaluate(
    (given) => globalThis.convert(...given),
    [new Uint8Array(readFileSync(path)), options],
  );
  return parseWav(Buffer.from(bytes)).channels[0];
}

test('the converted file has the new length and pitch', async ({ page }) => {
  const samples = await convert(page, inProject('public/song.wav'), { rate: 1.25, semitones: -2 });
  expect(samples.length).toBe((10 * 48000) / 1.25);
  expect(Math.abs(cents(pitchOf(samples), shifted(440, -2)))).toBeLessThan(1);
  expect(Math.abs(levelDb(samples))).toBeLessThan(0.3);
});

// The last number is the lead in frames that the codec itself gives this tone, as FFmpeg decodes it with libopus.
for (const [name, sampleRate, lead = 0] of [
  ['tone.mp3', 44100],
  ['tone.m4a', 44100],
  ['tone.opus', 48000, 1.75],
]) {
  test(`${name} comes out on time, to the sample`, async ({ page }) => {
    const samples = (await convert(page, `${FILES}/${name}`, {})).subarray(0, sampleRate / 2);
    // The start tells the period, and the phase tells the sample.
    const step = (2 * Math.PI * 440) / sampleRate;
    const along = (wave) => samples.reduce((sum, value, i) => sum + value * wave(step * i), 0);
    expect(samples.findIndex((value) => value > 0.25)).toBeLessThan(30);
    expect(Math.atan2(along(Math.cos), along(Math.sin)) / step).toBeCloseTo(lead, 0);
  });
}

test('a gap in a WebM stays a gap, and its rounded timestamps make no other', async ({ page }) => {
  const sounds = findSounds(await convert(page, `${FILES}/gap.webm`, {}), 0.05, 12);
  expect(sounds.flat().map((frame) => frame / 48000)).toEqual(
    [0, 0.5, 1, 1.5].map((seconds) => expect.closeTo(seconds, 1)),
  );
});
