import { describe, expect, test } from 'vitest';
import { inconsistency, magnitude, reconstruct, stft } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { spectralConvergenceDb } from './support/vocode.js';
import { voice } from './support/voice.js';

const METHODS = ['griffin-lim', 'fast-griffin-lim', 'lws'];
const transform = await stft({ size: 256, hop: 128, window: 'sine' });
/** A copy has none of the STFT's own iterations, so it stands for a user's transform. */
const foreign = { ...transform };
const samples = voice(100 * 128);
const cells = transform.analyze(samples);
const magnitudes = magnitude(cells);
const scaled = (gain) => ({ rows: magnitudes.rows.map((row) => row.map((value) => gain * value)) });

async function reportsOf(options, on = transform, given = magnitudes) {
  const reports = [];
  const result = await reconstruct(on, given, { ...options, onIteration: (report) => reports.push(report) });
  return { ...result, reports, levels: reports.map((report) => report.inconsistencyDb) };
}

test.each([
  { size: 256, hop: 128, window: 'sine' },
  { size: 200, hop: 80, padding: 'reflect' },
])("Griffin-Lim's inconsistency never rises (%#)", async (framing) => {
  const on = await stft(framing);
  const { levels } = await reportsOf(
    { method: 'griffin-lim', iterations: 60 },
    on,
    on.timeScale(samples, { rate: 0.7 }),
  );
  levels.slice(1).forEach((level, i) => expect(level).toBeLessThan(levels[i]));
  expect(levels.at(-1)).toBeLessThan(-17);
});

test.each(METHODS)('%s gives the same signal on a used transform, and beside another job', async (method) => {
  const on = await stft({ size: 256, hop: 128, window: 'sine' });
  const run = async (given) => (await reconstruct(on, given, { method, iterations: 20 })).signal;
  const first = await run(magnitudes);
  const kept = first.slice();
  const longer = magnitude(on.analyze(voice(150 * 128)));
  await run(longer);
  const [again] = await Promise.all([run(magnitudes), run(longer)]);
  expect(again).toEqual(kept);
  expect(first).toEqual(kept);
});

test('fast Griffin-Lim follows its recurrence', async () => {
  const project = (from) => transform.analyze(transform.synthesize(from));
  const combine = (of) => ({
    re: cells.re.map((row, n) => row.map((_, m) => of(n, m)[0])),
    im: cells.re.map((row, n) => row.map((_, m) => of(n, m)[1])),
    length: cells.length,
  });
  const withAngle = (n, m, angle) => [Math.cos(angle), Math.sin(angle)].map((part) => part * magnitudes.rows[n][m]);
  const phase = magnitudes.rows.map((row, n) => row.map((_, m) => (n * m * m) % 7));
  let [estimate, before] = [combine((n, m) => withAngle(n, m, phase[n][m]))];
  for (let pass = 0; pass < 4; pass++) {
    const now = project(estimate);
    const ahead = (part, n, m) => now[part][n][m] + 0.8 * (now[part][n][m] - (before ?? now)[part][n][m]);
    estimate = combine((n, m) => withAngle(n, m, Math.atan2(ahead('im', n, m), ahead('re', n, m))));
    before = now;
  }
  for (const on of [transform, foreign]) {
    const got = await reconstruct(on, magnitudes, { method: 'fast-griffin-lim', momentum: 0.8, phase, iterations: 4 });
    expect(residualDb(got.signal, transform.synthesize(estimate))).toBeLessThan(-80);
    expect(got.inconsistencyDb).toBeCloseTo(inconsistency(on, estimate), 2);
  }
});

test('Griffin-Lim leaves given consistent phases alone', async () => {
  for (const on of [transform, foreign]) {
    const { signal } = await reconstruct(on, magnitudes, { method: 'griffin-lim', phase: cells, iterations: 5 });
    expect(residualDb(signal, samples)).toBeLessThan(-100);
  }
});

describe.each(METHODS)('%s', (method) => {
  test('gives a signal with the wanted magnitudes from the rows alone, and leaves them unchanged', async () => {
    const rows = structuredClone(magnitudes.rows);
    const { signal, inconsistencyDb, iterations } = await reconstruct(transform, { rows }, { method });
    expect([signal.length, iterations]).toEqual([samples.length, 100]);
    expect(inconsistencyDb).toBeLessThan(-19);
    expect(spectralConvergenceDb(transform, signal, magnitudes)).toBeLessThan(inconsistencyDb + 1);
    rows.forEach((row, band) => expect(residualDb(row, magnitudes.rows[band])).toBe(-Infinity));
  });

  test('stops at the level, and reports each pass', async () => {
    const { reports, levels, iterations, inconsistencyDb } = await reportsOf({ method, stopDb: -15 });
    expect(reports.map((report) => report.iteration)).toEqual([...Array(iterations + 1).keys()]);
    expect(levels.findIndex((level) => level <= -15)).toBe(iterations);
    expect(inconsistencyDb).toBe(levels.at(-1));
    reports.slice(1).forEach(({ elapsed }, i) => expect(elapsed).toBeGreaterThanOrEqual(reports[i].elapsed));
  });

  test('stops near the level when nobody watches', async () => {
    const first = (await reportsOf({ method, stopDb: -18 })).iterations;
    const { iterations, inconsistencyDb } = await reconstruct(transform, magnitudes, { method, stopDb: -18 });
    expect(inconsistencyDb).toBeLessThanOrEqual(-18);
    expect(iterations).toBeLessThanOrEqual(method === 'lws' ? 1.25 * first : first);
  });

  test('repeats with a seed, whether it is watched or not', async () => {
    const options = (seed) => ({ method, phase: 'random', seed, iterations: 5 });
    const { signal } = await reconstruct(transform, magnitudes, options(1));
    expect(residualDb((await reportsOf(options(1))).signal, signal)).toBe(-Infinity);
    expect(residualDb((await reportsOf(options(2))).signal, signal)).toBeGreaterThan(-3);
  });

  test.each([2 ** -80, 2 ** 100])('works the same on magnitudes scaled by %d', async (gain) => {
    const run = async (given) => (await reconstruct(transform, given, { method, iterations: 5 })).signal;
    const back = (await run(scaled(gain))).map((value) => value / gain);
    expect(residualDb(back, await run(magnitudes))).toBeLessThan(-120);
  });

  test('turns zeros into silence, everywhere or in part', async () => {
    const silent = await reconstruct(transform, scaled(0), { method });
    expect(silent.signal).toEqual(new Float32Array(samples.length));
    const erased = scaled(1);
    erased.rows.forEach((row) => row.fill(0, 40, 60));
    const { signal } = await reconstruct(transform, erased, { method, iterations: 10 });
    expect(signal.every(Number.isFinite)).toBe(true);
    expect(signal.subarray(40 * 128, 59 * 128).every((value) => value === 0)).toBe(true);
  });

  test('handles signals shorter than a frame', async () => {
    for (const length of [0, 1, 130]) {
      const short = magnitude(transform.analyze(samples.slice(2000, 2000 + length)));
      const { signal } = await reconstruct(transform, short, { method });
      expect(signal.filter(Number.isFinite)).toHaveLength(length);
    }
  });

  test('reports progress, lets other tasks run, and can be aborted', async () => {
    const controller = new AbortController();
    const shares = [];
    const onProgress = (done) => shares.push(done);
    const running = reconstruct(transform, magnitudes, {
      method,
      iterations: 1e6,
      signal: controller.signal,
      onProgress,
    });
    setTimeout(() => controller.abort(new Error('enough')));
    await expect(running).rejects.toThrow('enough');
    expect(shares.at(-1)).toBeLessThan(1);
    await reconstruct(transform, magnitudes, { method, iterations: 1, onProgress });
    expect(shares.at(-1)).toBe(1);
  });
});

function spoiled(value) {
  const given = scaled(1);
  given.rows[5][7] = value;
  return given;
}

test.each([
  [spoiled(-1), {}, /magnitudes.rows\[5\]\[7\] must be a finite number of 0 or more, not -1/],
  [spoiled(NaN), {}, /magnitudes.rows\[5\]\[7\]/],
  [spoiled(Infinity), {}, /magnitudes.rows\[5\]\[7\]/],
  [{ rows: magnitudes.rows.slice(1) }, {}, /magnitudes.rows must have 129 rows/],
  [{ rows: magnitudes.rows.with(9, new Float32Array(3)) }, {}, /magnitudes.rows\[9\] must have 101 cells/],
  [{ ...magnitudes, length: 500 }, {}, /magnitudes.rows\[0\] must have 4 cells/],
  [new Float32Array(129), {}, /magnitudes must be { rows, length }, not a flat array/],
  [cells, {}, /magnitudes.rows must be an array/],
  [magnitudes, { method: 'pghi' }, /method must be one of/],
  [magnitudes, { passes: 3 }, /options.passes is unknown/],
  [magnitudes, { method: 'griffin-lim', order: 2 }, /options.order is for method 'lws'/],
  [magnitudes, { method: 'fast-griffin-lim', momentum: 2 }, /momentum must be/],
  [magnitudes, { iterations: -1 }, /iterations must be/],
  [magnitudes, { order: 15 }, /order must be a whole number from 0 to 14/],
  [magnitudes, { relaxation: 0.5 }, /relaxation must be/],
  [magnitudes, { threshold: { b: -1 } }, /threshold.b must be/],
  [magnitudes, { phase: 'minimum' }, /phase must be one of/],
  [magnitudes, { phase: transform.analyze(new Float32Array(9)) }, /phase.re\[0\] must have 101 cells/],
  [magnitudes, { stopDb: 20 }, /stopDb must be/],
  [magnitudes, { onIteration: true }, /onIteration must be a function/],
])('bad input is refused by name (%#)', async (given, options, message) => {
  await expect(reconstruct(transform, given, options)).rejects.toThrow(message);
});

test('what needs an STFT says so', async () => {
  await expect(reconstruct(foreign, magnitudes, { method: 'lws' })).rejects.toThrow(/needs a transform made by stft/);
  await expect(reconstruct(foreign, { rows: magnitudes.rows })).rejects.toThrow(/magnitudes.length must be/);
  await expect(reconstruct(stft(), magnitudes)).rejects.toThrow(/await the call/);
  expect(() => inconsistency(foreign, cells, { order: 2 })).toThrow(/order needs a transform made by stft/);
});
