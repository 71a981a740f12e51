// What both wavelet transforms promise as a Transform.
import { describe, expect, test } from 'vitest';
import { cwt, gridWavelet, inconsistency, magnitude, reconstruct } from '../../../src/spectral/index.ts';
import { duet } from '../../support/instruments.js';
import { residualDb } from '../../support/measures.js';
import { noise } from '../../support/signals.js';
import { spectralError } from '../../support/wavelets.js';

const sampleRate = 8000;
const small = { sampleRate, minFrequency: 110 };
const transforms = {
  'log-normal': await cwt(small),
  Morlet: await cwt({ ...small, wavelet: 'morlet', sigma: 0.1, spacing: 100, maxFrequency: 4000 }),
  'full band': await cwt({ ...small, sigma: 0.08, spacing: 150, truncation: Infinity }),
  Cauchy: await gridWavelet({ sampleRate, oversampling: 4 }),
  'B-spline': await gridWavelet({ sampleRate, wavelet: { bSpline: 3 }, delays: 'digital', oversampling: 3 }),
};
const { mix } = duet(1, sampleRate);

describe.each(Object.entries(transforms))('%s', (_, transform) => {
  test.each([1, 2, 255, 4097])('inverts %i samples of noise', (length) => {
    const samples = noise(length);
    const signal = transform.synthesize(transform.analyze(samples));
    expect(signal.length).toBe(length);
    expect(residualDb(signal, samples)).toBeLessThan(-110);
  });

  test('inverts both ends of the spectrum, at any level', () => {
    for (const level of [1e-30, 1, 1e30]) {
      const samples = Float32Array.from({ length: 1000 }, (_, i) => level * (i % 2));
      expect(residualDb(transform.synthesize(transform.analyze(samples)), samples)).toBeLessThan(-110);
    }
  });

  test('gives silence for silence and nothing for nothing', () => {
    for (const samples of [new Float32Array(0), new Float32Array(100)]) {
      expect(transform.synthesize(transform.analyze(samples))).toEqual(samples);
    }
  });

  test('puts a click where bands() says', () => {
    const samples = new Float32Array(4000);
    samples[2500] = 1;
    const { rows } = magnitude(transform.analyze(samples));
    const bands = transform.bands(4000);
    const index = bands.findIndex(({ frequency }) => frequency > 300);
    const { start, step, count } = bands[index];
    expect(rows[index].length).toBe(count);
    const peak = rows[index].indexOf(Math.max(...rows[index]));
    expect(Math.abs(start + peak * step - 2500 / sampleRate)).toBeLessThan(0.51 * step);
  });

  test('never lets the criterion rise, and recovers the magnitudes', async () => {
    const levels = [];
    const { signal } = await reconstruct(transform, magnitude(transform.analyze(mix)), {
      method: 'griffin-lim',
      phase: 'random',
      iterations: 25,
      onIteration: ({ inconsistencyDb }) => levels.push(inconsistencyDb),
    });
    expect(levels).toEqual(levels.toSorted((a, b) => b - a));
    expect(levels.at(-1)).toBeLessThan(levels[0] - 6);
    expect(spectralError(transform, mix)(signal)).toBeLessThan(-10);
  });

  test('finds its own cells consistent, and leaves them so', async () => {
    const cells = transform.analyze(mix);
    expect(inconsistency(transform, cells)).toBeLessThan(-110);
    const { signal } = await reconstruct(transform, magnitude(cells), { phase: cells, iterations: 3 });
    expect(residualDb(signal, mix)).toBeLessThan(-90);
  });

  test('refuses bad samples, bad cells and long signals by name', () => {
    expect(() => transform.analyze(Float32Array.of(0, NaN))).toThrow('samples[1] must be a finite number');
    expect(() => transform.analyze([0])).toThrow('samples must be a Float32Array');
    const cells = transform.analyze(mix);
    expect(() => transform.synthesize({ ...cells, length: 100000 })).toThrow('coefficients.re[0] must have');
    expect(() => transform.bands(2 ** 26)).toThrow(/length must be at most \d+ samples.*split the signal/);
  });
});

describe.each(['full band', 'Cauchy'])('the iteration of %s in its own memory', (name) => {
  test.each(['griffin-lim', 'fast-griffin-lim'])('follows %s through analyze and synthesize', async (method) => {
    const transform = transforms[name];
    const magnitudes = magnitude(transform.analyze(noise(6000)));
    const options = { method, iterations: 5, phase: transform.analyze(noise(6000, 2)) };
    // A copy is unknown to reconstruct, which then drives it through its public methods.
    const plain = await reconstruct({ ...transform }, magnitudes, options);
    const own = await reconstruct(transform, magnitudes, options);
    expect(Math.abs(own.inconsistencyDb - plain.inconsistencyDb)).toBeLessThan(0.2);
    expect(residualDb(own.signal, plain.signal)).toBeLessThan(-20);
  });
});

describe.each(['log-normal', 'Cauchy'])('%s in slices', (name) => {
  const transform = transforms[name];

  test('gives the same results, with progress that rises to 1', async () => {
    const shares = [];
    const cells = await transform.analyzeAsync(mix);
    const signal = await transform.synthesizeAsync(cells, { onProgress: (done) => shares.push(done) });
    expect(signal).toEqual(transform.synthesize(transform.analyze(mix)));
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
  });

  test('stops part of the way when aborted', async () => {
    const [controller, shares] = [new AbortController(), []];
    const onProgress = (done) => {
      shares.push(done);
      controller.abort(new Error('enough'));
    };
    const work = transform.analyzeAsync(new Float32Array(2e6), { signal: controller.signal, onProgress });
    await expect(work).rejects.toThrow('enough');
    expect(shares).toHaveLength(1);
    expect(shares[0]).toBeLessThan(1);
  });
});
