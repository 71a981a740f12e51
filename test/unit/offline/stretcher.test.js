import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStretcher, render } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import { cents, centroid, clickOf, levelDb, pitchOf, residualDb, shifted } from '../../support/measures.js';
import { addBeep, join, mix, noise, tone } from '../../support/signals.js';

const monoStretcher = (options) => createStretcher({ sampleRate: 48000, channels: 1, ...options });

/** Pushes `input` in chunks of the sizes, over and over, through one buffer that is spoilt after each push. */
function pushAll(stretcher, input, sizes) {
  const parts = [];
  for (let at = 0, n = 0; at < input[0].length; at += sizes[n++ % sizes.length]) {
    const chunk = input.map((samples) => samples.slice(at, at + sizes[n % sizes.length]));
    parts.push(stretcher.push(chunk));
    for (const samples of chunk) samples.fill(9);
  }
  return input.map((_, c) => join(...parts.map((part) => part[c]).filter(({ length }) => length > 0)));
}

function convert(stretcher, input, sizes) {
  const pushed = pushAll(stretcher, input, sizes);
  return stretcher.end().map((rest, c) => join(pushed[c], rest));
}

const firstDifference = (a, b) => a.findIndex((value, i) => value !== b[i]);

test('for any chunking the joined output equals a render, to the sample', async () => {
  const timing = fc.oneof(
    fc.record({ rate: fc.constantFrom(0.3, 0.7, 1, 1.25, 3, 8, 16) }),
    fc.record({ skipPauses: fc.constant(true), rate: fc.constantFrom(0.7, 1, 5) }),
    fc.constant({ wet: 0.5 }),
    fc.constant({
      timeMap: [
        [0.2, 0.5],
        [0.9, 0.55],
        [1, 0.9],
      ],
    }),
  );
  const sound = fc.record({
    semitones: fc.constantFrom(-24, -5, 0, 0, 7, 24),
    formant: fc.constantFrom(0, 3),
    latency: fc.constantFrom(0.01, 0.02, 0.045, 0.12),
    sampleRate: fc.constantFrom(8000, 11025, 16000),
  });
  const size = fc.oneof(fc.nat(3), fc.nat(600), fc.nat(30000));
  const sizes = fc.array(size, { maxLength: 6 }).map((list) => [...list, 7]);
  await fc.assert(
    fc.asyncProperty(timing, sound, sizes, fc.integer({ min: 1, max: 2 }), async (timing, sound, sizes, channels) => {
      const input = Array.from({ length: channels }, (_, c) => {
        const sounding = mix(noise(9001, c + 1, 0.1), tone(700, 9001));
        return join(sounding, noise(12000, 5, 0.001), sounding);
      });
      const wanted = await render(input, { ...timing, ...sound });
      const got = convert(await createStretcher({ ...timing, ...sound, channels }), input, sizes);
      got.forEach((samples, c) => {
        expect(samples.length).toBe(wanted[c].length);
        expect(firstDifference(samples, wanted[c])).toBe(-1);
      });
    }),
    { seed: 14, numRuns: Number(process.env.PROPERTY_RUNS ?? 60) },
  );
});

test.each([0.02, 0.045, 0.12])(
  'the chunking changes no sample around leaps of the controls, at latency %d',
  async (latency) => {
    const leaps = [{ semitones: 24 }, { semitones: -24 }, { semitones: 24, rate: 16 }, { semitones: -24, formant: 5 }];
    const run = async (sizes) => {
      const stretcher = await monoStretcher({ latency, rate: 2 });
      const parts = leaps.map((leap, n) => pushAll(Object.assign(stretcher, leap), [noise(96000, n + 1)], sizes)[0]);
      return join(...parts, stretcher.end()[0]);
    };
    const wanted = await run([96000]);
    for (const sizes of [[128], [1001, 7]]) expect(firstDifference(await run(sizes), wanted)).toBe(-1);
  },
);

test('a change applies to the input that is pushed after it, without a click', async () => {
  const stretcher = await monoStretcher({ rate: 2 });
  const input = tone(200, 3 * 48000);
  const first = stretcher.push([between(input, 0, 1)]);
  Object.assign(stretcher, { rate: 0.5, semitones: 4 });
  const second = stretcher.push([between(input, 1, 2)]);
  Object.assign(stretcher, { rate: 1.25, semitones: -3 });
  const output = join(first[0], second[0], stretcher.push([between(input, 2)])[0], stretcher.end()[0]);
  expect(output.length).toBe(48000 * (0.5 + 2 + 0.8));
  for (const [from, to, semitones] of [
    [0.39, 0.49, 0],
    [0.53, 0.63, 4],
    [2.39, 2.49, 4],
    [2.53, 2.63, -3],
  ]) {
    expect(Math.abs(cents(pitchOf(between(output, from, to)), shifted(200, semitones)))).toBeLessThan(5);
  }
  expect(clickOf(between(output, 0.1, 3.2))).toBeLessThan(1e-3);
  expect([stretcher.rate, stretcher.semitones]).toEqual([1.25, -3]);
});

test('properties that are set before the first push are as good as options', async () => {
  const options = { rate: 0.8, semitones: 5, formant: -4 };
  const input = [noise(20000)];
  const [got] = convert(Object.assign(await monoStretcher(), options), input, [3000]);
  expect(residualDb(got, (await render(input, { sampleRate: 48000, ...options }))[0])).toBe(-Infinity);
});

test('after an hour with a new rate on every push, a beep is still on time, and little is held back', async () => {
  const stretcher = await createStretcher({ sampleRate: 8000, channels: 1 });
  const second = [new Float32Array(8000)];
  let [due, made] = [0, 0];
  for (let n = 0; n < 3600; n++) {
    stretcher.rate = 3.1 + (n % 7);
    due += 8000 / stretcher.rate;
    made += stretcher.push(second)[0].length;
  }
  expect(due - made).toBeLessThan(0.25 * 8000);
  stretcher.rate = 1.1;
  const [rest] = convert(stretcher, [addBeep(second[0], 4400, 80, 1000, 8000)], [8000]);
  expect(made + rest.length).toBe(Math.round(due + 8000 / 1.1));
  expect(Math.abs(made + centroid(rest) - due - 4000) / 8).toBeLessThan(0.5);
});

test.each([8, 16])('at rate %d a tone keeps its pitch and level, at its exact length', async (rate) => {
  for (const [hz, semitones] of [
    [110, 0],
    [440, 7],
    [3000, -12],
  ]) {
    const [output] = convert(await monoStretcher({ rate, semitones }), [tone(hz, 24000 * rate + 77)], [4096]);
    expect(output.length).toBe(Math.round(24000 + 77 / rate));
    expect(Math.abs(cents(pitchOf(between(output, 0.1, 0.4)), shifted(hz, semitones)))).toBeLessThan(1);
    expect(Math.abs(levelDb(between(output, 0.1, 0.4)))).toBeLessThan(0.5);
  }
});

test('bad use is refused, and leaves the stretcher as it was', async () => {
  await expect(monoStretcher({ rate: 17 })).rejects.toThrow('rate must be above 0 and at most 16, not 17');
  await expect(monoStretcher({ channels: 0 })).rejects.toThrow('channels must be a whole number from 1 to 8');
  const stretcher = await monoStretcher();
  expect(() => stretcher.push([noise(5), noise(5)])).toThrow(/chunk must hold 1 channels?, not 2/);
  expect(() => stretcher.push([new Int16Array(5)])).toThrow('chunk[0] must be a Float32Array, not an Int16Array');
  expect(() => stretcher.push(noise(5))).toThrow('not a Float32Array');
  expect(() => (stretcher.semitones = 700)).toThrow('semitones must be a number from -24 to 24, not 700');
  expect(() => (stretcher.rate = 0)).toThrow('rate must be above 0');
  stretcher.rate = 1e-6;
  expect(() => stretcher.push([noise(48000)])).toThrow('length / rate must be at most');
  stretcher.rate = 1;
  expect(residualDb(convert(stretcher, [noise(999)], [100])[0], noise(999))).toBeLessThan(-100);
  expect(() => stretcher.push([noise(5)])).toThrow('push was called after end');
  expect(stretcher.end()).toEqual([new Float32Array(0)]);
});
