import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { magnitude, reconstruct, stft } from '../../../src/spectral/index.ts';
import { energy, residualDb } from '../../support/measures.js';
import { join, noise } from '../../support/signals.js';
import { range, toCells, windowOf } from './support/reference.js';
import { CONVENTIONS, coefficientsOf, flat } from './support/tools.js';
import { spectralConvergenceDb } from './support/vocode.js';
import { voice } from './support/voice.js';

const columns = ({ re, im }, from, to) => ({
  re: re.map((row) => row.slice(from, to)),
  im: im.map((row) => row.slice(from, to)),
});

describe.each(Object.keys(CONVENTIONS))('%s', (name) => {
  const { options } = CONVENTIONS[name];

  test.each([
    { size: 64, hop: 16 },
    { size: 100, hop: 40 },
    { size: 51, hop: 13 },
    { size: 16, hop: 4 },
  ])('has that tool’s cells, and gives the signal back, at %o', async (framing) => {
    const samples = noise(1003);
    const transform = await stft({ ...framing, ...options });
    const [ours, theirs] = [transform.analyze(samples), coefficientsOf(name, samples, framing)];
    expect(ours.re[0]).toHaveLength(theirs.re[0].length);
    expect(residualDb(flat([...ours.re, ...ours.im]), flat([...theirs.re, ...theirs.im]))).toBeLessThan(-100);
    // These two leave samples at the ends outside every frame.
    const margin = { 'center=False': framing.size, Whisper: framing.size, 'HiFi-GAN': framing.hop }[name] ?? 0;
    const inside = (x) => x.subarray(name === 'center=False' ? margin : 0, x.length - margin);
    expect(residualDb(inside(transform.synthesize(theirs)), inside(samples))).toBeLessThan(-100);
  });

  test('gives the same inverse in any chunks', async () => {
    const transform = await stft({ size: 64, hop: 16, ...options });
    const cells = transform.analyze(noise(3001));
    cells.re[5].fill(0);
    const [whole, stream] = [transform.synthesize(cells), transform.synthesisStream()];
    const property = fc.property(fc.array(fc.nat(cells.re[0].length)), (cuts) => {
      const edges = [0, ...cuts.sort((a, b) => a - b), cells.re[0].length];
      const parts = edges.slice(1).map((to, i) => stream.push(columns(cells, edges[i], to)));
      const joined = join(...parts, stream.flush(3001));
      expect(joined).toHaveLength(3001);
      expect(residualDb(joined, whole)).toBeLessThan(-120);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('is reconstructed on time and at its level', async () => {
    const transform = await stft({ size: 256, hop: 64, ...options });
    const magnitudes = magnitude(coefficientsOf(name, voice(8000), { size: 256, hop: 64 }));
    const { signal } = await reconstruct(transform, magnitudes);
    expect(spectralConvergenceDb(transform, signal, magnitudes)).toBeLessThan(-22);
  });
});

test('the overlap-add inverse of a masked spectrogram is PyTorch’s, at the ends too', async () => {
  const [size, hop, length] = [32, 8, 203];
  const transform = await stft({ size, hop, padding: 'reflect', inverse: 'overlap-add' });
  const masked = transform.analyze(noise(length));
  for (const row of [...masked.re.slice(6), ...masked.im.slice(6)]) row.fill(0);
  const [window, sums, powers] = [windowOf({ size }), new Float64Array(300), new Float64Array(300)];
  toCells(masked).forEach((frame, m) => {
    for (const t of range(0, size)) {
      const term = ([re, im], n) =>
        (n ? 2 : 1) * (re * Math.cos((2 * Math.PI * n * t) / size) - im * Math.sin((2 * Math.PI * n * t) / size));
      sums[m * hop + t] += (window[t] * frame.map(term).reduce((a, b) => a + b)) / size;
      powers[m * hop + t] += window[t] ** 2;
    }
  });
  const wanted = range(size / 2, size / 2 + length).map((t) => sums[t] / powers[t]);
  expect(residualDb(transform.synthesize(masked), wanted)).toBeLessThan(-110);
});

test('tensors in either order, doubles and nested arrays give what rows give', async () => {
  const transform = await stft({ size: 64, hop: 16 });
  const { rows } = magnitude(transform.analyze(voice(800)));
  const frames = Array.from(rows[0], (_, m) => rows.map((row) => row[m]));
  const { signal } = await reconstruct(transform, { rows });
  for (const form of [
    { data: Float32Array.from(flat(rows)), shape: [33, frames.length] },
    { data: Float64Array.from(flat(frames)), dims: [1, frames.length, 33] },
    { rows: rows.map((row) => [...row]) },
    { rows: frames, layout: 'frames-first' },
  ]) {
    expect((await reconstruct(transform, form)).signal).toEqual(signal);
  }
  await expect(reconstruct(transform, { rows: frames })).rejects.toThrow("add layout: 'frames-first'");
  await expect(reconstruct(transform, { data: [1, 2], shape: [33, 2] })).rejects.toThrow('must have 33 × 2 values');
  await expect(reconstruct(transform, { data: Array(33 * 33).fill(1), shape: [33, 33] })).rejects.toThrow('square');
});

test.each([128, 256])('flat magnitudes at a hop of %d become noise that does not repeat', async (hop) => {
  const rows = Array.from({ length: 513 }, () => new Float32Array(40).fill(1));
  const { signal } = await reconstruct(await stft({ hop }), { rows });
  // Unit cells under a Hann window of 1024 mean an RMS of 1 / √384.
  expect(Math.sqrt(energy(signal) / signal.length)).toBeCloseTo(0.05, 2);
  for (const lag of [hop, 512, 1024, 2048]) {
    const product = signal.subarray(lag).reduce((sum, value, i) => sum + value * signal[i], 0);
    expect(Math.abs(product) / energy(signal)).toBeLessThan(0.15);
  }
});
