import { expect, test } from 'vitest';
import { VocoderCore } from '../../../src/lws/vocoder/core.ts';
import { loadVocoderModule } from '../../../src/lws/vocoder/load.ts';
import { checkVocoderOptions, vocoderLatencyFrames } from '../../../src/lws/vocoder/settings.ts';
import { magnitude, reconstruct, stft } from '../../../src/spectral/index.ts';
import { energy, residualDb } from '../../support/measures.js';
import { tone } from '../../support/signals.js';
import { playAll, spectralConvergenceDb, vocode } from './support/vocode.js';
import { voice } from './support/voice.js';

const module = await loadVocoderModule();
const samples = voice(19000);

async function setUp(framing, consistency, sound = samples) {
  const transform = await stft(framing);
  const settings = structuredClone(checkVocoderOptions({ ...framing, consistency }));
  return {
    transform,
    settings,
    core: new VocoderCore(module, settings),
    magnitudes: magnitude(transform.analyze(sound)),
  };
}

test.each([
  { size: 512 },
  { size: 512, hop: 256, window: 'sine' },
  { size: 400, hop: 160 },
  { size: 1024, hop: 150, windowLength: 600 },
])('three frames of look-ahead beat 32 iterations of Griffin-Lim from zero phase (%#)', async (framing) => {
  const { transform, settings, core, magnitudes } = await setUp(framing);
  const batch = await reconstruct(transform, magnitudes, { method: 'griffin-lim', phase: 'zero', iterations: 32 });
  const live = spectralConvergenceDb(transform, vocode(core, settings, magnitudes), magnitudes);
  expect(live).toBeLessThan(spectralConvergenceDb(transform, batch.signal, magnitudes) - 3);
});

test.each([0, 1, 3, 6])('with look-ahead %i a note comes out whole, at the stated latency', async (lookAhead) => {
  const note = tone(3000, 2048).map((value, i) => value * Math.sin((Math.PI * i) / 2048) ** 2);
  const { settings, core, magnitudes } = await setUp({ size: 256 }, { lookAhead }, note);
  const played = playAll(core, magnitudes.rows);
  const centre = played.reduce((sum, value, i) => sum + i * value ** 2, 0) / energy(played);
  expect(vocoderLatencyFrames(settings)).toBe(128 + 64 * lookAhead);
  expect(Math.abs(centre - 1024 - vocoderLatencyFrames(settings))).toBeLessThan(4);
  expect(energy(played) / energy(note)).toBeCloseTo(1, 1);
});

test('after a flush it is silent and as new, and its memory has not grown', async () => {
  const { core, magnitudes } = await setUp({ size: 400, hop: 160 });
  const { byteLength } = core.input.buffer;
  const first = playAll(core, magnitudes.rows);
  expect([core.flush(), energy(core.output)]).toEqual([false, 0]);
  expect(residualDb(playAll(core, magnitudes.rows), first)).toBe(-Infinity);
  expect(core.input.buffer.byteLength).toBe(byteLength);
});

test('bad magnitudes are counted, and play as zeros would', async () => {
  const { core, magnitudes } = await setUp({ size: 256 });
  const bad = [NaN, Infinity, -Infinity, -1, 3e38];
  const play = (valueOf) => {
    bad.forEach((value, i) => (magnitudes.rows[[0, 3, 64, 127, 128][i]][30 + 2 * i] = valueOf(value)));
    return playAll(core, magnitudes.rows);
  };
  const clean = play(() => 0);
  expect(core.badFrames).toBe(0);
  expect(
    residualDb(
      play((value) => value),
      clean,
    ),
  ).toBe(-Infinity);
  expect(core.badFrames).toBe(bad.length);
});

test.each([1e-6, 32767])('it works as well on sound scaled by %d', async (gain) => {
  const { transform, settings, core, magnitudes } = await setUp(
    { size: 512 },
    {},
    samples.map((value) => gain * value),
  );
  expect(spectralConvergenceDb(transform, vocode(core, settings, magnitudes), magnitudes)).toBeLessThan(-22);
});

test.each([
  [{ size: 7 }, /size must be/],
  [{ hop: 1024 }, /cannot be inverted/],
  [{ hop: 32 }, /hop must be at least 64 for the vocoder/],
  [{ padding: 'reflect' }, /options.padding is unknown/],
  [{ consistency: { range: 1 } }, /consistency.range is unknown/],
  [{ consistency: { lookAhead: 17 } }, /lookAhead must be/],
  [{ consistency: { passes: 0.5 } }, /passes must be/],
  [{ consistency: { threshold: { a: NaN } } }, /threshold.a must be/],
])('bad options are refused by name (%#)', (options, message) => {
  expect(() => checkVocoderOptions(options)).toThrow(message);
});
