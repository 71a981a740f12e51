import { describe, expect, test } from 'vitest';
import { correlate } from '../../../src/latency/correlate.ts';
import { summarize } from '../../../src/latency/estimate.ts';
import { addBeep, mix, noise, random, tone } from '../../support/signals.js';
import { delayed, hiss, simulate } from './simulate.js';

const SEEDS = Array.from({ length: 12 }, (_, i) => i + 1);
const NO_NUMBER = { median: null, jitter: null, method: null, confidence: 0 };

test('correlate agrees with the sum that defines it', () => {
  const [pattern, signal] = [noise(37, 1), noise(300, 2)].map((x) => Float64Array.from(x));
  const sums = correlate(pattern, signal);
  expect(sums).toHaveLength(264);
  sums.forEach((value, lag) =>
    expect(value).toBeCloseTo(
      pattern.reduce((sum, p, i) => sum + p * signal[lag + i], 0),
      10,
    ),
  );
});

describe.each(['chirp', 'burst'])('a %s', (kind) => {
  /** For each seed, a delay, a rate and a polarity; every trial must find the delay to the sample. */
  function expectExact(path) {
    for (const seed of SEEDS) {
      const next = random(seed);
      const sampleRate = [44100, 48000, 96000][seed % 3];
      const frames = Math.floor(next() * 0.15 * sampleRate);
      const gain = (seed % 2 ? -1 : 1) * 10 ** (-2 * next());
      const room = { next, sampleRate, noise: (x, power, pole) => hiss(x.length, gain ** 2 * power, seed, pole) };
      const result = simulate(kind, (x, power) => path(delayed(x, frames, gain), power, room), { sampleRate });
      expect(result, `seed ${seed}`).toMatchObject({ method: 'waveform', median: frames / sampleRate, jitter: 0 });
      expect(result.trials.map(({ status }) => status)).toEqual(['measured', 'measured', 'measured']);
    }
  }
  const echo = (x, gain, { next, sampleRate }) =>
    delayed(x, Math.round((0.001 + 0.1 * next() ** 2) * sampleRate), gain);

  test.each([8000, 22050, 48000, 192000])('finds no delay and the longest at %i Hz', (sampleRate) => {
    for (const frames of [0, 1, 0.3 * sampleRate]) {
      const { median, confidence } = simulate(kind, (x) => delayed(x, frames), { sampleRate });
      expect(median).toBe(frames / sampleRate);
      expect(confidence).toBeGreaterThan(0.99);
    }
  });

  test('is exact in white noise at 0 dB', () => expectExact((x, power, room) => mix(x, room.noise(x, power))));

  test('is exact in rumble at −10 dB, with an offset and hum', () =>
    expectExact((x, power, room) =>
      mix(x, room.noise(x, 10 * power, 0.99), tone(50, x.length, room.sampleRate, 0.05)).map((v) => v + 0.3),
    ));

  test.each([0.7, -2, 4])('finds the direct sound before an echo of gain %d', (gain) =>
    expectExact((x, _, room) => mix(x, echo(x, gain, room))),
  );

  test('is exact with a louder echo and noise at 0 dB of the direct sound', () =>
    expectExact((x, power, room) => mix(x, echo(x, 2, room), room.noise(x, power))));

  test('is exact when clipped', () => expectExact((x) => x.map((v) => Math.tanh(200 * v))));

  test('is exact among bad samples', () =>
    expectExact((x) => x.map((v, i) => (i % 997 === 0 ? [NaN, Infinity][i % 2] : v))));

  test('is less confident in more noise', () => {
    const [quiet, loud] = [0.1, 4].map((share) =>
      simulate(kind, (x, power) => mix(x, hiss(x.length, share * power, 1))),
    );
    expect(quiet.confidence).toBeGreaterThan(0.9);
    expect(loud.confidence).toBeLessThan(quiet.confidence - 0.1);
  });

  test('gives no number for silence or an offset', () => {
    for (const value of [0, 0.5])
      expect(simulate(kind, (x) => x.map(() => value))).toMatchObject({ status: 'silent', ...NO_NUMBER });
  });

  const beeps = (length, places) => places.reduce((x, place) => addBeep(x, place, 2000), new Float32Array(length));
  test.each([
    ['white noise', (length, seed) => hiss(length, 0.01, seed)],
    ['rumble', (length, seed) => hiss(length, 0.01, seed, 0.995)],
    ['a tone', (length, seed) => tone(170 * seed, length)],
    [
      'a metronome',
      (length, seed) =>
        beeps(
          length,
          Array.from({ length: 40 }, (_, i) => 3000 + i * (14000 + 1500 * seed)),
        ),
    ],
    ['knocks', (length, seed) => beeps(length, [...noise(8, seed).map((v) => (v + 0.5) * length)])],
  ])('gives no number for %s', (_, sound) => {
    for (const seed of SEEDS.slice(0, 5)) {
      const result = simulate(kind, (x) => sound(x.length, seed), { trials: 7, maxLatency: 0.5 });
      expect(result, `seed ${seed}`).toMatchObject({ status: 'noise', ...NO_NUMBER });
    }
  });

  test('gives no number for a delay beyond maxLatency', () => {
    for (let seconds = 0.32; seconds < 2; seconds += 0.13) {
      const result = simulate(kind, (x) => delayed(x, Math.round(seconds * 48000)), { trials: 7 });
      expect(result, `${seconds} s`).toMatchObject({ status: 'noise', ...NO_NUMBER });
    }
  });
});

test('a chirp finds the direct sound of a reverberant room', () => {
  for (const seed of SEEDS) {
    const next = random(seed);
    const reflections = Array.from({ length: 40 }, (_, i) => [
      1100 + 150 * i + Math.floor(150 * next()),
      (2 * next() - 1) * 0.95 ** i,
    ]);
    const room = (x) => mix(delayed(x, 1000), ...reflections.map(([frames, gain]) => delayed(x, frames, gain)));
    expect(simulate('chirp', room).median).toBe(1000 / 48000);
  }
});

describe('the summary', () => {
  const found = (latency, method = 'waveform') => ({ status: 'measured', method, latency, confidence: 1 });
  const lost = { status: 'noise', method: null, latency: null, confidence: 0 };

  test('has the median and deviation of the measured trials, and counts a lost one against its confidence', () => {
    const { median, jitter, confidence } = summarize([found(0.12), lost, found(0.1), found(0.11)]);
    expect([median, confidence]).toEqual([0.11, 0.75]);
    expect(jitter).toBeCloseTo(0.01 * Math.sqrt(2 / 3), 10);
  });

  test('needs most trials, and needs envelopes to agree', () => {
    expect(summarize([found(0.1), lost, lost])).toMatchObject(NO_NUMBER);
    expect(summarize([0.1, 0.2, 0.3].map((latency) => found(latency, 'envelope')))).toMatchObject(NO_NUMBER);
  });
});
