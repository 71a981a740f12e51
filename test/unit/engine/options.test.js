import { expect, test } from 'vitest';
import { createEngine } from '../../../src/index.ts';
import { monoEngine } from '../../support/drive.js';

test.each([
  [{ sampleRate: undefined }, /sampleRate must be a number from 8000 to 192000, not undefined/],
  [{ sampleRate: 7999 }, /sampleRate/],
  [{ semitones: 24.1 }, /semitones must be a number from -24 to 24, not 24.1/],
  [{ semitones: '5' }, /semitones .* not "5"/],
  [{ semitones: null }, /semitones .* not null/],
  [{ rate: -1 }, /rate .* 0 to 4/],
  [{ formant: NaN }, /formant .* -12 to 12/],
  [{ wet: Infinity }, /wet .* 0 to 1/],
  [{ latency: 20 }, /latency .* 0.01 to 0.12/],
  [{ channels: 1.5 }, /channels must be a whole number from 1 to 8/],
  [{ maxBacklog: 601 }, /maxBacklog .* 0 to 600/],
  [{ maxBacklog: 600, channels: 8, sampleRate: 192000 }, /maxBacklog .* 0 to 174/],
  [{ preserveFormants: 1 }, /preserveFormants must be true or false/],
  [{ skipPauses: 'yes' }, /skipPauses/],
  [{ pitch: 2 }, /pitch is unknown; use .*semitones/],
  [{ consistency: 3 }, /consistency must be an object/],
  [{ consistency: { iterations: 3 } }, /consistency.iterations is unknown/],
  [{ consistency: { passes: 17 } }, /consistency.passes .* 0 to 16/],
  [{ consistency: { lookAhead: 4 } }, /consistency.lookAhead/],
  [{ consistency: { order: -1 } }, /consistency.order/],
  [{ consistency: { range: 4 } }, /consistency.range/],
  [{ consistency: { threshold: { a: NaN } } }, /threshold.a must be/],
  [{ consistency: { threshold: { d: 1 } } }, /threshold.d is unknown/],
])('%o is refused by name', async (options, message) => {
  await expect(monoEngine(options)).rejects.toThrow(message);
});

test('missing options are refused', async () => {
  await expect(createEngine()).rejects.toThrow(/options must be an object/);
});

test('a bad value leaves a setting as it was', async () => {
  const engine = await monoEngine({ semitones: 0.3 });
  expect(() => (engine.semitones = NaN)).toThrow(/semitones/);
  expect(() => (engine.rate = 5)).toThrow(RangeError);
  expect(() => (engine.preserveFormants = 'no')).toThrow(TypeError);
  expect([engine.semitones, engine.rate, engine.formant, engine.wet, engine.preserveFormants]).toEqual([
    0.3,
    1,
    0,
    1,
    false,
  ]);
});

test('process refuses the wrong shape, and takes an empty block', async () => {
  const engine = await createEngine({ sampleRate: 48000 });
  const blocks = (...lengths) => lengths.map((length) => new Float32Array(length));
  expect(() => engine.process(blocks(4), blocks(4, 4))).toThrow(/input must hold 2 channels, not 1/);
  expect(() => engine.process(blocks(4, 5), blocks(4, 4))).toThrow(/input\[1\] must have the length/);
  expect(() => engine.process(blocks(4, 4), blocks(5, 5))).toThrow(/output must have the length of input/);
  expect(() => engine.process([[0], [0]], blocks(1, 1))).toThrow(/input\[0\] must be a Float32Array/);
  expect(() => engine.process(new Float32Array(2), blocks(1, 1))).toThrow(/input must be an array/);
  expect(() => engine.process(blocks(0, 0), blocks(0, 0))).not.toThrow();
});
