import { describe, expect, test } from 'vitest';
import { inconsistency, magnitude, reconstruct, stft } from '../../../src/spectral/index.ts';
import { energy, residualDb } from '../../support/measures.js';
import { noise, tone } from '../../support/signals.js';
import { difference, energyOf, range, referenceStft, toCells, toCoefficients } from './support/reference.js';

const lopsided = Float32Array.from({ length: 60 }, (_, t) => Math.sin(Math.PI * ((t + 1) / 61) ** 1.5));
const SMALL = [
  { size: 64, hop: 16 },
  { size: 64, hop: 32, window: 'sine' },
  { size: 32, hop: 11, window: 'hamming', padding: 'reflect' },
  { size: 50, hop: 20, padding: 'reflect' },
  { size: 100, hop: 13, windowLength: 57 },
  { size: 64, hop: 20, window: lopsided },
  { size: 16, hop: 4 },
  { size: 33, hop: 8, padding: 'reflect' },
];
const USUAL = [
  {},
  { size: 1024, hop: 512, window: 'sine' },
  { size: 1024, hop: 512 },
  { size: 1024, hop: 700 },
  { size: 511, hop: 128 },
  { size: 400, hop: 160, padding: 'reflect' },
  { size: 2048, hop: 300, windowLength: 1200 },
  { size: 256, hop: 256, window: new Float32Array(256).fill(1) },
];
const errorDb = (got, wanted) => 10 * Math.log10(energyOf(difference(got, wanted)) / energyOf(wanted));

test.each(SMALL)('analysis is the DFT of centred, windowed frames (%#)', async (options) => {
  const samples = noise(20 * options.hop + 3);
  const wanted = referenceStft(
    options,
    samples,
    range(0, 21).map((m) => m * options.hop),
  );
  const got = toCells((await stft(options)).analyze(samples));
  expect(got).toHaveLength(21);
  expect(errorDb(got, wanted)).toBeLessThan(-120);
});

test.each(USUAL)('synthesis undoes analysis at every sample, for any length (%#)', async (options) => {
  const transform = await stft(options);
  const { hop } = transform;
  for (const length of [0, 1, 2, 77, hop - 1, hop, 5 * hop - 1, 5 * hop + 1, 90 * hop + (hop >> 1)]) {
    const samples = noise(length, length + 1);
    const back = transform.synthesize(structuredClone(transform.analyze(samples)));
    expect(back).toHaveLength(length);
    expect(back.reduce((worst, value, i) => Math.max(worst, Math.abs(value - samples[i])), 0)).toBeLessThan(1e-5);
    if (length > 2) expect(residualDb(back, samples)).toBeLessThan(-110);
  }
});

test.each(SMALL)('synthesis is a least-squares fit, and what it leaves is the inconsistency (%#)', async (options) => {
  const transform = await stft(options);
  const length = 9 * options.hop + 5;
  const cells = transform.analyze(noise(length));
  cells.re.forEach((row, bin) => row.set(noise(row.length, bin + 1, 3)));
  const given = toCells(cells);
  const fit = toCells(transform.analyze(transform.synthesize(cells)));
  const left = energyOf(difference(given, fit), options.size);
  expect((left + energyOf(fit, options.size)) / energyOf(given, options.size)).toBeCloseTo(1, 5);
  expect(inconsistency(transform, cells)).toBeCloseTo(10 * Math.log10(left / energyOf(given, options.size)), 3);
});

test('bands give each cell its time and frequency', async () => {
  const transform = await stft({ size: 512, hop: 128, sampleRate: 16000 });
  const samples = new Float32Array(8000);
  samples.set(tone(1000, 256, 16000), 3840 - 128);
  const { rows } = magnitude(transform.analyze(samples));
  const peak = Math.max(...rows.map((row) => Math.max(...row)));
  const index = rows.findIndex((row) => row.includes(peak));
  const band = transform.bands(8000)[index];
  expect(band).toMatchObject({ frequency: 1000, count: rows[index].length });
  expect(band.start + rows[index].indexOf(peak) * band.step).toBeCloseTo(0.24, 9);
});

test("librosa's frame count is taken even where ours has one more, without a burst at the end", async () => {
  const options = { size: 64, hop: 32 };
  const transform = await stft(options);
  const samples = noise(10 * 32 - 1);
  const theirs = toCoefficients(
    referenceStft(
      options,
      samples,
      range(0, 10).map((m) => 32 * m),
    ),
    samples.length,
  );
  expect(transform.bands(samples.length)[0].count).toBe(11);
  expect(residualDb(transform.synthesize(theirs).subarray(0, -4), samples.subarray(0, -4))).toBeLessThan(-100);
  const { signal } = await reconstruct(transform, magnitude(theirs));
  expect(signal).toHaveLength(samples.length);
  const peak = (part) => Math.max(...part.map(Math.abs));
  expect(peak(signal.subarray(-8))).toBeLessThanOrEqual(2 * peak(signal.subarray(0, -8)));
});

describe('timeScale', () => {
  test('analyses frame m at m·hop·rate', async () => {
    const options = { size: 64, hop: 16 };
    const samples = noise(300);
    const { rows, length } = (await stft(options)).timeScale(samples, { rate: 0.7 });
    const centres = range(0, 27).map((m) => Math.round(m * 16 * 0.7));
    const wanted = magnitude(toCoefficients(referenceStft(options, samples, centres), 429));
    expect(length).toBe(429);
    rows.forEach((row, bin) => expect(residualDb(row, wanted.rows[bin])).toBeLessThan(-110));
  });

  test.each([0.5, 1.3])('at rate %d keeps the pitch and level of a tone', async (rate) => {
    const transform = await stft({ size: 512 });
    const { signal } = await reconstruct(transform, transform.timeScale(tone(440, 16000, 16000), { rate }));
    expect(signal).toHaveLength(Math.round(16000 / rate));
    const middle = signal.subarray(2000, 10000);
    const crossings = middle.filter((value, i) => value >= 0 && middle[i - 1] < 0).length;
    expect(Math.abs(crossings - 220)).toBeLessThanOrEqual(1);
    expect(energy(middle) / middle.length).toBeCloseTo(0.125, 2);
  });
});

test.each([
  [{ size: 65536 }, /size must be a whole number from 16 to 32768/],
  [{ center: 'same' }, /center must be true, false or "hop"/],
  [{ normalize: true }, /normalize must be one of/],
  [{ lastFrame: false }, /lastFrame must be one of/],
  [{ hop: 0 }, /hop must be/],
  [{ hop: 1025 }, /hop must be a whole number from 1 to 1024/],
  [{ hop: 1024 }, /window and hop cannot be inverted/],
  [{ window: 'kaiser' }, /window must be one of/],
  [{ window: new Float32Array(2048) }, /window.length/],
  [{ window: new Float32Array(1024) }, /window must hold/],
  [{ window: new Float32Array(1024).fill(NaN) }, /window must hold/],
  [{ window: lopsided, windowLength: 61 }, /windowLength/],
  [{ padding: 'wrap' }, /padding/],
  [{ sampleRate: 0 }, /sampleRate/],
  [{ n_fft: 512 }, /options.n_fft is unknown/],
])('bad options are refused by name (%#)', async (options, message) => {
  await expect(stft(options)).rejects.toThrow(message);
});

test('bad signals and coefficients are refused by name', async () => {
  const transform = await stft({ size: 64 });
  const cells = transform.analyze(noise(200));
  expect(() => transform.analyze([1, 2])).toThrow(/samples must be a Float32Array/);
  expect(() => transform.analyze(Float32Array.of(0, NaN))).toThrow(/samples\[1\] must be a finite number/);
  expect(() => transform.bands(2 ** 26)).toThrow(/length must be below/);
  expect(() => transform.timeScale(noise(9), { rate: 0 })).toThrow(/rate must be/);
  expect(() => transform.synthesize({ ...cells, length: 400 })).toThrow(/coefficients.re\[0\] must have 26 cells/);
  expect(() => transform.synthesize(magnitude(cells))).toThrow(/coefficients.re must be an array/);
  cells.im[3][4] = -Infinity;
  expect(() => transform.synthesize(cells)).toThrow(/coefficients.im\[3\]\[4\]/);
});
