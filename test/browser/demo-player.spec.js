import { expect } from '@playwright/test';
import { cents, findSounds, pitchOf, shifted } from '../support/measures.js';
import { join, tone } from '../support/signals.js';
import { readWav } from '../support/wav.js';
import {
  button,
  choose,
  copy,
  elapse,
  eventually,
  failProcessor,
  field,
  giveWav,
  hear,
  hearSilence,
  listen,
  message,
  save,
  slider,
  swipe,
  test,
  toggle,
  type,
  visit,
} from './demo-support.js';

const RATE = 8000;
/** Two seconds each, so that the pitch tells the place. */
const NOTES = [300, 400, 500, 600];
const SCALE = join(...NOTES.map((hz) => tone(hz, 2 * RATE, RATE)));

const position = async (page) => Number(await slider(page, 'Position').inputValue());
const expectPressed = (page, name, down) => expect(button(page, name)).toHaveAttribute('aria-pressed', `${down}`);

async function openScale(page, isolation) {
  await visit(page, 'player', isolation);
  await giveWav(page, [SCALE]);
  await expect(page.getByText('0:08.00 · 8 kHz · mono · WAV')).toBeVisible();
}

/** Presses the waveform at a share of its width, and drags to another. `depth` is a share of its height. */
async function press(page, from, to, depth) {
  await page.locator('#waveform').scrollIntoViewIfNeeded();
  const { x, y, width, height } = await page.locator('#waveform').boundingBox();
  await page.mouse.move(x + from * width, y + depth * height);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + depth * height, { steps: 2 });
}

async function point(page, from, to = from) {
  await press(page, from, to, 0.5);
  await page.mouse.up();
}

async function expectLoop(page, start, end) {
  await expect(field(page, 'Loop start')).toHaveValue(start);
  await expect(field(page, 'Loop end')).toHaveValue(end);
}

async function exportWav(page) {
  const { name, path } = await save(page, 'Export');
  return { name, ...readWav(path) };
}

test('the example plays and pauses, and plays again after a processor failure', async ({ page }) => {
  await page.addInitScript(() => (navigator.audioSession = { type: 'auto' }));
  await visit(page, 'player');
  const hearMusic = () => eventually(async () => expect((await listen(page)).db).toBeGreaterThan(-25));
  await button(page, 'Play').click();
  await hearMusic();
  // This is what gets past the silent switch of an iPhone.
  expect(await page.evaluate(() => navigator.audioSession.type)).toBe('playback');
  await page.keyboard.press('Space');
  await hearSilence(page);
  await page.keyboard.press('Space');
  await hearMusic();
  await failProcessor(page);
  await expect(message(page, 'The audio processor failed')).toBeVisible();
  await button(page, 'Play').click();
  await hearMusic();
});

test('seeks, freezes, shifts, reverses and ends', async ({ page }) => {
  await openScale(page, 'plain');
  await button(page, 'Freeze').click();
  await point(page, 0.625);
  await button(page, 'Play').click();
  await hear(page, 500);
  await point(page, 0.125);
  await slider(page, 'Pitch').fill('7');
  await hear(page, shifted(300, 7));
  expect(await position(page)).toBeCloseTo(1, 1);

  await button(page, 'Reverse').click();
  await type(page, 'Speed', '2');
  await slider(page, 'Position').fill('1');
  await page.evaluate(() => {
    const node = globalThis.seen.worklets.at(-1);
    node.addEventListener('ended', () => (globalThis.endedAt = node.position));
  });
  await button(page, 'Freeze').click();
  await expect(button(page, 'Play')).toBeVisible();
  await expect.poll(() => page.evaluate(() => globalThis.endedAt)).toBe(0);
});

test('loops what is dragged over, to 10 ms, exports that, and leaves it for a click outside', async ({ page }) => {
  await openScale(page);
  await point(page, 0.05, 0.1);
  await point(page, 0.45, 0.3);
  await expectPressed(page, 'Loop', true);
  await expectLoop(page, '0:02.40', '0:03.60');
  await type(page, 'Speed', '4');
  await button(page, 'Play').click();
  await hear(page, 400);
  await elapse(page, 0.7);
  await hear(page, 400);
  expect(Math.abs((await position(page)) - 3)).toBeLessThan(0.65);

  await point(page, 0.45, 0.7);
  await type(page, 'Loop start', '4.39');
  await button(page, 'Loop start up').click();
  await expectLoop(page, '0:04.40', '0:05.60');
  await hear(page, 500);
  const { channels } = await exportWav(page);
  expect(channels[0]).toHaveLength((1.2 * RATE) / 4);
  expect(Math.abs(cents(pitchOf(channels[0], RATE), 500))).toBeLessThan(2);

  await button(page, 'Freeze').click();
  await point(page, 0.125);
  await expectPressed(page, 'Loop', false);
  await hear(page, 300);
  expect(await position(page)).toBeCloseTo(1, 1);
  await giveWav(page, [tone(700, 8 * RATE, RATE)]);
  await expectPressed(page, 'Freeze', false);
});

test('scrubs aloud while paused, zooms, and obeys keys and typed values', async ({ page }) => {
  await openScale(page);
  await press(page, 0.1, 0.875, 0.05);
  await hear(page, 600);
  await page.mouse.up();
  await hearSilence(page);
  for (const key of ['b', 'ArrowLeft', 'a', '+', '+']) await page.keyboard.press(key);
  await expectLoop(page, '0:02.00', '0:07.00');
  await expect(page.getByRole('img', { name: 'Waveform from 0:01.80 to 0:03.80' })).toBeVisible();
  await point(page, 0.1, 0.355);
  await expectLoop(page, '0:02.51', '0:07.00');
  await page.keyboard.press('l');
  await expectPressed(page, 'Loop', false);

  await type(page, 'Pitch', '40 cents');
  await button(page, 'Pitch up').click();
  await type(page, 'Pitch', '700');
  await expect(field(page, 'Pitch')).toHaveValue('+0.41 st');
  expect(await field(page, 'Pitch').evaluate((input) => input.validationMessage)).toContain('−24.00 st to +24.00 st');
  // Half and double speed lie equally far from the middle.
  await slider(page, 'Speed').fill('-1');
  await slider(page, 'Speed').press('ArrowRight');
  await expect(field(page, 'Speed')).toHaveValue('0.51×');
});

test('the trainer speeds up with each pass, as far as its goal', async ({ page }) => {
  await openScale(page);
  await point(page, 0.3, 0.325);
  await type(page, 'From', '0.8');
  await type(page, 'Step', '0.15');
  await toggle(page, 'Train on the loop').check();
  await expect(field(page, 'Speed')).toHaveValue('0.80×');
  await page.locator('#trainer .hint').evaluate((news) => {
    globalThis.news = new Set();
    new MutationObserver(() => globalThis.news.add(news.textContent)).observe(news, { childList: true });
  });
  await button(page, 'Play').click();
  await expect(page.getByText('You are at your goal of 1.00×.')).toBeVisible();
  expect(await page.evaluate(() => [...globalThis.news][0])).toContain('0.95×');
  await expect.poll(() => page.evaluate(() => globalThis.seen.worklets.at(-1).rate.value)).toBe(1);
});

test('the trainer takes a From that is typed late, counts only whole passes, and outlives ←', async ({ page }) => {
  await openScale(page);
  await point(page, 0.3, 0.425);
  await toggle(page, 'Train on the loop').check();
  await type(page, 'From', '0.9');
  await expect(field(page, 'Speed')).toHaveValue('0.90×');
  await type(page, 'Time', '3.2');
  await page.evaluate(() => {
    globalThis.speeds = [];
    const { dispatchEvent } = AudioWorkletNode.prototype;
    AudioWorkletNode.prototype.dispatchEvent = function (event) {
      const result = dispatchEvent.call(this, event);
      if (event.type === 'loop') globalThis.speeds.push(document.querySelector('[aria-label=Speed]').value);
      return result;
    };
  });
  // Straight after typing, with no click between.
  await page.keyboard.press('Space');
  await expect.poll(() => page.evaluate(() => globalThis.speeds.slice(0, 2))).toEqual(['0.90×', '0.95×']);
  await page.keyboard.press('ArrowLeft');
  await hear(page, 400);
  await expectPressed(page, 'Loop', true);
  await expect(toggle(page, 'Train on the loop')).toBeChecked();
});

test('a mistyped end leaves the loop alone, B is never played past, and keys work after opening by keyboard', async ({
  page,
}) => {
  await visit(page, 'player');
  await page.keyboard.press('Tab');
  await page.locator('[type=file]').focus();
  await giveWav(page, [SCALE]);
  await expect(page.getByText('0:08.00 ·')).toBeVisible();
  await page.keyboard.press('Space');
  await hear(page, 300);

  await type(page, 'Loop start', '2.5');
  await type(page, 'Loop end', '1.12');
  await expectLoop(page, '0:02.50', '0:08.00');
  expect(await field(page, 'Loop end').evaluate((input) => input.validationMessage)).toContain('as in 1:12');
  await page.keyboard.press('Escape');
  for (let tries = 0; tries < 4; tries++) {
    await type(page, 'Loop end', '8');
    await expect.poll(() => position(page)).toBeGreaterThan(2.6);
    await page.keyboard.press('b');
    const end = Number((await field(page, 'Loop end').inputValue()).slice(2));
    await elapse(page, 0.3);
    expect(await position(page)).toBeLessThanOrEqual(end + 0.01);
  }
});

test.describe('with a finger', () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });

  test('a short drag moves an edge, zoom goes to the loop, and a zoomed waveform pans', async ({ page }) => {
    await openScale(page);
    const waveform = page.locator('#waveform');
    const secondsOf = async (pixels, shown) => (shown * pixels) / (await waveform.boundingBox()).width;
    await type(page, 'Loop start', '5');
    await type(page, 'Loop end', '6');
    await page.evaluate(() => scrollTo(0, 0));
    // From a little inside the edge, which must not jump to the finger.
    await swipe(page, waveform, 6, 0, 0.73);
    await expectLoop(page, '0:05.00', `0:0${(6 + (await secondsOf(6, 8))).toFixed(2)}`);
    await swipe(page, waveform, -6, 0, 0.75);
    await expectLoop(page, '0:05.00', '0:06.00');

    for (let i = 0; i < 2; i++) await button(page, 'Zoom in').click();
    await expect(waveform).toHaveAccessibleName('Waveform from 0:04.50 to 0:06.50');
    await swipe(page, waveform, 100, 0);
    const viewStart = async () => Number((await waveform.getAttribute('aria-label')).match(/from 0:(\S+)/)[1]);
    await expect.poll(viewStart).toBeCloseTo(4.5 - (await secondsOf(100, 2)), 1);
    await expectLoop(page, '0:05.00', '0:06.00');
  });
});

test('tape mode and the setting for songs are heard and exported, each under its own name', async ({ page }) => {
  await openScale(page);
  await point(page, 0.3, 0.45);
  await type(page, 'Speed', '1.5');
  await button(page, 'Play').click();
  await hear(page, 400);
  await toggle(page, 'Tape mode: pitch follows speed').check();
  await hear(page, 600);
  await choose(page, 'A song');
  await expect(page.locator('pre')).toContainText("material: 'music'");
  await expect.poll(() => page.evaluate(() => new Set(globalThis.seen.worklets).size)).toBe(2);
  await hear(page, 600);
  const { name, channels } = await exportWav(page);
  expect(name).toBe('take-rephase_1.5x_2.4-3.6s_tape_music.wav');
  expect(Math.abs(cents(pitchOf(channels[0], RATE), 600))).toBeLessThan(2);
});

test('a link keeps the sound, and its loop waits for its file', async ({ page }) => {
  await openScale(page);
  await point(page, 0.55, 0.7);
  await type(page, 'Pitch', '3.07');
  const link = await copy(page, 'Copy link');
  await page.goto('about:blank');
  await page.goto(link);
  await expect(message(page, 'for a file that is 0:08.00 long')).toBeVisible();
  await giveWav(page, [SCALE]);
  await expectLoop(page, '0:04.40', '0:05.60');
  await button(page, 'Play').click();
  await hear(page, shifted(500, 3.07));
});

test('skips pauses, as it plays and in an export', async ({ page }) => {
  await visit(page, 'player#v=1&skipPauses=1');
  await giveWav(page, [join(tone(300, RATE / 2, RATE), new Float32Array(60 * RATE), tone(500, 2 * RATE, RATE))]);
  await expect(page.getByText('1:02.50 ·')).toBeVisible();
  await button(page, 'Play').click();
  await hear(page, 500);
  const [samples] = (await exportWav(page)).channels;
  expect(findSounds(samples, 0.1, RATE / 20)).toHaveLength(2);
  expect(samples.length / RATE).toBeLessThan(9);
});

test('a file too long for memory seeks, turns round, scrubs, loops and ends', async ({ page }) => {
  await visit(page, 'player', 'plain');
  // Five minutes of each note, in 8 bits.
  const second = (hz) => Uint8Array.from(tone(hz, RATE, RATE), (value) => Math.round(128 + 128 * value));
  await giveWav(page, [[]], { bits: 8, data: Buffer.concat(NOTES.map((hz) => Buffer.alloc(300 * RATE, second(hz)))) });
  await expect(page.getByText('20:00.00 ·')).toBeVisible();
  await button(page, 'Play').click();
  await hear(page, 300);
  expect(await page.evaluate(() => 'stream' in globalThis.seen.worklets.at(-1))).toBe(true);
  await type(page, 'Time', '10:00');
  await hear(page, 500);
  await button(page, 'Reverse').click();
  await hear(page, 400);
  expect(await position(page)).toBeLessThan(600);
  await button(page, 'Reverse').click();
  await press(page, 0.5, 0.9, 0.05);
  await hear(page, 600);
  await page.mouse.up();

  await type(page, 'Loop end', '19:59');
  await type(page, 'Time', '19:58.8');
  await hear(page, 300);
  await type(page, 'Loop start', '12:00');
  await type(page, 'Loop end', '12:00.5');
  await hear(page, 500);
  await type(page, 'Time', '19:59.8');
  await expect(button(page, 'Play')).toBeVisible();
  expect(await position(page)).toBe(0);
});

test('exports at the asked pitch, speed and direction', async ({ page }) => {
  await openScale(page);
  await slider(page, 'Pitch').fill('-5');
  await type(page, 'Speed', '80%');
  await button(page, 'Reverse').click();
  const { name, sampleRate, channels } = await exportWav(page);
  expect([name, sampleRate, channels.length, channels[0].length]).toEqual([
    'take-rephase_-5st_0.8x_reversed.wav',
    RATE,
    1,
    10 * RATE,
  ]);
  NOTES.toReversed().forEach((hz, i) => {
    const note = channels[0].subarray((2.5 * i + 0.25) * RATE, (2.5 * i + 2.25) * RATE);
    expect(Math.abs(cents(pitchOf(note, RATE), shifted(hz, -5)))).toBeLessThan(2);
  });
});
