import { expect, test } from 'vitest';
import { render } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import { cents, centroid, findSounds, levelDb, peak, pitchOf, residualDb, shifted } from '../../support/measures.js';
import { addBeep, noise, tone } from '../../support/signals.js';

const renderMono = async (samples, options) => (await render([samples], { sampleRate: 48000, ...options }))[0];
const RATES = [0.25, 0.5, 0.7, 1, 1.5, 2, 4];

test.each(RATES)('at rate %d the length is exact, and pitch and level are right', async (rate) => {
  for (const semitones of [-24, 0, 7]) {
    const output = await renderMono(tone(440, 96001), { rate, semitones });
    expect(output.length).toBe(Math.round(96001 / rate));
    const middle = between(output, 0.2 / rate, 1.8 / rate);
    expect(Math.abs(cents(pitchOf(middle), shifted(440, semitones)))).toBeLessThan(1);
    expect(Math.abs(levelDb(middle))).toBeLessThan(0.3);
  }
});

test.each(RATES)('at rate %d beeps in the first and the last 30 ms are there', async (rate) => {
  const beep = tone(1000, 1440);
  const input = new Float32Array(48000);
  input.set(beep, 0);
  input.set(beep, 46560);
  for (const latency of [0.02, undefined]) {
    const output = await renderMono(input, { rate, latency });
    const edge = Math.round(1440 / rate);
    for (const part of [output.subarray(0, edge), output.subarray(-edge)]) expect(levelDb(part)).toBeGreaterThan(-6);
  }
});

test('with no change a render is its input', async () => {
  const input = noise(30000);
  expect(residualDb(await renderMono(input), input)).toBeLessThan(-100);
  expect(residualDb(await renderMono(input, { semitones: 5, wet: 0 }), input)).toBe(-Infinity);
});

test('a render has no delay', async () => {
  for (const [semitones, rate] of [
    [12, 1],
    [-12, 1],
    [5, 0.5],
    [0, 2],
  ]) {
    const output = await renderMono(addBeep(new Float32Array(48000), 24000, 240, 2000), { semitones, rate });
    expect(Math.abs(centroid(output) - 24000 / rate) / 48).toBeLessThan(0.25);
  }
});

test.each([0.01, 0.02, 0.045, 0.08])('at latency %d clicks stay single, sharp and in place', async (latency) => {
  const places = Array.from({ length: 8 }, (_, n) => 6000 + 11003 * n);
  const input = noise(96000, 1, 0.0005);
  for (const place of places) input[place] = 0.8;
  for (const [semitones, rate] of [
    [0, 0.5],
    [0, 0.25],
    [0, 1.5],
    [5, 1],
    [-5, 1],
    [12, 1],
    [-12, 1],
  ]) {
    const output = await renderMono(input, { latency, semitones, rate });
    const sounds = findSounds(output, 0.1 * peak(output), 24);
    expect(sounds.length, `${semitones} semitones at ${rate}`).toBe(8);
    sounds.forEach(([from, to], n) => {
      expect(Math.abs(from - places[n] / rate) / 48).toBeLessThan(0.5);
      expect((to - from) / 48).toBeLessThan(0.5);
    });
  }
});

test('a drum at half speed has one attack and no echo before it', async () => {
  const input = new Float32Array(48000);
  noise(9600).forEach((value, i) => (input[24000 + i] = value * Math.exp(-i / 300)));
  const output = await renderMono(input, { rate: 0.5 });
  expect(levelDb(between(output, 0.97, 0.999)) - levelDb(between(output, 1, 1.003))).toBeLessThan(-25);
  expect(levelDb(between(output, 1, 1.003)) - levelDb(between(input, 0.5, 0.503))).toBeGreaterThan(-4);
});

test('empty and one-sample clips work', async () => {
  expect(await renderMono(new Float32Array(0), { rate: 0.5 })).toEqual(new Float32Array(0));
  expect((await renderMono(Float32Array.of(0.5)))[0]).toBeCloseTo(0.5, 5);
  expect((await renderMono(Float32Array.of(0.5), { rate: 0.25 }))[0]).toBeGreaterThan(0.25);
  expect(await renderMono(Float32Array.of(0.5), { rate: 4 })).toHaveLength(0);
});

test('the input is left as it was, bad samples and all', async () => {
  const input = noise(4800).fill(NaN, 100, 110);
  const copy = input.slice();
  expect((await renderMono(input, { semitones: 3, wet: 0.5 })).every(Number.isFinite)).toBe(true);
  expect(input).toEqual(copy);
});

test('a long render reports progress, lets other tasks run, and can be aborted', async () => {
  const input = noise(60 * 48000);
  const progress = [];
  let ticks = 0;
  const timer = setInterval(() => ticks++, 0);
  await renderMono(input, { semitones: 3, onProgress: (done) => progress.push(done) });
  clearInterval(timer);
  expect(ticks).toBeGreaterThan(1);
  expect(progress.length).toBeGreaterThan(2);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(1);

  const controller = new AbortController();
  await expect(
    renderMono(input, { signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toMatchObject({ name: 'AbortError' });
  await expect(renderMono(noise(1), { signal: AbortSignal.abort(new Error('early')) })).rejects.toThrow('early');
});

test.each([
  [[new Float32Array(2), new Float32Array(3)], {}, /channels\[1\] must have the length of channels\[0\], 2, not 3/],
  [[], {}, /channels must hold 1 to 8/],
  [[new Float32Array(2)], { rate: 0 }, /rate must be above 0/],
  [[new Float32Array(48000)], { rate: 1e-5 }, /rate must be at most 536870912 frames/],
  [[new Float32Array(2)], { rate: 2, wet: 0.5 }, /wet must be 1 unless rate is 1/],
  [[new Float32Array(2)], { onProgress: 1 }, /onProgress must be a function/],
  [[new Float32Array(2)], { signal: {} }, /signal must be an AbortSignal/],
  [[new Float32Array(2)], { maxBacklog: 1 }, /maxBacklog is unknown/],
])('bad arguments are refused (%#)', async (channels, options, message) => {
  await expect(render(channels, { sampleRate: 48000, ...options })).rejects.toThrow(message);
});

test('an AudioBuffer is rendered at its own sample rate', async () => {
  const channels = [tone(440, 8000, 8000), tone(550, 8000, 8000)];
  const buffer = { sampleRate: 8000, numberOfChannels: 2, getChannelData: (c) => channels[c] };
  const options = { semitones: 3, rate: 0.8 };
  expect(await render(buffer, options)).toEqual(await render(channels, { sampleRate: 8000, ...options }));
  expect(residualDb((await render(buffer))[1], channels[1])).toBeLessThan(-100);
  await expect(render(buffer, { sampleRate: 48000 })).rejects.toThrow("be the AudioBuffer's own, 8000, not 48000");
  await expect(render(channels)).rejects.toThrow('options must be an object');
});

test.each([1 / 16, 0.3333, 1, 2.71828])(
  'a duration of %d s gives that length, and the sound fills it',
  async (duration) => {
    const output = await renderMono(addBeep(new Float32Array(48000), 36000, 4800), { duration });
    expect(output).toHaveLength(Math.round(48000 * duration));
    expect(centroid(output) / output.length).toBeCloseTo(0.75, 1);
  },
);

test.each([
  [{ duration: 0.05 }, 'duration must be a number from 0.0625 to'],
  [{ duration: '2' }, 'not "2"'],
  [{ duration: 2, rate: 0.5 }, 'duration cannot be given together with rate'],
  [{ duration: 2, timeMap: [] }, 'duration cannot be given together with timeMap'],
  [{ duration: 2, skipPauses: true }, 'duration cannot be given together with skipPauses'],
])('%o is refused', async (options, message) => {
  await expect(renderMono(noise(48000), options)).rejects.toThrow(message);
});
