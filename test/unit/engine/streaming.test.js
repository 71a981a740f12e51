import { describe, expect, test } from 'vitest';
import { createEngine } from '../../../src/index.ts';
import { between, monoEngine, shift, stream } from '../../support/drive.js';
import { cents, levelDb, peak, pitchOf, residualDb, shifted } from '../../support/measures.js';
import { join, mix, noise, tone } from '../../support/signals.js';

const sound = (length, seed, sampleRate = 48000) =>
  mix(tone(150 + 70 * seed, length, sampleRate, 0.3), noise(length, seed, 0.1));
const stereo = async (input, options) =>
  stream(await createEngine({ sampleRate: 48000, semitones: 5, ...options }), input);

test.each([
  [8000, 8, { semitones: -24, latency: 0.01 }],
  [22050, 3, { semitones: 24, rate: 0.8 }],
  [44100, 2, { semitones: 5, preserveFormants: true, wet: 0.7 }],
  [48000, 1, { semitones: -7, latency: 0.045, rate: 0.5, maxBacklog: 0.05 }],
  [48000, 1, { rate: 0.5, skipPauses: true }],
  [96000, 6, { semitones: 0.3 }],
  [192000, 2, { semitones: 12, latency: 0.12 }],
])('the block size changes no sample at %d Hz with %d channels and %o', async (sampleRate, channels, options) => {
  const length = Math.round(0.15 * sampleRate);
  const gap = new Float32Array(options.skipPauses ? sampleRate : length);
  const input = Array.from({ length: channels }, (_, c) =>
    join(sound(length, c + 1, sampleRate), gap, sound(length, 1, sampleRate)),
  );
  const run = async (block) => stream(await createEngine({ sampleRate, channels, ...options }), input, block);
  const wanted = await run(128);
  expect(peak(wanted.at(-1))).toBeGreaterThan(0.05);
  for (const block of [1, 100, 441, 4096]) {
    (await run(block)).forEach((samples, c) =>
      expect(residualDb(samples, wanted[c]), `blocks of ${block}`).toBe(-Infinity),
    );
  }
});

test('the output may be the input', async () => {
  const samples = sound(9600, 1);
  const wanted = await shift(samples, { semitones: 3, wet: 0.5 });
  (await monoEngine({ semitones: 3, wet: 0.5 })).process([samples], [samples]);
  expect(residualDb(samples, wanted)).toBe(-Infinity);
});

describe('the stereo image', () => {
  const left = sound(24000, 1);

  test.each([1, -1, 0.25, 0])('keeps R = %d·L', async (gain) => {
    const [l, r] = await stereo([left, left.map((value) => gain * value)], { preserveFormants: true });
    expect(peak(l)).toBeGreaterThan(0.1);
    expect(peak(r.map((value, i) => value - gain * l[i]))).toBeLessThan(1e-6);
  });

  test('keeps a right-only sound on the right', async () => {
    const [l, r] = await stereo([new Float32Array(24000), left]);
    expect(peak(l)).toBe(0);
    expect(residualDb(r, await shift(left, { semitones: 5 }))).toBe(-Infinity);
  });

  test.each([0.02, 0.045])('passes through mono, stereo and silence without a seam at latency %d', async (latency) => {
    const [same, quiet] = [sound(19200, 3), new Float32Array(19200)];
    const input = [join(same, left, same, quiet, left, quiet), join(same, sound(24000, 2), same, same, left, quiet)];
    const output = await stereo(input, { semitones: 0, latency });
    output.forEach((samples, c) =>
      expect(residualDb(between(samples, latency), input[c].subarray(0, -latency * 48000))).toBeLessThan(-100),
    );
  });
});

describe('bad samples', () => {
  test.each([NaN, Infinity, -Infinity, 3e38, 1e9, 65000])(
    'such as %d give finite output, and are gone in three latencies',
    async (bad) => {
      for (const latency of [0.01, 0.02, 0.045]) {
        for (const semitones of [-12, 0, 7]) {
          const engine = await monoEngine({ latency, semitones, wet: semitones ? 1 : 0.5 });
          const [output] = stream(engine, [tone(1000, 48000).fill(bad, 24000, 24010)]);
          expect(output.every(Number.isFinite)).toBe(true);
          const after = between(output, 0.5002 + 3 * latency, 0.6 + 3 * latency);
          expect(Math.abs(levelDb(after))).toBeLessThan(0.5);
          expect(Math.abs(cents(pitchOf(after), shifted(1000, semitones)))).toBeLessThan(2);
          expect(engine.stats().badSamples).toBe(bad === 65000 ? 0 : 10);
        }
      }
    },
  );

  test('and a very quiet sound is still shifted', async () => {
    const output = between(await shift(tone(440, 24000, 48000, 1e-6), { semitones: 7 }), 0.2);
    expect(Math.abs(levelDb(output, 1e-6))).toBeLessThan(0.5);
    expect(Math.abs(cents(pitchOf(output), shifted(440, 7)))).toBeLessThan(1);
  });
});

test('the tail plays out, and then silence is exact', async () => {
  const engine = await monoEngine({ semitones: 5 });
  const [output] = stream(engine, [join(tone(1000, 24000), new Float32Array(24000))]);
  expect(Math.abs(levelDb(between(output, 0.505, 0.515)))).toBeLessThan(1.5);
  expect(peak(between(output, 0.6))).toBe(0);
  expect(engine.stats()).toMatchObject({ updatedShare: 0, inconsistencyDb: -120 });
});
