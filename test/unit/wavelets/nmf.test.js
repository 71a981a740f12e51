import { describe, expect, test } from 'vitest';
import { cwt, gridWavelet, nmf, stft } from '../../../src/spectral/index.ts';
import { duet, separationDb, soloParts } from '../../support/instruments.js';
import { residualDb } from '../../support/measures.js';
import { noise } from '../../support/signals.js';

const sampleRate = 11025;
const { mix, sources } = duet(8, sampleRate);
const transforms = {
  grid: await gridWavelet({ sampleRate, wavelet: { cauchy: 450 }, bands: 448, compensation: 6 }),
  stft: await stft({ sampleRate, size: 1024, hop: 512 }),
};
const cells = transforms.stft.analyze(mix);
const divergence = (x, y) => x / y - Math.log(x / y) - 1;
const roughness = (activations) =>
  activations.reduce((sum, h) => sum + h.subarray(1).reduce((part, x, i) => part + divergence(h[i], x), 0), 0);

describe.each(Object.entries(transforms))('on %s', async (_, transform) => {
  const result = await nmf(transform.analyze(mix));
  const parts = soloParts(transform, result);

  test('the cost falls in every iteration', () => {
    expect(result.costs).toHaveLength(200);
    expect(result.costs.filter((cost, i) => cost >= result.costs[i - 1])).toEqual([]);
  });

  test('the components add up to the input, and part the two instruments', () => {
    const sum = mix.map((_, i) => parts.reduce((total, part) => total + part[i], 0));
    expect(residualDb(sum, mix)).toBeLessThan(-110);
    expect(Math.min(...separationDb(parts, sources))).toBeGreaterThan(10);
  });
});

test('the cost is the divergence plus the penalty, as plain arithmetic gives them', async () => {
  const input = transforms.stft.analyze(noise(10001));
  const { spectra, activations, costs } = await nmf(input, { components: 3, smoothing: 5, iterations: 300 });
  let cost = 5 * roughness(activations);
  input.re.forEach((row, band) =>
    row.forEach((re, i) => {
      const model = spectra.reduce((sum, spectrum, k) => sum + spectrum[band] * activations[k][i], 0);
      cost += divergence(re ** 2 + input.im[band][i] ** 2, model);
    }),
  );
  expect(costs.at(-1)).toBeCloseTo(cost / input.re.length / input.re[0].length, 2);
});

test('smoothing makes the activations smoother', async () => {
  const run = async (smoothing) => roughness((await nmf(cells, { smoothing, iterations: 40 })).activations);
  expect(await run(250)).toBeLessThan((await run(0)) / 3);
});

test('a seed repeats its result, and another gives another', async () => {
  const run = async (seed) => (await nmf(cells, { seed, iterations: 2 })).costs;
  expect(await run(1)).toEqual(await run(1));
  expect(await run(1)).not.toEqual(await run(2));
});

test('silence gives silent components and finite costs', async () => {
  const silence = new Float32Array(3000);
  const result = await nmf(transforms.stft.analyze(silence), { components: 2 });
  expect(result.costs.every(Number.isFinite)).toBe(true);
  expect(soloParts(transforms.stft, result)[0].every((x) => x === 0)).toBe(true);
});

test('takes a constant-Q matrix, and refuses ragged rows', async () => {
  const options = { sampleRate, minFrequency: 110, spacing: 100 };
  const [even, ragged] = [await cwt({ ...options, matrix: true }), await cwt(options)];
  const result = await nmf(even.analyze(mix), { components: 2, iterations: 3 });
  expect(residualDb(even.synthesize(result.mix([1, 1])), mix)).toBeLessThan(-110);
  expect(() => result.mix([1])).toThrow('gains must be an array of 2 numbers');
  await expect(nmf(ragged.analyze(mix))).rejects.toThrow('coefficients must have rows of one length');
});

test('reports progress and can be aborted', async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await expect(nmf(cells, { iterations: 1e6, signal: controller.signal, onProgress })).rejects.toThrow('enough');
});
