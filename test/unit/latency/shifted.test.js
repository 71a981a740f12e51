import { expect, test } from 'vitest';
import { createEngine } from '../../../src/index.ts';
import { mix } from '../../support/signals.js';
import { delayed, hiss, simulate } from './simulate.js';

/** How far the figure for a shifter, followed by `after`, lies from the delay that the engine states. */
async function errorOf(options, after = (x) => x) {
  const engine = await createEngine({ sampleRate: 48000, channels: 1, ...options });
  const shift = (x, power) => {
    engine.process([x], [x]);
    return after(x, power);
  };
  const { median, status } = simulate('burst', shift, { trials: 7, maxLatency: 0.25 });
  expect(status).toBe('measured');
  return Math.abs(median - engine.latency);
}

const SHIFTS = [...Array.from({ length: 25 }, (_, i) => i - 12), -0.3, 0.02, 0.1];

test.each([0.01, 0.02, 0.12])('finds a shifter of %d s within 1 ms, from −12 to +12', async (latency) => {
  for (const semitones of SHIFTS) expect(await errorOf({ semitones, latency }), `${semitones}`).toBeLessThan(0.001);
});

test('finds a shifter within 2 ms in noise at 0 dB', async () => {
  for (const semitones of [-12, -5, 2, 7, 12]) {
    const noisy = (x, power) => mix(x, hiss(x.length, power, 20 + semitones));
    expect(await errorOf({ semitones }, noisy), `${semitones}`).toBeLessThan(0.002);
  }
});

test('finds a shifter before a louder echo', async () => {
  expect(await errorOf({ semitones: 7 }, (x) => mix(x, delayed(x, 8000, 2)))).toBeLessThan(0.001);
});

test('finds a half-dry shifter to the sample', async () => {
  expect(await errorOf({ semitones: 7, wet: 0.5 })).toBe(0);
});

test('finds the delay of a ring modulator, which keeps the envelope exactly, within 0.2 ms', () => {
  const ring = (x) => delayed(x, 4321).map((value, i) => value * Math.sin(0.4 * i));
  const { median, method } = simulate('burst', ring);
  expect(method).toBe('envelope');
  expect(Math.abs(median - 4321 / 48000)).toBeLessThan(0.0002);
});
