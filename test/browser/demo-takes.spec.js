// The Live page never loses what was said into it.
import { expect } from '@playwright/test';
import { cents, levelDb, peak, pitchOf } from '../support/measures.js';
import { harmonics, join, tone } from '../support/signals.js';
import { readWav } from '../support/wav.js';
import {
  MICROPHONE_HZ,
  asksBeforeLeaving,
  button,
  choose,
  elapse,
  eventually,
  giveWav,
  hear,
  levelAt,
  listen,
  loseMicrophone,
  message,
  muteMicrophone,
  reload,
  save,
  test,
  trackStates,
  type,
  visit,
} from './demo-support.js';

const UNCHANGED = 'index#v=2&semitones=0&formant=0&preserveFormants=0';

const backlog = async (page) =>
  parseFloat(await page.getByRole('meter', { name: 'Backlog' }).getAttribute('aria-valuetext')) || 0;

async function takeOf(page) {
  const { name, path } = await save(page, 'Download');
  const { channels, sampleRate } = readWav(path);
  return { name, samples: channels[0], sampleRate, seconds: channels[0].length / sampleRate };
}

async function record(page, seconds) {
  await button(page, 'Record').click();
  await expect(button(page, 'Stop recording')).toBeVisible();
  await elapse(page, seconds);
}

test.use({ permissions: ['microphone'] });

test('a backlog outlives a harmony, a preset, another latency and another limit', async ({ page }) => {
  await visit(page, `${UNCHANGED}&source=file`);
  // Only the first second is at 220 Hz, so that pitch is heard later only from the backlog.
  const voice = join(harmonics(220, [1, 0.5, 0.3]), ...Array(30).fill(harmonics(330, [1, 0.5, 0.3])));
  await type(page, 'Speed', '0.25');
  await giveWav(page, [voice], { sampleRate: 48000 });
  await hear(page, 220, { db: 12 });
  await button(page, 'Freeze').click();
  await expect.poll(() => backlog(page)).toBeGreaterThan(1);
  for (const name of ['Choir', '80 ms', '120 s']) await choose(page, name);
  await expect(message(page, 'the change waits until you are live')).toBeInViewport();
  await button(page, 'Freeze').click();
  // A, C and E.
  await eventually(async () => {
    const heard = await listen(page);
    for (const hz of [261.63, 329.63]) expect(Math.abs(levelAt(heard, hz) - levelAt(heard, 220))).toBeLessThan(8);
  });
  expect(await backlog(page)).toBeGreaterThan(1);
  await button(page, 'Go live').click();
  await expect(page.locator('dt:text-is("Rephase delay") + dd')).toHaveText('80.0 ms');
});

test('a take that is stopped while behind holds the rest, also when the microphone is lost', async ({ page }) => {
  await visit(page, UNCHANGED);
  for (const stop of [() => button(page, 'Stop recording').click(), () => loseMicrophone(page)]) {
    await record(page, 0.2);
    await button(page, 'Freeze').click();
    await expect.poll(() => backlog(page)).toBeGreaterThan(1);
    await stop();
    const { samples, sampleRate, seconds } = await takeOf(page);
    // The freeze, and then what was said during it.
    expect(seconds).toBeGreaterThan(2.2);
    const end = samples.subarray(-0.6 * sampleRate, -0.2 * sampleRate);
    expect(Math.abs(cents(pitchOf(end, sampleRate), MICROPHONE_HZ))).toBeLessThan(20);
    expect(levelDb(end)).toBeGreaterThan(-6);
    await button(page, 'Go live').click();
  }
  await expect(message(page, /^The microphone was lost.* Your take is kept/)).toBeInViewport();
  expect(await trackStates(page)).toEqual(['ended']);
});

test('Download gives the latest take under its own name, after a double click and after a reload', async ({ page }) => {
  await visit(page, UNCHANGED);
  await record(page, 0.3);
  expect(await asksBeforeLeaving(page)).toBe(true);
  await button(page, 'Stop recording').click();
  const first = await takeOf(page);

  await type(page, 'Pitch', '7');
  await record(page, 0.5);
  await button(page, 'Stop recording').dblclick();
  const second = await takeOf(page);
  expect(Math.abs(cents(pitchOf(second.samples, second.sampleRate), MICROPHONE_HZ) - 700)).toBeLessThan(20);
  expect(second.name).not.toBe(first.name);
  await expect(message(page, /^Recorded\./)).toBeVisible();
  await reload(page);
  expect((await takeOf(page)).samples).toEqual(second.samples);
});

test('a muted microphone, and a browser that stores nothing, are owned up to', async ({ page }) => {
  await visit(page, UNCHANGED);
  await record(page, 0.1);
  await muteMicrophone(page, true);
  await expect(message(page, 'The microphone is muted')).toBeVisible();
  await button(page, 'Stop recording').click();
  await muteMicrophone(page, false);
  await expect(message(page, 'was muted, so the recording is silent')).toBeVisible();

  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
  });
  await record(page, 0.1);
  await button(page, 'Stop recording').click();
  await expect(message(page, 'would not store your work')).toBeVisible();
  expect(await asksBeforeLeaving(page)).toBe(true);
});

test('a choir of a loud voice is turned down, and not clipped', async ({ page }) => {
  await visit(page, `${UNCHANGED}&correct=scale&harmony=triad`);
  await giveWav(page, [tone(220, 48000, 48000, 0.95)], { sampleRate: 48000 });
  await expect(message(page, 'Playing')).toBeVisible();
  await record(page, 1);
  await button(page, 'Stop recording').click();
  const { samples } = await takeOf(page);
  await expect(message(page, /turned down by \d\.\d dB/)).toBeVisible();
  expect(peak(samples)).toBeGreaterThan(0.99);
  // Clipped, a twentieth of these samples would be at full scale.
  expect(samples.filter((value) => Math.abs(value) > 0.999).length / samples.length).toBeLessThan(0.001);
});
