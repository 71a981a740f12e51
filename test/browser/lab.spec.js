// What the Lab sounds like.
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { duet } from '../support/instruments.js';
import { cents, levelDb, peak, pitchOf, residualDb } from '../support/measures.js';
import { addBeep, mix, tone } from '../support/signals.js';
import { parseWav } from '../support/wav.js';
import {
  MICROPHONE_HZ,
  asksBeforeLeaving,
  button,
  choose,
  field,
  hear,
  loseMicrophone,
  message,
  reload,
  slider,
  test,
  trackStates,
} from './demo-support.js';
import { RATE, drawAlong, finish, hertzOf, lightestNote, openLab, partialDb, play, spotOf } from './lab-support.js';

const [E4, A4, A5, C6] = [64, 69, 81, 84];
const SILENCE = new Float32Array(RATE);
const CHORD = mix(tone(hertzOf(E4), RATE, RATE, 0.3), tone(hertzOf(C6), RATE, RATE, 0.3));

const centsFrom = (note, heard) => Math.abs(cents(pitchOf(heard, RATE), hertzOf(note)));

test('on every transform, a painted line is drawn and heard at its pitch and one level', async ({ page }) => {
  await openLab(page, SILENCE);
  await expect(message(page, 'is silent')).toBeVisible();
  await drawAlong(page, A5);
  for (const transform of ['STFT', 'Constant-Q', 'Grid wavelet']) {
    await choose(page, transform);
    expect(Math.abs((await lightestNote(page, 0.5)) - A5), transform).toBeLessThan(0.3);
    const heard = await play(page);
    expect(centsFrom(A5, heard), transform).toBeLessThan(10);
    expect(Math.abs(levelDb(heard, 0.2)), transform).toBeLessThan(1.5);
  }
});

test('on every transform, erasing removes one partial and keeps the other', async ({ page }) => {
  await openLab(page, CHORD);
  await choose(page, 'Erase');
  await slider(page, 'Iterations').fill('30');
  await drawAlong(page, C6);
  for (const transform of ['STFT', 'Constant-Q', 'Grid wavelet']) {
    await choose(page, transform);
    const heard = await play(page);
    expect(partialDb(heard, CHORD, C6), transform).toBeLessThan(-40);
    expect(Math.abs(partialDb(heard, CHORD, E4)), transform).toBeLessThan(1.5);
  }
  expect(residualDb(await play(page, 'Play original'), CHORD.subarray(1))).toBeLessThan(-60);
});

test('the keys paint, and Escape, Undo and Reset take strokes back', async ({ page }) => {
  const press = async (...keys) => {
    await page.locator('#sheet').focus();
    for (const key of keys) await page.keyboard.press(key);
  };
  await openLab(page, SILENCE);
  await press('Space', 'Shift+ArrowRight', 'Escape');
  await expect(button(page, 'Reset')).toBeDisabled();
  await press('Shift+ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'Space', ...Array(7).fill('Shift+ArrowRight'), 'Space');
  await expect(page.locator('#readout')).toHaveText('C6 · 1047 Hz · 0.90 s');
  await button(page, 'Reset').click();
  expect(peak(await play(page))).toBe(0);
  await button(page, 'Undo').click();
  expect(centsFrom(C6, await play(page))).toBeLessThan(15);
  await field(page, 'Iterations').press('Control+z');
  await expect(button(page, 'Reset')).toBeEnabled();
  await press('Control+z');
  await expect(button(page, 'Reset')).toBeDisabled();
  await press('Control+Shift+z');
  expect(Math.abs((await lightestNote(page, 0.5)) - C6)).toBeLessThan(0.3);
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true, viewport: { width: 360, height: 740 } });

  test('a finger that moves sideways paints, and does not scroll', async ({ page, context }) => {
    await openLab(page, SILENCE);
    const path = [await spotOf(page, 0.02, A4), await spotOf(page, 0.2, A4), await spotOf(page, 0.98, A4)];
    const [device, scrolled] = [await context.newCDPSession(page), await page.evaluate(() => scrollY)];
    for (const [i, type] of ['touchStart', 'touchMove', 'touchMove', 'touchEnd'].entries()) {
      await device.send('Input.dispatchTouchEvent', { type, touchPoints: path.slice(i, i + 1) });
    }
    await expect(button(page, 'Reset')).toBeEnabled();
    expect(await page.evaluate(() => scrollY)).toBe(scrolled);
    expect(centsFrom(A4, await play(page))).toBeLessThan(30);
  });
});

test('transposition moves the picture, the pitch and the saved file', async ({ page }) => {
  await openLab(page, tone(440, 44100, 44100), 44100);
  await expect(slider(page, 'Transpose')).toBeDisabled();
  await choose(page, 'Constant-Q');
  await expect(page.getByRole('radio', { name: 'LWS' })).toBeDisabled();
  await slider(page, 'Transpose').fill('-5');
  expect(Math.abs((await lightestNote(page, 0.5)) - E4)).toBeLessThan(0.2);
  const heard = await play(page);
  expect(centsFrom(E4, heard)).toBeLessThan(5);
  expect(Math.abs(levelDb(heard))).toBeLessThan(1);

  const [saved] = await Promise.all([page.waitForEvent('download'), button(page, 'Save WAV').click()]);
  expect(residualDb(parseWav(readFileSync(await saved.path())).channels[0], heard)).toBeLessThan(-60);
});

test('strokes move with a transposition', async ({ page }) => {
  await openLab(page, CHORD);
  await choose(page, 'Constant-Q');
  await slider(page, 'Iterations').fill('20');
  await drawAlong(page, A5);
  await choose(page, 'Erase');
  await drawAlong(page, C6);
  await slider(page, 'Transpose').fill('-7');
  const heard = await play(page);
  const levelOf = (note) => partialDb(heard, tone(hertzOf(note), RATE, RATE, 0.2), note);
  expect(Math.min(levelOf(E4 - 7), levelOf(A5 - 7))).toBeGreaterThan(-2);
  expect(Math.max(levelOf(C6 - 7), levelOf(A5))).toBeLessThan(-35);
});

test('components hold the paint, follow their slider, and change what is playing', async ({ page }) => {
  const sound = new Float32Array(5 * RATE);
  addBeep(sound, 0.5 * RATE, 0.8 * RATE, hertzOf(E4), RATE);
  await openLab(page, sound);
  await slider(page, 'Iterations').fill('10');
  await slider(page, 'Components').fill('3');
  await finish(page, 'Find components');
  await drawAlong(page, A5);
  await slider(page, 'Components').fill('2');
  await expect(page.locator('#strips b')).toHaveText(['A5', 'E4']);
  await button(page, 'Play mix').click();
  await hear(page, hertzOf(A5), { within: 15, db: 15 });
  await page.getByRole('button', { name: /^Solo .* E4$/ }).click();
  // The same turn, further on: the painted note lasts to the end of the sound.
  await page.waitForFunction(() => {
    const heard = new Float32Array(1024);
    globalThis.seen.ear.getFloatTimeDomainData(heard);
    const { hidden, style } = document.querySelector('#playhead');
    const playing = !hidden && parseFloat(style.left) < 95;
    return playing && heard.some(Boolean) && heard.every((value) => Math.abs(value) < 0.02);
  });
});

test('a component can be heard alone, or left out', async ({ page }) => {
  const sound = new Float32Array(RATE);
  addBeep(sound, 0.4 * RATE, 0.8 * RATE, hertzOf(E4), RATE);
  addBeep(sound, 0.6 * RATE, 0.8 * RATE, hertzOf(C6), RATE);
  await openLab(page, sound);
  await slider(page, 'Components').fill('2');
  await finish(page, 'Find components');
  for (const [action, kept, lost] of [
    ['Solo', C6, E4],
    ['Mute', E4, C6],
  ]) {
    const toggle = page.getByRole('button', { name: new RegExp(`^${action} .* C6$`) });
    await toggle.click();
    const heard = await play(page, 'Play mix');
    expect(Math.abs(partialDb(heard, sound, kept)), action).toBeLessThan(1.5);
    expect(partialDb(heard, sound, lost), action).toBeLessThan(-20);
    await toggle.click();
  }
});

test('each decoder sounds as near to the original as its figure says, in the order of the paper', async ({ page }) => {
  const sound = duet(1, RATE).mix;
  await openLab(page, sound);
  const figures = [];
  for (const decoder of ['direct', 'free', 'range-constrained']) {
    const snrDb = -residualDb(await play(page, `Play ${decoder}`), sound);
    const row = page.getByRole('row').filter({ has: button(page, `Play ${decoder}`) });
    expect(Math.abs(parseFloat(await row.getByRole('cell').first().textContent()) - snrDb)).toBeLessThan(0.1);
    figures.push(snrDb);
  }
  expect(figures).toEqual(figures.toSorted((a, b) => a - b));
  expect(figures[2] - figures[0]).toBeGreaterThan(5);

  await slider(page, 'Phase bits').fill('6');
  expect(-residualDb(await play(page, 'Play direct'), sound)).toBeGreaterThan(figures[0] + 10);
});

test.describe('with a microphone', () => {
  test.use({ permissions: ['microphone'] });

  async function record(page) {
    await openLab(page);
    await page.evaluate(() => {
      const { start } = MediaRecorder.prototype;
      MediaRecorder.prototype.start = function () {
        globalThis.parts = 0;
        this.addEventListener('dataavailable', ({ data }) => (globalThis.parts += Number(data.size > 500)));
        start.call(this, 100);
      };
    });
    await button(page, 'Record').click();
    await page.waitForFunction(() => globalThis.parts >= 8);
  }

  test('a recording is kept when the microphone is lost', async ({ page }) => {
    await record(page);
    await loseMicrophone(page);
    await expect(message(page, /^The microphone was lost.* is kept/)).toBeVisible();
    await expect(page.locator('#name')).toHaveText('Recording');
  });

  test('a recording and its strokes outlive a double click, Example and a reload', async ({ page }) => {
    await record(page);
    expect(await asksBeforeLeaving(page)).toBe(true);
    await button(page, 'Stop recording').dblclick();
    await expect(page.locator('#name')).toHaveText('Recording');
    await expect.poll(() => trackStates(page)).toEqual(['ended']);
    await drawAlong(page, C6);
    await button(page, 'Example').click();
    await expect(page.locator('#name')).toHaveText('Bass and chimes');
    await reload(page);
    await button(page, 'Undo').click();
    await expect(page.locator('#name')).toHaveText('Recording');
    const painted = await play(page);
    expect(partialDb(painted, tone(hertzOf(C6), RATE, RATE, 0.15), C6)).toBeGreaterThan(-6);
    expect(Math.abs(cents(pitchOf(await play(page, 'Play original'), RATE), MICROPHONE_HZ))).toBeLessThan(30);
  });
});
