// A case is a hostile sound, a way to play it, the options, and the controls that are set halfway through.
import fc from 'fast-check';
import { SHAPE_NAMES, SPREAD_NAMES } from './sound.js';

const share = fc.noBias(fc.nat(10000)).map((value) => value / 10000);
const logWithin = (min, max) => share.map((part) => Number((min * (max / min) ** part).toPrecision(4)));
const within = (min, max, ...edges) =>
  fc.oneof(
    share.map((part) => Number((min + (max - min) * part).toFixed(3))),
    fc.constantFrom(min, max, ...edges),
  );
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const sometimes = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary, weight: 1 });

const layer = fc.record({
  shape: fc.oneof(fc.constantFrom('blips', 'gated'), fc.constantFrom(...SHAPE_NAMES)),
  // The searches for a period work at about 2000, 4000 and 8000 Hz, so they have Nyquist frequencies of their own.
  hz: fc.oneof(logWithin(20, 20000), logWithin(800, 1200), logWithin(800, 1200), logWithin(1800, 4500)),
  level: fc.oneof(logWithin(0.1, 1), logWithin(1e-9, 30000), fc.constant(1)),
  decay: logWithin(20, 2000),
  lasts: fc.oneof(logWithin(0.001, 0.1), logWithin(0.02, 0.06)),
  every: logWithin(0.02, 0.25),
});

const sound = fc.record({
  layers: fc.array(layer, { minLength: 1, maxLength: 2 }),
  seconds: fc.constant(0.3),
  channels: fc.constantFrom(1, 1, 1, 2, 2, 3),
  spread: fc.constantFrom(...SPREAD_NAMES),
});

const sampleRate = fc.constantFrom(8000, 11025, 16000, 22050, 32000, 44100, 44100, 48000, 48000, 88200, 96000, 192000);
const pitch = { semitones: within(-24, 24, 0, 7), formant: within(-12, 12, 0) };
const shape = {
  latency: within(0.01, 0.12, 0.02, 0.045, 0.08),
  material: fc.constantFrom('auto', 'voice', 'music'),
  preserveFormants: fc.boolean(),
  skipPauses: fc.boolean(),
  limit: sometimes(fc.constant(false)),
  tune: sometimes(
    some({
      key: fc.constantFrom('C', 'F#'),
      steps: fc.integer({ min: -7, max: 7 }),
      amount: within(0, 1),
      glide: within(0, 1),
    }),
  ),
  consistency: sometimes(some({ lookAhead: fc.nat(3), passes: fc.nat(4), order: fc.nat(16), range: within(0, 3.14) })),
};

/** For a player and a stretcher. */
const bends = {
  preservePitch: fc.boolean(),
  pitchMap: sometimes(
    fc.array(within(-24, 24, 0), { maxLength: 6 }).map((list) => list.map((value, n) => [(n >> 1) / 10, value])),
  ),
};

const playedBy = (face, rate, options = {}, more = {}) =>
  fc.record({
    face: fc.constant(face),
    sampleRate,
    sound,
    options: some({ ...pitch, rate, ...shape, ...options }),
    change: some({ ...pitch, rate }),
    ...more,
  });

export const hostileCase = fc.oneof(
  playedBy('engine', within(0, 4, 1, 1)),
  playedBy('stretcher', fc.oneof(logWithin(0.4, 2), logWithin(1, 16)), bends),
  playedBy(
    'player',
    fc.oneof(within(-2, 2, 0, 1), within(-16, 16)),
    { ...bends, fade: within(0, 0.1) },
    { outputRate: sampleRate, timeMap: sometimes(fc.tuple(logWithin(0.1, 15), logWithin(0.1, 15))) },
  ),
);
