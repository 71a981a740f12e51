import { expect, test } from 'vitest';
import { decode, quantize, stft } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { times, toCells, toCoefficients, turn } from './support/reference.js';
import { voice } from './support/voice.js';

const transform = await stft({ size: 256, hop: 128, window: 'hamming' });
const samples = voice(12000);
const coefficients = transform.analyze(samples);
const quantized = quantize(coefficients, { amplitudeBits: 6, phaseBits: 2 });
const angleOf = ([re, im]) => Math.atan2(im, re);

/** Equations 6 to 8. The paper counts its codes from 1. */
const dequantized = Array.from(coefficients.re[0], (_, k) =>
  quantized.bands.map(({ amplitudes, phases, mean, deviation }) => {
    const log = (amplitudes[k] + 1 - 32 - 0.5) * ((6 * deviation) / 64) + mean;
    return times([Math.exp(log), 0], turn((phases[k] + 1 - 2 - 0.5) * (Math.PI / 2)));
  }),
);

test('the codes follow equations 2 to 5', () => {
  const cells = toCells(coefficients);
  quantized.bands.forEach(({ amplitudes, phases, mean, deviation }, m) => {
    const logs = cells.map((frame) => Math.log(Math.fround(Math.hypot(...frame[m]))));
    const average = (values) => values.reduce((a, b) => a + b) / values.length;
    const clamp = (code, count) => Math.max(1, Math.min(count, Math.ceil(code))) - 1;
    expect(mean).toBeCloseTo(average(logs), 6);
    expect(deviation ** 2).toBeCloseTo(average(logs.map((log) => (log - mean) ** 2)), 6);
    expect([...amplitudes]).toEqual(logs.map((log) => clamp((log - mean) / ((6 * deviation) / 64) + 32, 64)));
    expect([...phases]).toEqual(cells.map((frame) => clamp(angleOf(frame[m]) / (Math.PI / 2) + 2, 4)));
  });
});

test.each([
  ['direct', 0, 0],
  ['free', 3, Math.PI],
  ['range-constrained', 3, Math.PI / 4],
])('%s decoding follows equations 9 to 15, on any transform', async (method, passes, limit) => {
  const signalOf = (cells) => transform.synthesize(toCoefficients(cells, samples.length));
  let cells = dequantized;
  for (let pass = 0; pass < passes; pass++) {
    cells = toCells(transform.analyze(signalOf(cells))).map((frame, k) =>
      frame.map((cell, m) => {
        const [re, im] = dequantized[k][m];
        return times([re, im], turn(Math.max(-limit, Math.min(limit, angleOf(times(cell, [re, -im]))))));
      }),
    );
  }
  for (const on of [transform, { ...transform }]) {
    const { signal } = await decode(on, structuredClone(quantized), { method, iterations: 3 });
    expect(residualDb(signal, signalOf(cells))).toBeLessThan(-80);
  }
});

test('at 6 and 2 bits the range constraint beats both other decoders', async () => {
  const errorDb = async (method) => residualDb((await decode(transform, quantized, { method })).signal, samples);
  const constrained = await errorDb('range-constrained');
  expect(constrained).toBeLessThan((await errorDb('direct')) - 5);
  expect(constrained).toBeLessThan((await errorDb('free')) - 2);
});

test('silence stays silent, and a silent stretch or no bits at all spoil nothing', async () => {
  const through = async (sound, bits) =>
    (await decode(transform, quantize(transform.analyze(sound), bits), { iterations: 5 })).signal;
  const bits = { amplitudeBits: 10, phaseBits: 10 };
  expect(await through(new Float32Array(900), bits)).toEqual(new Float32Array(900));
  const gapped = samples.slice().fill(0, 3000, 6000);
  expect(residualDb(await through(gapped, bits), gapped)).toBeLessThan(-20);
  expect((await through(gapped, { amplitudeBits: 0, phaseBits: 0 })).every(Number.isFinite)).toBe(true);
});

test('bad bits and codes are refused by name', async () => {
  expect(() => quantize(coefficients, { amplitudeBits: 17, phaseBits: 2 })).toThrow(/amplitudeBits must be/);
  expect(() => quantize(coefficients, { amplitudeBits: 6 })).toThrow(/phaseBits must be/);
  await expect(decode(transform, quantized, { method: 'lws' })).rejects.toThrow(/method must be one of/);
  await expect(decode(transform, { ...quantized, phaseBits: 1 })).rejects.toThrow(/quantized.bands\[0\].phases\[\d+\]/);
  await expect(decode(transform, { ...quantized, length: 5 })).rejects.toThrow(/must be a Uint16Array of 1 codes/);
  await expect(decode(await stft(), quantized)).rejects.toThrow(
    /quantized.bands must be an array of the transform's 513/,
  );
});
