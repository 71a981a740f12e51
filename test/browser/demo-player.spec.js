import { expect } from '@playwright/test';
import { cents, peak, pitchOf, shifted } from '../support/measures.js';
import { join, tone } from '../support/signals.js';
import { readWav } from '../support/wav.js';
import { buildWav } from '../unit/demo/wav-forms.js';
import {
  button,
  choose,
  elapse,
  eventually,
  failProcessor,
  giveFile,
  giveWav,
  hear,
  hearSilence,
  listen,
  message,
  runCopiedCode,
  slider,
  test,
  visit,
} from './demo-support.js';

const RATE = 8000;
/** Two seconds each, so that the pitch tells the place. */
const NOTES = [300, 400, 500, 600];
const SCALE = join(...NOTES.map((hz) => tone(hz, 2 * RATE, RATE)));

const position = async (page) => (8 * Number(await slider(page, 'Position').inputValue())) / 500;

async function openScale(page, isolation) {
  await visit(page, 'player', isolation);
  await giveWav(page, [SCALE]);
  await expect(page.getByText('0:08.00 · 8 kHz · mono · 64,000 frames')).toBeVisible();
}

/** Clicks the waveform at a share of its width, or drags from there to another. */
async function point(page, from, to = from) {
  const { x, y, width, height } = await page.getByRole('img', { name: 'Waveform' }).boundingBox();
  await page.mouse.move(x + from * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + height / 2, { steps: 4 });
  await page.mouse.up();
}

async function exportWav(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export WAV').click()]);
  return { name: download.suggestedFilename(), ...readWav(await download.path()) };
}

test('the example plays and pauses, and plays again after a processor failure', async ({ page }) => {
  await visit(page, 'player');
  const hearVoice = () => eventually(async () => expect((await listen(page)).db).toBeGreaterThan(-20));
  await button(page, 'Play').click();
  await hearVoice();
  await button(page, 'Pause').click();
  await hearSilence(page);
  await failProcessor(page);
  await expect(message(page, 'The audio processor failed')).toBeVisible();
  await button(page, 'Play').click();
  await hearVoice();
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
  await slider(page, 'Speed').fill('2');
  await slider(page, 'Position').fill('60');
  await page.evaluate(() => {
    const node = globalThis.seen.worklets.at(-1);
    node.addEventListener('ended', () => (globalThis.endedAt = node.position));
  });
  await button(page, 'Freeze').click();
  await expect(button(page, 'Play')).toBeVisible();
  await expect.poll(() => page.evaluate(() => globalThis.endedAt)).toBe(0);
});

test('loops what is dragged over, and exports that', async ({ page }) => {
  await openScale(page);
  await point(page, 0.05, 0.1);
  await point(page, 0.3, 0.45);
  await expect(button(page, 'Loop')).toHaveAttribute('aria-pressed', 'true');
  await expect(page.locator('[part~=region]')).toHaveCount(1);
  await slider(page, 'Speed').fill('4');
  await button(page, 'Play').click();
  await hear(page, 400);
  await elapse(page, 1);
  await hear(page, 400);
  expect(Math.abs((await position(page)) - 3)).toBeLessThan(0.65);

  await slider(page, 'Loop end').fill('350');
  await slider(page, 'Loop start').fill('275');
  await hear(page, 500);
  const { channels } = await exportWav(page);
  expect(channels[0]).toHaveLength((1.2 * RATE) / 4);
  expect(Math.abs(cents(pitchOf(channels[0], RATE), 500))).toBeLessThan(2);
  await button(page, 'Loop').click();
  await expect(button(page, 'Play')).toBeVisible();
});

test('exports at the asked pitch, speed and direction', async ({ page }) => {
  await openScale(page);
  await slider(page, 'Pitch').fill('-5');
  await slider(page, 'Speed').fill('0.8');
  await button(page, 'Reverse').click();
  const { name, sampleRate, channels } = await exportWav(page);
  expect([name, sampleRate, channels.length, channels[0].length]).toEqual(['take-rephase.wav', RATE, 1, 10 * RATE]);
  NOTES.toReversed().forEach((hz, i) => {
    const note = channels[0].subarray((2.5 * i + 0.25) * RATE, (2.5 * i + 2.25) * RATE);
    expect(Math.abs(cents(pitchOf(note, RATE), shifted(hz, -5)))).toBeLessThan(2);
  });
});

test('a sound over full scale is turned down for 16 bits, and kept as float', async ({ page }) => {
  await visit(page, 'player');
  await giveWav(page, [tone(300, RATE, RATE, 2)], { tag: 3, bits: 32 });
  await expect(page.getByText('8,000 frames')).toBeVisible();
  const [lowered] = (await exportWav(page)).channels;
  expect(peak(lowered.subarray(2000, 6000))).toBeGreaterThan(0.8);
  await expect(message(page, /turned down by 6\.\d dB/)).toBeVisible();
  await choose(page, '32-bit float');
  expect(peak((await exportWav(page)).channels[0].subarray(2000, 6000))).toBeCloseTo(2, 1);
});

test('an export shows its progress, and can be cancelled', async ({ page }) => {
  await visit(page, 'player');
  await giveWav(page, [[]], { bits: 8, data: Buffer.alloc(600 * RATE, 'a saw') });
  await expect(page.getByText('10:00.00 ·')).toBeVisible();
  await slider(page, 'Speed').fill('0.25');
  // Cancelled from within the page, on the first progress, so that no machine is fast enough to finish first.
  const shown = await button(page, 'Export WAV').evaluate(async (control) => {
    const progress = document.querySelector('progress');
    control.click();
    await new Promise((resolve) => new MutationObserver(resolve).observe(progress, { attributeFilter: ['value'] }));
    const state = { label: control.textContent, visible: progress.checkVisibility(), done: progress.value };
    control.click();
    return state;
  });
  expect(shown).toMatchObject({ label: 'Cancel', visible: true });
  expect(shown.done).toBeGreaterThan(0);
  await expect(message(page, 'Export cancelled')).toBeVisible();
});

test('unusual files play at their pitch', async ({ page }) => {
  await visit(page, 'player');
  const silence = new Float32Array(RATE);
  const files = [
    [310, [tone(310, RATE, RATE)], { container: 'RIFX', bits: 24 }, /8,000 frames/],
    [420, [silence, silence, tone(420, RATE, RATE)], {}, /3 channels/],
    [530, [tone(530, 4000, 4000)], { sampleRate: 4000 }, /converted from 4000 Hz/],
    [640, [tone(640, 38400, 384000)], { sampleRate: 384000 }, /converted from 384000 Hz/],
  ];
  for (const [hz, channels, form, text] of files) {
    await giveWav(page, channels, form);
    await expect(page.getByText(text)).toBeVisible();
    await button(page, 'Loop').click();
    await button(page, 'Play').click();
    await hear(page, hz, { db: 6 });
  }
});

test('a file that cannot play is named with its cause, and the last one stays', async ({ page }) => {
  await openScale(page);
  await giveFile(page, 'notes.txt', Buffer.from('Not a sound.'));
  await expect(message(page, 'Cannot open “notes.txt”: it is not audio')).toBeVisible();
  await giveWav(page, [tone(5, 100, 100)], { sampleRate: 100 }, 'slow.wav');
  await expect(message(page, 'Cannot open “slow.wav”: its sample rate, 100 Hz')).toBeVisible();
  await expect(page.getByRole('heading', { name: 'take.wav' })).toBeVisible();
});

test('the copied code makes the same sound', async ({ page }) => {
  await openScale(page);
  await point(page, 0.55, 0.7);
  await slider(page, 'Pitch').fill('3');
  await page.route('**/your-file.wav', (route) => route.fulfill({ body: buildWav([SCALE]) }));
  await runCopiedCode(page);
  await hear(page, shifted(500, 3));
});
