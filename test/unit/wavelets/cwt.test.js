import { describe, expect, test } from 'vitest';
import { cwt, magnitude, reconstruct } from '../../../src/spectral/index.ts';
import { duet } from '../../support/instruments.js';
import { energy } from '../../support/measures.js';
import { noise, tone } from '../../support/signals.js';
import { centsFrom, convolutionErrorDb, spectralError, truncationDb } from '../../support/wavelets.js';

const sampleRate = 8000;
const small = { sampleRate, minFrequency: 110 };
const transform = await cwt(small);

test("the defaults at 16 kHz are the paper's scale between two residual bands", async () => {
  const frequencies = (await cwt({ sampleRate: 16000 })).bands(0).map(({ frequency }) => frequency);
  expect(frequencies).toHaveLength(483);
  expect([0, 1, 61, 481, 482].map((band) => frequencies[band])).toEqual([0, 27.5, 55, 7040, 8000]);
});

describe('against convolution in time', () => {
  const [samples, bands] = [noise(6000), [121, 200, 280]];

  test.each([1, 2, 3, 5])('P = %i loses what its truncation cuts, and no more', async (truncation) => {
    const error = convolutionErrorDb(await cwt({ ...small, truncation }), samples, sampleRate, bands);
    expect(Math.abs(error - truncationDb(truncation))).toBeLessThan(2.5);
  });

  test('the full band is exact, with a cell a sample', async () => {
    const full = await cwt({ ...small, truncation: Infinity });
    expect(full.bands(6000).every(({ step }) => step === 1 / sampleRate)).toBe(true);
    expect(convolutionErrorDb(full, samples, sampleRate, bands)).toBeLessThan(-110);
  });

  test('Morlet is a Gaussian in linear frequency', async () => {
    const morlet = await cwt({ ...small, wavelet: 'morlet', truncation: 9 });
    const gaussian = (ratio) => Math.exp(-0.5 * ((ratio - 1) / (Math.SQRT2 * 0.02)) ** 2);
    expect(convolutionErrorDb(morlet, samples, sampleRate, bands, gaussian)).toBeLessThan(-110);
  });
});

test.each([
  [220, 61],
  [1760, 241],
])('a tone of %i Hz gives its amplitude in its own row', (hz, band) => {
  const { rows } = magnitude(transform.analyze(tone(hz, 12000, sampleRate, 0.3)));
  const { start, step } = transform.bands(12000)[band];
  expect(rows[band][Math.round((0.75 - start) / step)]).toBeCloseTo(0.3, 2);
});

test('matrix gives rows of one length, which hold the same cells', async () => {
  const samples = noise(3000);
  const [even, ragged] = [(await cwt({ ...small, matrix: true })).analyze(samples), transform.analyze(samples)];
  expect(new Set(even.re.map((row) => row.length)).size).toBe(1);
  const ratio = even.re[100].length / ragged.re[100].length;
  expect(ratio).toBeGreaterThan(1);
  ragged.re[100].forEach((value, i) => expect(even.re[100][i * ratio]).toBeCloseTo(value, 6));
});

test('the default start is close before any iteration, for notes and for clicks', async () => {
  const whole = await cwt({ ...small, maxFrequency: sampleRate / 2 });
  const clicks = Float32Array.from({ length: 8000 }, (_, i) => Number(i % 3001 === 1000));
  for (const samples of [duet(1, sampleRate).mix, clicks]) {
    const { signal } = await reconstruct(whole, magnitude(whole.analyze(samples)), { iterations: 0 });
    expect(spectralError(whole, samples)(signal)).toBeLessThan(-12);
  }
});

describe('transpose', () => {
  const samples = tone(452, 12000, sampleRate);
  const magnitudes = magnitude(transform.analyze(samples));

  test.each([-12, -0.3, 4.05, 19])('by %f semitones keeps the level and lands within 2 cents', async (semitones) => {
    const { signal } = await reconstruct(transform, transform.transpose(magnitudes, { semitones }), { iterations: 30 });
    expect(Math.abs(centsFrom(452 * 2 ** (semitones / 12), signal, sampleRate))).toBeLessThanOrEqual(2);
    expect(Math.abs(10 * Math.log10(energy(signal) / energy(samples)))).toBeLessThan(0.5);
  });

  test('by nothing gives a copy', () => {
    const { rows } = transform.transpose(magnitudes, { semitones: 0 });
    expect(rows[123]).toEqual(magnitudes.rows[123]);
    expect(rows[123].buffer).not.toBe(magnitudes.rows[123].buffer);
  });

  test('refuses a shift out of range and rows of the wrong shape', () => {
    expect(() => transform.transpose(magnitudes, { semitones: 49 })).toThrow('semitones must be a number from -48');
    expect(() => transform.transpose({ ...magnitudes, length: 5 }, { semitones: 1 })).toThrow('magnitudes.rows[0]');
  });
});

test.each([
  [{ spacing: 200 }, /do not overlap.*any phases would be consistent.*at most 103.8/],
  [{ truncation: 0.5 }, /do not overlap/],
  [{ maxFrequency: 4001 }, /maxFrequency must be at most the Nyquist frequency, 4000 Hz/],
  [{ minFrequency: 900, maxFrequency: 800 }, /minFrequency must be a number from 1 to 800/],
  [{ sampleRate: 768000, minFrequency: 1, sigma: 0.01 }, /raise minFrequency or sigma/],
  [{ wavelet: 'haar' }, /wavelet must be one of/],
  [{ sampleRate: undefined }, /sampleRate must be a number/],
  [{ hop: 1 }, /options.hop is unknown/],
])('refuses %j', async (options, message) => {
  await expect(cwt({ sampleRate, ...options })).rejects.toThrow(message);
});

test('refuses too many cells before it makes any', async () => {
  const full = await cwt({ sampleRate, truncation: Infinity });
  expect(() => full.analyze(new Float32Array(1e6))).toThrow(/limit is 134217728 \(1 GiB\); split the signal or/);
});
