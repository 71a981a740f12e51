// Each limit in dB is within 0.5 dB of what the engine gives, so that a small loss shows. Tighten it after a gain.
import { describe, expect, test } from 'vitest';
import { render } from '../../../src/index.ts';
import { between, monoEngine, shift, stream } from '../../support/drive.js';
import { levelDb, mean, powerSpectrum, residualDb } from '../../support/measures.js';
import { scorer } from '../../support/score.js';
import { mix, noise, tone } from '../../support/signals.js';
import { C_MAJOR, arpeggio, spurDb, steady, voice, vowelGain } from '../../support/sounds.js';
import { MAN, say } from '../../support/talker.js';

const FOURTH = 2 ** (5 / 12);
const renderMono = async (samples, options) => (await render([samples], { sampleRate: 48000, ...options }))[0];

test('at 20 ms a voice and an arpeggio are close to the same sounds made a fourth higher', async () => {
  for (const [make, limit] of [
    [(pitch) => voice(110, pitch), -23.3],
    [(pitch) => voice(220, pitch), -28.3],
    [arpeggio, -15],
  ]) {
    expect(scorer(make(FOURTH))(await shift(make(1), { semitones: 5 }))).toBeLessThan(limit);
  }
});

test.each([
  [0.02, [110], -36.8],
  [0.045, [110], -48.8],
  [0.045, C_MAJOR, -29.3],
  [0.08, [110], -69.3],
])('at latency %d the notes %o have few spurs', async (latency, notes, limit) => {
  expect(spurDb(await shift(steady(notes), { semitones: 5, latency }), notes, FOURTH)).toBeLessThan(limit);
});

describe('the sweeps', () => {
  const input = mix(voice(140), noise(168000, 1, 0.05));

  async function run(consistency, latency = 0.02) {
    const engine = await monoEngine({ semitones: 7, latency, consistency });
    const [output] = stream(engine, [input]);
    return { output, ...engine.stats() };
  }

  test.each([
    [0.01, -16.4],
    [0.02, -18.7],
    [0.045, -16.1],
    [0.12, -18.3],
  ])('run by default at latency %d, and make the spectrogram more consistent', async (latency, limit) => {
    const [swept, seeded] = [await run({}, latency), await run({ passes: 0 }, latency)];
    expect(seeded.updatedShare).toBe(0);
    expect(swept.updatedShare).toBeGreaterThan(0.05);
    expect(swept.inconsistencyDb).toBeLessThan(seeded.inconsistencyDb - 0.2);
    expect(swept.inconsistencyDb).toBeLessThan(limit);
  });

  test.each([
    [0.02, 0.05],
    [0.045, 0.1],
    [undefined, 0.3],
  ])('bring hurried speech nearer to its ideal at latency %s', async (latency, gain) => {
    const speech = mix(say(MAN, { seconds: 5 }), noise(240000, 1, 0.003));
    for (const rate of [2, 3]) {
      const errorWith = async (consistency) =>
        scorer(speech, { rate })(await renderMono(speech, { rate, latency, consistency }));
      expect((await errorWith({ passes: 0 })) - (await errorWith({})), `rate ${rate}`).toBeGreaterThan(gain);
    }
  });

  test.each([0.02, 0.045])('leave a clean voice as good as its seed at latency %d', async (latency) => {
    const losses = [];
    for (const hz of [110, 220]) {
      const judge = scorer(voice(hz, FOURTH));
      const errorWith = async (consistency) => judge(await shift(voice(hz), { semitones: 5, latency, consistency }));
      losses.push((await errorWith({})) - (await errorWith({ passes: 0 })));
    }
    expect(mean(losses)).toBeLessThan(0.15);
  });

  test('follow the threshold schedule', async () => {
    const shareAt = async (threshold) => (await run({ passes: 3, threshold })).updatedShare;
    expect(await shareAt({ a: 1000, b: 0 })).toBe(0);
    const shares = [];
    for (const threshold of [{ a: 4, b: 0 }, { a: 4, b: 1, c: 1 }, { a: 4, b: 1, c: 2 }, { a: 0 }])
      shares.push(await shareAt(threshold));
    shares.slice(1).forEach((share, i) => expect(share).toBeGreaterThan(shares[i] + 0.02));
  });

  test('stay within their range', async () => {
    const { output } = await run({ passes: 0 });
    expect(residualDb((await run({ range: 0 })).output, output)).toBe(-Infinity);
    expect(
      residualDb((await run({ range: 0.05, lookAhead: 1 })).output, (await run({ passes: 0, lookAhead: 1 })).output),
    ).toBeLessThan(20 * Math.log10(0.05));
  });

  test.each([
    [0, -16.3],
    [1, -16.1],
    [2, -15.9],
    [3, -15.5],
  ])('keep the latency with %d frames of look-ahead', async (lookAhead, limit) => {
    const output = await shift(input, { consistency: { lookAhead } });
    expect(residualDb(output.subarray(960), input.subarray(0, -960))).toBeLessThan(-100);
    expect(scorer(input, { semitones: 7 })((await run({ lookAhead })).output)).toBeLessThan(limit);
  });
});

describe('formants', () => {
  const vowel = (hz) =>
    mix(
      ...Array.from({ length: Math.floor(8000 / hz) }, (_, h) =>
        tone((h + 1) * hz, 48000, 48000, 0.05 * vowelGain((h + 1) * hz)),
      ),
    );

  /** How far, in dB, the partials under 4 kHz are from the vowel's envelope when that is moved by `ratio`. */
  function envelopeError(output, hz, ratio) {
    const power = powerSpectrum(between(output, 0.3).subarray(0, 32768));
    const errors = Array.from({ length: Math.floor(4000 / hz) }, (_, h) => {
      const bin = Math.round(((h + 1) * hz * 32768) / 48000);
      return (
        10 *
        Math.log10(power.subarray(bin - 4, bin + 5).reduce((a, b) => a + b) / vowelGain(((h + 1) * hz) / ratio) ** 2)
      );
    });
    const mean = errors.reduce((a, b) => a + b) / errors.length;
    return Math.sqrt(errors.reduce((sum, error) => sum + (error - mean) ** 2, 0) / errors.length);
  }

  test.each([
    [{ semitones: 7, preserveFormants: true }, 0],
    [{ semitones: -7, preserveFormants: true }, 0],
    [{ formant: 4 }, 4],
    [{ semitones: 5, formant: -3, preserveFormants: true }, -3],
    [{ semitones: 5, formant: 3 }, 8],
  ])('with %o land %d semitones up, at the same level', async (options, moved) => {
    const input = vowel(130);
    const hz = 130 * 2 ** ((options.semitones ?? 0) / 12);
    const output = await shift(input, options);
    expect(envelopeError(output, hz, 2 ** (moved / 12))).toBeLessThan(0.6);
    expect(envelopeError(await shift(input, { semitones: options.semitones }), hz, 2 ** (moved / 12))).toBeGreaterThan(
      2,
    );
    expect(Math.abs(levelDb(between(output, 0.3)) - levelDb(input))).toBeLessThan(0.5);
  });

  test('that are kept leave an unshifted sound as it is', async () => {
    const input = voice(110);
    expect(residualDb(await renderMono(input, { preserveFormants: true }), input)).toBeLessThan(-100);
  });

  test('leave a lone tone at its level', async () => {
    for (const semitones of [-12, 12]) {
      expect(
        Math.abs(levelDb(between(await shift(tone(440, 48000), { semitones, preserveFormants: true }), 0.3))),
      ).toBeLessThan(0.5);
    }
  });
});
