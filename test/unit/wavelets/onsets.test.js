import { describe, expect, test } from 'vitest';
import { createOnsetDetector, cwt, detectOnsets, gridWavelet, magnitude, stft } from '../../../src/spectral/index.ts';
import { drums } from '../../support/instruments.js';
import { scoreOnsets } from '../../support/onsets.js';
import { noise, tone } from '../../support/signals.js';
import { streamed } from '../../support/wavelets.js';

const sampleRate = 16000;
const { samples, onsets } = drums(3, sampleRate);
const grid = await gridWavelet({ sampleRate, oversampling: 4 });
const transforms = {
  grid,
  stft: await stft({ sampleRate, size: 512, hop: 128 }),
  cwt: await cwt({ sampleRate, minFrequency: 110, sigma: 0.04, spacing: 100, matrix: true }),
};
const onsetsOf = (transform, sound, options) => detectOnsets(transform, magnitude(transform.analyze(sound)), options);

describe.each(Object.entries(transforms))('on %s', (_, transform) => {
  test.each([1, 1e-6])('finds every hit within 15 ms, and nothing else, at a gain of %f', (gain) => {
    const found = onsetsOf(
      transform,
      samples.map((x) => gain * x),
    );
    expect(
      scoreOnsets(
        found.filter((time) => time > 0.05),
        onsets,
        0.015,
      ),
    ).toBe(1);
  });

  test('finds nothing in silence, nor inside a steady tone or noise', () => {
    expect(onsetsOf(transform, new Float32Array(8000))).toEqual([]);
    for (const sound of [tone(443, 2 * sampleRate, sampleRate), noise(2 * sampleRate)]) {
      expect(onsetsOf(transform, sound).filter((time) => time > 0.1 && time < 1.9)).toEqual([]);
    }
  });
});

test('a higher threshold keeps fewer onsets', () => {
  expect(onsetsOf(grid, samples, { threshold: 100 }).length).toBeLessThan(onsets.length);
});

test('the live detector gives the batch onsets, each within its latency', () => {
  const detector = createOnsetDetector(grid);
  const found = streamed(grid.stream(), samples, [128]).flatMap(({ time, magnitudes }) => {
    const onset = detector.push(magnitudes);
    if (onset > 0) expect(Math.abs(time - onset - detector.latency)).toBeLessThan(grid.hop / sampleRate);
    return onset ?? [];
  });
  expect(found.length).toBeGreaterThanOrEqual(onsets.length);
  const batch = onsetsOf(grid, samples, { lookAhead: 0.03 });
  expect(scoreOnsets([...found, ...detector.flush()], batch, 1e-9)).toBe(1);
});

test('refuses what it cannot use, by name', async () => {
  const [ragged, untimed] = [await cwt({ sampleRate }), await stft()];
  expect(() => onsetsOf(ragged, samples)).toThrow('cwt({ matrix: true })');
  expect(() => createOnsetDetector(untimed)).toThrow('give it a sampleRate');
  expect(() => createOnsetDetector(grid, { threshold: 0 })).toThrow('threshold must be a number from 1 to 100');
  const detector = createOnsetDetector(grid);
  expect(() => detector.push(new Float32Array(3))).toThrow('one a band, not 3');
  expect(() => detector.push(new Float32Array(grid.bands(0).length).fill(NaN))).toThrow('magnitudes[0]');
});
