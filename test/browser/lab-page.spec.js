// What the Lab shows.
import { expect } from '@playwright/test';
import { tone } from '../support/signals.js';
import { button, choose, giveFile, giveWav, message, save, slider, test, visit } from './demo-support.js';
import { RATE, drawAlong, drawn, finish, lightestNote, openLab } from './lab-support.js';

const runs = (page) => page.locator('#runs tr');
const figuresOf = async (run) =>
  (await run.getByRole('cell').allTextContents()).map((text) => parseFloat(text.replace('−', '-')));

test('the example has a mark on each attack, notes beside their names, and a playhead', async ({ page }) => {
  await openLab(page);
  const sheet = await page.locator('#sheet').boundingBox();
  const attacks = [0, 1.4, 2.8, 4.2].flatMap((bar) => [0.25, 0.6, 1.125].map((start) => bar + start));
  const marks = await page.locator('#onsets i').evaluateAll((all) => all.map((at) => at.getBoundingClientRect().x));
  expect(marks).toHaveLength(attacks.length);
  marks.forEach((x, i) => expect(Math.abs((6 * (x - sheet.x)) / sheet.width - attacks[i])).toBeLessThan(0.015));

  await choose(page, 'Constant-Q');
  const label = await page.locator('#notes').getByText('C3').boundingBox();
  const { y, height } = await page.locator('#sheet').boundingBox();
  const named = 117 - (84 * (label.y + label.height / 2 - y)) / height;
  expect(Math.abs((await lightestNote(page, 0.45 / 6)) - named)).toBeLessThan(0.3);

  const playhead = page.locator('#playhead');
  await button(page, 'Play original').click();
  await expect.poll(async () => (await playhead.boundingBox())?.x ?? 0).toBeGreaterThan(sheet.x + 20);
  await button(page, 'Blank').click();
  await expect(playhead).toBeHidden();
  await expect(page.locator('#onsets i')).toHaveCount(0);
});

test('inconsistency falls, earlier runs stay, and a run can be cancelled', async ({ page }) => {
  await openLab(page);
  for (const method of ['Griffin-Lim', 'LWS']) {
    await choose(page, method);
    await finish(page, 'Reconstruct');
  }
  await expect(runs(page).locator('td:nth-child(2)')).toHaveText(['100', '100']);
  const [plain, lws] = await page
    .locator('#plot polyline')
    .evaluateAll((curves) => curves.map(({ points }) => Array.from(points, ({ y }) => y)));
  expect(plain).toHaveLength(101);
  expect(plain).toEqual(plain.toSorted((a, b) => a - b));
  expect(lws.at(-1)).toBeGreaterThan(plain.at(-1));
  expect((await figuresOf(runs(page).first()))[2]).toBeLessThan(-15);

  await choose(page, 'Grid wavelet');
  await slider(page, 'Iterations').fill('1000');
  await button(page, 'Play result').click();
  const last = runs(page).nth(2);
  await expect.poll(async () => (await figuresOf(last))[0] ?? 0).toBeGreaterThan(0);
  await button(page, 'Cancel').click();
  await expect(last).toContainText('cancelled');
  await expect(button(page, 'Play result')).toHaveAttribute('aria-pressed', 'false');
  // The worker has stopped too: a run that went on would report its progress between these two answers.
  await choose(page, 'STFT');
  await drawn(page);
  await page.workers()[0].evaluate(() => {
    const send = postMessage;
    globalThis.ids = new Set();
    globalThis.postMessage = (data) => (globalThis.ids.add(data.id), send(data));
  });
  await finish(page, 'Decode');
  expect(await page.workers()[0].evaluate(() => globalThis.ids.size)).toBe(1);
});

test('listening again and again pushes no run out, and the gradient is the STFT’s own start', async ({ page }) => {
  await openLab(page, tone(440, RATE / 4, RATE));
  await expect(page.getByRole('radio', { name: 'Gradient' })).toBeChecked();
  await slider(page, 'Iterations').fill('0');
  for (const start of ['Gradient', 'Zero']) {
    await choose(page, start);
    await finish(page, 'Reconstruct');
  }
  for (let note = 60; note < 67; note++) {
    await drawAlong(page, note);
    await save(page, 'Save WAV');
  }
  await expect(runs(page)).toHaveText([/from gradient/, /from zero/, /from zero/]);
  const [gradient, zero] = await Promise.all([0, 1].map((i) => figuresOf(runs(page).nth(i))));
  expect(gradient[2]).toBeLessThan(zero[2] - 7);
});

test('a refused microphone and a worker that fails are explained', async ({ page }) => {
  await page.route('**/assets/*.js', async (route) => {
    const response = await route.fetch();
    await ((await response.text()).includes('frame bound ratio') ? route.abort() : route.fulfill({ response }));
  });
  await visit(page, 'lab');
  await expect(message(page, 'worker could not run')).toHaveCount(1);
  await button(page, 'Reconstruct').click();
  await expect(message(page, 'worker could not run')).toHaveCount(2);
  await button(page, 'Record').click();
  await expect(message(page, 'Permission to use the microphone was refused')).toBeVisible();
  await expect(button(page, 'Record')).toBeVisible();
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 360, height: 740 } });

  test('a long file is cut with a notice, its name stays text, and nothing overflows', async ({ page }) => {
    const hostile = `<img src=x onerror="document.title='run'"><u>${'long'.repeat(40)}.wav`;
    await openLab(page);
    for (const task of ['Reconstruct', 'Find components', 'Decode']) await finish(page, task);
    await giveFile(page, hostile, Buffer.from('not a sound'));
    await expect(message(page, `Cannot open “${hostile}”`)).toBeVisible();
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    expect(await overflow()).toBeLessThanOrEqual(0);

    await giveWav(page, [tone(440, 20 * 8000, 8000)], { sampleRate: 8000 }, hostile);
    await expect(message(page, `“${hostile}” is 0:20.00 long, and was cut to its first 15 s.`)).toBeVisible();
    await expect(page.locator('#name')).toHaveText(hostile);
    await expect(page.locator('#details')).toContainText('0:15.00');
    await expect(page.locator('main img, main u, #runs tr, #strips li')).toHaveCount(0);
    expect(await overflow()).toBeLessThanOrEqual(0);
  });
});
