import { describe, expect, test } from 'vitest';
import { inconsistency, magnitude, reconstruct, stft } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { noise, random } from '../../support/signals.js';
import { energyOf, range, times, toCoefficients, truncatedOperator, turn } from './support/reference.js';
import { voice } from './support/voice.js';

// Between them these take every form of the kernel: half overlap, folded and general.
const FRAMINGS = [
  [{ size: 32, hop: 16, window: 'sine' }, 2],
  [{ size: 64, hop: 32, window: 'sine' }, 5],
  [{ size: 64, hop: 32, window: 'hamming' }, 4],
  [{ size: 64, hop: 32 }, 7],
  [{ size: 32, hop: 8, window: 'sine' }, 14],
  [{ size: 64, hop: 16 }, 3],
  [{ size: 50, hop: 20, window: 'sine' }, 5],
  [{ size: 300, hop: 150, window: 'sine' }, 1],
  [{ size: 33, hop: 11 }, 5],
  [{ size: 35, hop: 16, window: 'sine' }, 6],
  [{ size: 16, hop: 4 }, 5],
  [
    {
      size: 64,
      hop: 16,
      window: Float32Array.from({ length: 64 }, (_, t) => Math.sin(Math.PI * ((t + 1) / 65) ** 1.5)),
    },
    5,
  ],
];
const FRAMES = 20;

/** Random cells over a wide range of levels, with enough silent frames at each end that the edges play no part. */
function randomCells({ size, hop }) {
  const next = random(3);
  const margin = 2 * Math.ceil(size / hop) - 2;
  const cell = (m) => times([m < margin || m >= FRAMES - margin ? 0 : 30 ** next(), 0], turn(7 * next()));
  const real = ([re, im]) => [Math.sign(re) * Math.hypot(re, im), 0];
  return range(0, FRAMES).map((m) => range(0, (size >> 1) + 1).map((n) => (n % (size / 2) ? cell(m) : real(cell(m)))));
}

/** Equations 9 and 11, in the order in which the kernel takes the cells. */
function referenceLws(framing, start, { order, update, scheme, threshold, relaxation, iterations }) {
  const { apply, own } = truncatedOperator(framing, order);
  const cells = structuredClone(start);
  const mean = cells.flat().reduce((sum, cell) => sum + Math.hypot(...cell), 0) / cells.flat().length;
  for (let pass = 0; pass < iterations; pass++) {
    const floor = mean * threshold.a * Math.exp(-threshold.b * pass ** threshold.c);
    const source = scheme === 'stepwise' ? structuredClone(cells) : cells;
    const updated = (m, n) => {
      const old = cells[m][n];
      const size = Math.hypot(...old);
      if (size <= floor) return old;
      const sum = apply(source, m, n).map((part, i) => part + (update === 'plain' ? 1 : -own) * old[i]);
      const [along, across] = times(sum, [old[0], -old[1]]);
      return times(old, turn(Math.atan2(across, along - (1 - 1 / relaxation) * Math.abs(along))));
    };
    for (const m of range(0, FRAMES)) {
      for (const parity of [0, 1]) cells[m] = cells[m].map((cell, n) => (n % 2 === parity ? updated(m, n) : cell));
    }
  }
  return cells;
}

describe.each(FRAMINGS)('framing %#', (framing, order) => {
  const length = (FRAMES - 1) * framing.hop + (framing.size % 2);
  const cells = randomCells(framing);
  const phase = toCoefficients(cells, length);

  test('the truncated measure is equation 5', async () => {
    const { apply } = truncatedOperator(framing, order);
    const residual = cells.map((frame, m) => frame.map((_, n) => apply(cells, m, n)));
    const wanted = 10 * Math.log10(energyOf(residual, framing.size) / energyOf(cells, framing.size));
    expect(inconsistency(await stft(framing), phase, { order })).toBeCloseTo(wanted, 4);
  });

  test.each([
    ['modified', 'on-the-fly', { a: 0, b: 0, c: 1 }, 1],
    ['modified', 'on-the-fly', { a: 2, b: 0.3, c: 2 }, 1.6],
    ['plain', 'on-the-fly', { a: 1, b: 1, c: 1 }, 1],
    ['plain', 'stepwise', { a: 2, b: 0.5, c: 1 }, 1],
    ['modified', 'stepwise', { a: 0, b: 0, c: 1 }, 1],
  ])('%s, %s passes with threshold %o follow the equations', async (update, scheme, threshold, relaxation) => {
    const transform = await stft(framing);
    const options = { order, update, scheme, threshold, relaxation, iterations: 3 };
    const wanted = toCoefficients(referenceLws(framing, cells, options), length);
    const got = await reconstruct(transform, magnitude(phase), { method: 'lws', phase, ...options });
    expect(residualDb(got.signal, transform.synthesize(wanted))).toBeLessThan(-65);
    expect(got.inconsistencyDb).toBeCloseTo(inconsistency(transform, wanted), 2);
  });
});

test('the truncated measure nears the exact one as its order rises', async () => {
  const transform = await stft({ size: 256, hop: 128, window: 'sine' });
  const cells = transform.analyze(voice(9000));
  const levels = [1, 2, 6, 14].map((order) => inconsistency(transform, cells, { order }));
  levels.slice(1).forEach((level, i) => expect(level).toBeLessThan(levels[i] - 2));
  expect(inconsistency(transform, cells)).toBeLessThan(-120);
});

test.each([
  { size: 512, hop: 256, window: 'sine' },
  { size: 512 },
  { size: 400, hop: 160 },
  { size: 512, hop: 160, windowLength: 400 },
  { size: 400, hop: 160, padding: 'reflect' },
])('from zero phase, LWS does better than Griffin-Lim in as many passes, few or many (%#)', async (framing) => {
  const transform = await stft(framing);
  const magnitudes = magnitude(transform.analyze(voice(16000)));
  for (const iterations of [20, 100]) {
    const theirs = await reconstruct(transform, magnitudes, { method: 'griffin-lim', phase: 'zero', iterations });
    expect((await reconstruct(transform, magnitudes, { phase: 'zero', iterations })).inconsistencyDb).toBeLessThan(
      theirs.inconsistencyDb - 2,
    );
  }
});

test('a consistent start stays below −30 dB, even for a short sound that is loud at both ends', async () => {
  const transform = await stft({ size: 512, hop: 256, window: 'sine' });
  const phase = transform.analyze(voice(13000).subarray(2300, 11800));
  const { inconsistencyDb } = await reconstruct(transform, magnitude(phase), { method: 'lws', phase });
  expect(inconsistencyDb).toBeLessThan(-30);
});

test('frames that overlap too much are refused, and then are not the default', async () => {
  const transform = await stft({ size: 64, hop: 2, window: 'sine' });
  const cells = transform.analyze(noise(100));
  await expect(reconstruct(transform, magnitude(cells), { method: 'lws' })).rejects.toThrow(/hop must be at least 4/);
  expect(() => inconsistency(transform, cells, { order: 2 })).toThrow(/hop must be at least 4/);
  expect((await reconstruct(transform, magnitude(cells))).inconsistencyDb).toBeLessThan(-15);
});
