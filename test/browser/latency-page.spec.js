import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from './latency-loopback.js';
import { address } from './open.js';

const visit = (page) => page.goto(`${address('demo', 'plain')}latency.html`);
const panel = (page, name) => page.getByRole('region', { name });
const press = (within, name) => within.getByRole('button', { name }).press('Enter');
const part = (page, name) =>
  page
    .getByRole('row', { name: new RegExp(`^${name}`) })
    .getByRole('cell')
    .first();
const PATIENT = { timeout: 90_000 };

test('measures the shifter, and withdraws the figure when a setting changes', async ({ page }) => {
  await visit(page);
  const through = panel(page, 'Through Rephase');
  await page.getByRole('radio', { name: '45 ms' }).check();
  await expect(page.locator('pre')).toContainText('latency: 0.045');
  await through.getByRole('button').dblclick();
  await expect(through.getByRole('status')).toContainText('from 7 of 7 trials', PATIENT);
  await expect(through.getByRole('listitem')).toHaveText(Array(7).fill(/^4[45]\.\d ms$/));
  await expect(part(page, 'Rephase')).toHaveText(/^4[45]\.\d ms$/);
  await expect(part(page, 'Total')).toHaveText('–');

  await page.getByRole('slider', { name: 'Pitch' }).press('ArrowLeft');
  await expect(page.locator('pre')).toContainText('semitones: 6.5');
  await expect(part(page, 'Rephase')).toHaveText('–');
  await expect(page.getByRole('button', { name: 'Download JSON' })).toBeDisabled();
});

test('measures a real round trip, adds up the parts, and saves them', async ({ looped: page }) => {
  test.slow();
  await visit(page);
  const trip = panel(page, 'Round trip');
  await press(page, 'Measure both parts');
  await expect(page.getByRole('button', { name: 'Measure both parts' })).toBeVisible(PATIENT);
  // On a busy machine the loop can lose chirps. The page then says so, and a user tries again.
  await expect(async () => {
    if (!(await trip.getByRole('status').textContent()).includes('of 7')) await press(trip, 'Measure the round trip');
    await expect(trip.getByRole('button')).toHaveText('Measure the round trip', PATIENT);
    expect(await trip.getByRole('status').textContent()).toContain('of 7 trials');
  }).toPass();
  await expect(part(page, 'Total')).toHaveText(/ms$/, PATIENT);

  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download JSON')]);
  const { version, shifter, through, roundTrip, budget } = JSON.parse(readFileSync(await file.path(), 'utf8'));
  expect({ version, shifter }).toEqual({ version: 1, shifter: { semitones: 7, latency: 0.02 } });
  expect(Math.abs(through.median - 0.02)).toBeLessThan(0.001);
  expect(roundTrip.trials).toHaveLength(7);
  expect(budget.input + budget.rephase + budget.output + budget.unreported).toBeCloseTo(
    roundTrip.median + through.median,
    9,
  );
  await expect(part(page, 'Total')).toHaveText(`${(1000 * (roundTrip.median + through.median)).toFixed(1)} ms`);
  await expect(page.locator('#total')).toHaveText(await part(page, 'Total').textContent());
  await expect(trip.getByRole('definition').last()).toHaveText(String(roundTrip.reported.underruns));
});

test('says when the microphone is refused, can be cancelled, and gives no number when it hears nothing', async ({
  page,
}) => {
  await visit(page);
  const trip = panel(page, 'Round trip');
  await page.evaluate(() => {
    const muted = new MediaStreamAudioDestinationNode(new AudioContext()).stream;
    const tracks = (globalThis.tracks = []);
    let asked = 0;
    navigator.mediaDevices.getUserMedia = async () => {
      if (asked++ === 0) throw new DOMException('', 'NotAllowedError');
      const stream = muted.clone();
      tracks.push(...stream.getTracks());
      return stream;
    };
  });
  const states = () => page.evaluate(() => globalThis.tracks.map((track) => track.readyState));
  const summary = panel(page, 'Where the delay goes').locator('.status');
  await press(page, 'Measure both parts');
  await expect(trip.getByRole('status')).toContainText('Permission to use the microphone was refused');
  await expect(summary).toContainText('Permission to use the microphone was refused');

  await press(trip, 'Measure');
  await expect(summary).not.toContainText('refused');
  await expect(trip.getByRole('status')).toHaveText('Measuring…');
  await press(trip, 'Cancel');
  await expect(trip.getByRole('status')).toHaveText('Not measured yet.');
  await expect.poll(states).toEqual(['ended']);

  await press(trip, 'Measure');
  await expect(trip.getByRole('status')).toContainText('heard nothing at all', PATIENT);
  await expect(trip.getByRole('listitem')).toHaveText(Array(7).fill('Not heard'));
  await expect(trip.getByRole('definition').first()).toHaveText('–');
  await expect.poll(states).toEqual(['ended', 'ended']);
});
