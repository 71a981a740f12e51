import { describe, expect, test } from 'vitest';
import { gridWavelet } from '../../../src/spectral/index.ts';
import { TABLE_ONE } from '../../bench/papers/support/table-one.js';
import { residualDb } from '../../support/measures.js';
import { noise, tone } from '../../support/signals.js';
import { streamErrorDb, streamed } from '../../support/wavelets.js';
import { atom, bSplineResponse, bruteForceRatio, cauchyResponse, dot } from './grid-reference.js';

const sampleRate = 48000;
const kronecker = (band) => (band * (1 - 2 / (1 + Math.sqrt(5)))) % 1;
const transform = await gridWavelet({ sampleRate });

describe.each([
  [{ cauchy: 100 }, cauchyResponse(100)],
  [{ bSpline: 2 }, bSplineResponse(2)],
])('a small bank of %j', async (wavelet, response) => {
  const bank = { bands: 16, compensation: 3 };
  const small = await gridWavelet({ sampleRate, wavelet, ...bank });

  test('gives inner products with atoms defined in frequency', () => {
    const samples = noise(256);
    const { re, im } = small.analyze(samples);
    const cell = 8 - Math.round((small.bands(256)[0].start * sampleRate) / 16);
    const atoms = re.map((_, band) => atom({ ...bank, response }, band, 16 * (8 + kronecker(band)), 256));
    const wanted = atoms.flatMap((parts) => [dot(parts.re, samples), -dot(parts.im, samples)]);
    const got = re.flatMap((row, band) => [row[cell], im[band][cell]]);
    expect(residualDb(got, wanted)).toBeLessThan(-75);
  });

  test('has the frame bound ratio of the whole matrix', () => {
    expect(small.frameBoundRatio() / bruteForceRatio({ ...bank, response }, 16, 16, kronecker)).toBeCloseTo(1, 2);
  });
});

test.each(TABLE_ONE)(
  'meets Table I for α = 300 with %s delays at oversampling %f',
  async (delays, oversampling, cells) => {
    const [paper, compensation, bands] = cells[1];
    const grid = await gridWavelet({ sampleRate, delays, oversampling, compensation, bands });
    expect(Math.abs(grid.frameBoundRatio() / paper - 1)).toBeLessThan(0.05);
  },
);

test("the digital delays are the paper's sequence", async () => {
  const bands = (await gridWavelet({ sampleRate, delays: 'digital', bands: 256 })).bands(0);
  const sixteenths = bands.slice(0, 8).map(({ start, step }) => Math.round((16 * (start - bands[0].start)) / step));
  expect(sixteenths).toEqual([0, 12, 6, 10, 3, 15, 5, 9]);
});

test("the defaults are the paper's example", () => {
  expect([transform.hop, transform.compensation, transform.bands(0).length]).toEqual([253, 5, 254]);
});

test.each([2, 4.5, 12])('a Q of %f gives a stable bank whose bands have that Q', async (q) => {
  const grid = await gridWavelet({ sampleRate, wavelet: { q } });
  expect(grid.frameBoundRatio()).toBeLessThan(4);
  const band = 8 * grid.compensation;
  const { frequency, count } = grid.bands(4000)[band];
  const levelAt = (ratio) => {
    const { re, im } = grid.analyze(tone(frequency * ratio, 4000, sampleRate));
    return Math.hypot(re[band][count >> 1], im[band][count >> 1]);
  };
  expect((levelAt(1 - 0.5 / q) + levelAt(1 + 0.5 / q)) / 2 / levelAt(1)).toBeCloseTo(0.5, 1);
});

test('synthesis is the least-squares one: what it leaves of any cells is orthogonal to every signal', () => {
  const flat = ({ re, im }) => [...re, ...im].flatMap((row) => [...row]);
  const shape = transform.analyze(noise(3000));
  const [re, im] = [1, 1000].map((seed) => shape.re.map((row, band) => noise(row.length, seed + band)));
  const projection = flat(transform.analyze(transform.synthesize({ re, im, length: 3000 })));
  const left = flat({ re, im }).map((value, i) => value - projection[i]);
  const other = flat(shape);
  expect(Math.abs(dot(left, other)) / Math.sqrt(dot(left, left) * dot(other, other))).toBeLessThan(1e-6);
});

test.each([
  [{ delays: 'none' }, /unstable.*use delays: 'kronecker'/],
  [{ oversampling: 1 }, /unstable.*raise oversampling/],
  [{ wavelet: { cauchy: 2700 }, compensation: 2 }, /unstable/],
  [{ oversampling: 0.9 }, /oversampling must be a number from 1 to 32/],
  [{ bands: 10, compensation: 10 }, /compensation must be a whole number from 1 to 9/],
  [{ wavelet: { cauchy: 300, q: 5 } }, /exactly one of/],
  [{ wavelet: { morlet: 5 } }, /wavelet.morlet is unknown/],
])('refuses %j', async (options, message) => {
  await expect(gridWavelet({ sampleRate, ...options })).rejects.toThrow(message);
});

describe('stream', () => {
  const samples = noise(20011);
  const cells = transform.analyze(samples);

  test.each([[[128]], [[1, 0, 300, 7]], [[1e6]]])(
    'in chunks of %j gives the batch columns, again after a flush',
    (sizes) => {
      const stream = transform.stream();
      streamed(stream, noise(777, 2), sizes);
      const columns = streamed(stream, samples, sizes);
      expect(columns).toHaveLength(cells.re[0].length);
      expect(streamErrorDb(columns, cells)).toBeLessThan(-120);
      const { start, step } = transform.bands(samples.length)[0];
      expect(columns[20].time).toBeCloseTo(start + 20 * step, 9);
      expect(columns[20].magnitudes[30]).toBeCloseTo(Math.hypot(cells.re[30][20], cells.im[30][20]), 5);
    },
  );

  test('gives each column exactly its latency after its time', () => {
    const stream = transform.stream();
    const waits = [...samples.subarray(0, 3000)].flatMap((sample, i) =>
      stream.push(Float32Array.of(sample)).map(({ time }) => (i + 1) / sampleRate - time),
    );
    expect(waits.length).toBeGreaterThan(10);
    for (const wait of waits) expect(wait).toBeCloseTo(stream.latency, 9);
  });

  test('refuses a chunk with a bad sample, and goes on as if it had not come', () => {
    const stream = transform.stream();
    const first = stream.push(samples.subarray(0, 5000));
    expect(() => stream.push(Float32Array.of(1, Infinity))).toThrow('samples[1] must be a finite number');
    expect(streamErrorDb([...first, ...streamed(stream, samples.subarray(5000), [999])], cells)).toBeLessThan(-120);
  });
});
