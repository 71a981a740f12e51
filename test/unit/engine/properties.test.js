import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEngine } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import { cents, levelDb, peak, pitchOf, residualDb } from '../../support/measures.js';
import { mockPlayer } from '../../support/processors.js';
import { mix, noise, tone } from '../../support/signals.js';

const RUNS = { seed: 20101, numRuns: Number(process.env.PROPERTY_RUNS ?? 120) };
/** The input peaks at 0.5. A change of phase or formants can add to a peak, but never this much. */
const BOUND = 3;

const within = (min, max, ...edges) =>
  fc.oneof(
    fc.integer({ min: 1000 * min, max: 1000 * max }).map((value) => value / 1000),
    fc.constantFrom(min, max, ...edges),
  );
const sampleRate = fc.constantFrom(8000, 11025, 16000, 44100, 48000, 96000);
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const sound = { semitones: within(-24, 24, 0), formant: within(-12, 12, 0), preserveFormants: fc.boolean() };
const live = { ...sound, rate: within(0, 4, 1), wet: within(0, 1), skipPauses: fc.boolean() };
const shape = {
  latency: within(0.01, 0.12),
  consistency: some({
    lookAhead: fc.nat(3),
    passes: fc.nat(5),
    order: fc.nat(16),
    range: within(0, 3),
    threshold: some({ a: within(0, 10), b: within(0, 10), c: within(0.1, 4) }),
  }),
};

const INPUTS = {
  silence: (length) => new Float32Array(length),
  noise: (length, c) => noise(length, c + 1),
  mono: (length) => tone(440, length),
  clicks: (length) => new Float32Array(length).map((_, i) => (i % 777 ? 0 : 0.5)),
  bad: (length) => noise(length).map((value, i) => [NaN, 1e30, -Infinity][i % 50] ?? value),
};

test('an engine gives bounded sound whatever is done to it, and then comes back to its input', async () => {
  const step = fc.record({
    set: some(live),
    goLive: fc.boolean(),
    input: fc.constantFrom(...Object.keys(INPUTS)),
    length: fc.nat(6000),
  });
  const options = fc.record({
    sampleRate,
    channels: fc.integer({ min: 1, max: 3 }),
    maxBacklog: within(0, 1),
    ...shape,
    ...live,
  });
  const property = fc.asyncProperty(options, fc.array(step, { maxLength: 16, size: 'max' }), async (given, steps) => {
    const engine = await createEngine(given);
    const run = (make, length) => {
      const samples = Array.from({ length: given.channels }, (_, c) => make(length, c));
      engine.process(samples, samples);
      return samples;
    };
    for (const { set, goLive, input, length } of steps) {
      Object.assign(engine, set);
      if (goLive) engine.goLive();
      for (const samples of run(INPUTS[input], length)) expect(peak(samples)).toBeLessThan(BOUND);
      expect(engine.backlog).toBeLessThanOrEqual(given.maxBacklog + 1e-4);
    }
    Object.assign(engine, { semitones: 0, formant: 0, rate: 1 }).goLive();
    const length = 2 * given.sampleRate;
    const [output] = run(INPUTS.noise, length);
    const end = length - engine.latencyFrames;
    expect(residualDb(output.subarray(-1000), noise(length).subarray(end - 1000, end))).toBeLessThan(-80);
    expect(engine.stats()).toMatchObject({ overruns: 0, underruns: 0 });
  });
  await fc.assert(property, RUNS);
});

test('a player gives bounded sound for commands in any order, and then still plays in tune', async () => {
  const [when, offset] = [within(0, 0.2), within(0, 1)];
  const loop = fc.oneof(
    fc.boolean(),
    fc.tuple(within(0, 0.5), within(0.001, 0.5)).map(([start, span]) => ({ start, end: start + span })),
  );
  const command = fc.oneof(
    fc.tuple(fc.constantFrom('start', 'stop', 'pause'), when),
    fc.tuple(fc.constant('start'), when, offset),
    fc.tuple(fc.constant('seek'), offset),
    fc.tuple(fc.constant('setLoop'), loop),
  );
  const step = fc.record({
    command,
    rate: within(-4, 4, 0, 1),
    semitones: sound.semitones,
    frames: fc.nat(5000),
    block: fc.constantFrom(64, 128, 441, 2048),
  });
  const property = fc.asyncProperty(
    fc.record({ sampleRate, latency: shape.latency }),
    sampleRate,
    fc.array(step, { maxLength: 16, size: 'max' }),
    async (given, contextRate, steps) => {
      const clip = mix(tone(440, given.sampleRate, given.sampleRate), noise(given.sampleRate, 1, 0.001));
      const player = await mockPlayer({ ...given, buffer: [clip] }, contextRate);
      for (const { command, rate, semitones, frames, block } of steps) {
        const [name, first, ...rest] = command;
        [player.rate.value, player.semitones.value] = [rate, semitones];
        await player[name](
          name === 'seek' || name === 'setLoop' ? first : first + player.context.frame / contextRate,
          ...rest,
        );
        expect(peak(player.pull(frames, block)[0])).toBeLessThan(BOUND);
        expect(player.position).toSatisfy((position) => position >= 0 && position <= 1);
      }
      [player.rate.value, player.semitones.value] = [1, 0];
      player.pull(Math.ceil(0.25 * contextRate));
      await Promise.all([player.setLoop(false), player.start(0, 0)]);
      const output = between(player.pull(contextRate)[0], 0.3, 0.8, contextRate);
      player.dispose();
      expect(Math.abs(cents(pitchOf(output, contextRate), 440))).toBeLessThan(1);
      expect(Math.abs(levelDb(output))).toBeLessThan(0.2);
    },
  );
  await fc.assert(property, RUNS);
});
