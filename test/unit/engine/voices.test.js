// A changed voice, against the same sentence said by a speaker who has that pitch and those formants.
import { describe, expect, test } from 'vitest';
import { render } from '../../../src/index.ts';
import { between, monoEngine, stream } from '../../support/drive.js';
import { cents, energy, levelDb, pitchOf, powerSpectrum, residualDb } from '../../support/measures.js';
import { pitchReader } from '../../support/pitch-track.js';
import { aligner, scorer } from '../../support/score.js';
import { harmonics, mix, noise, tone } from '../../support/signals.js';
import { C_MAJOR, spurDb, steady } from '../../support/sounds.js';
import { MAN, WOMAN, percentOnPitch, say } from '../../support/talker.js';
import { pulseJudge } from '../../support/texture.js';

const SPEAKERS = { man: MAN, woman: WOMAN };
const change = async (samples, options) =>
  (await render([samples], { sampleRate: 48000, latency: 0.02, ...options }))[0];
const keeping = (samples, options) => change(samples, { preserveFormants: true, ...options });
const gainDb = (output, input) => 10 * Math.log10(energy(output) / energy(input));

describe.each([0.02, 0.045])('at a latency of %d', (latency) => {
  test.each([
    ['man', 4, 0, -14.5],
    ['man', -4, 0, -14.5],
    ['man', 12, 0, -12],
    ['man', 9, 3, -12.8],
    ['woman', 4, 0, -12.4],
    ['woman', -4, 0, -13.7],
    ['woman', -12, 0, -9.5],
    ['woman', -9, -3, -12],
  ])(
    'a %s at %d semitones with formants at %d is within %d dB of the real one',
    async (who, semitones, formant, most) => {
      const speaker = SPEAKERS[who];
      const input = say(speaker);
      const output = await keeping(input, { semitones, formant, latency });
      expect(scorer(say(speaker, { semitones, formant }))(output)).toBeLessThan(most);
      expect(percentOnPitch(speaker, pitchReader(output, 48000), semitones)).toBeGreaterThan(94);
      expect(Math.abs(gainDb(output, input))).toBeLessThan(1);
    },
  );

  test.each([0.6, 1.6])('speech at rate %d keeps its pitch, its spectrum and its pulses', async (rate) => {
    const input = say(MAN);
    const output = await change(input, { rate, latency });
    const pitchAt = pitchReader(output, 48000, 1280);
    expect(percentOnPitch(MAN, (time) => pitchAt(time / rate))).toBeGreaterThan(90);
    expect(scorer(input, { rate })(output)).toBeLessThan(-15);
    expect(pulseJudge(input, { rate })(aligner(input, { rate })(output))).toBeLessThan(0.8);
  });

  test.each([5, -5])('a chord at %d semitones stays clean with its formants kept', async (semitones) => {
    const output = await keeping(steady(C_MAJOR), { semitones, latency });
    expect(spurDb(output, C_MAJOR, 2 ** (semitones / 12))).toBeLessThan(latency < 0.03 ? -21.5 : -30);
  });
});

// The right levels with the wrong phases give about 0.75.
test.each([
  ['man', 5],
  ['man', -5],
  ['woman', -7],
])("a %s's vowel at %d semitones has the real one's waveform, ringing after each pulse", async (who, semitones) => {
  const vowel = (options) => say(SPEAKERS[who], { steady: true, seconds: 1, ...options });
  const heard = between(await keeping(vowel(), { semitones, material: 'voice' }), 0.6, 0.66);
  const real = vowel({ semitones });
  const likenesses = Array.from({ length: 700 }, (_, lag) => {
    const part = real.subarray(24000 + lag, 24000 + lag + heard.length);
    return heard.reduce((sum, value, i) => sum + value * part[i], 0) / Math.sqrt(energy(heard) * energy(part));
  });
  expect(Math.max(...likenesses)).toBeGreaterThan(0.92);
});

test.each([350, 415, 500])('a soft singer at %d Hz does not turn shrill an octave up', async (hz) => {
  const above2kHz = (sound) => {
    const power = powerSpectrum(between(sound, 0.4, 0.9));
    return 10 * Math.log10(power.subarray(Math.round(power.length / 12)).reduce((sum, value) => sum + value));
  };
  const input = mix(harmonics(hz, [1, 0.2, 0.08, 0.02, 0.01, 0.012, 0.015, 0.008, 0.003]), noise(48000, 1, 0.001));
  // Twice the pitch has half the partials, so each that stays has 3 dB more.
  expect(above2kHz(await keeping(input, { semitones: 12 })) - above2kHz(input)).toBeLessThan(6);
});

test('the noise of the room under a high voice does not get the gain that its first partial lost', async () => {
  const shareUnder = (hz, sound) => {
    const power = powerSpectrum(between(sound, 0.4, 0.9));
    const sum = (values) => values.reduce((total, value) => total + value);
    return 10 * Math.log10(sum(power.subarray(0, Math.round((hz * power.length) / 24000))) / sum(power));
  };
  const input = mix(harmonics(415, [1, 0.1, 0.05, 0.02, 0.01]), noise(48000, 1, 0.005));
  // With that gain it would rise by 28 dB.
  expect(shareUnder(400, await keeping(input, { semitones: 12 })) - shareUnder(200, input)).toBeLessThan(13);
});

test.each([110, 880, 2000, 4000])('a plain tone of %d Hz keeps its level and its pitch', async (hz) => {
  for (const semitones of [-7, 7]) {
    const output = await keeping(tone(hz, 48000), { semitones });
    expect(Math.abs(levelDb(between(output, 0.4, 0.9)))).toBeLessThan(1);
    expect(Math.abs(cents(pitchOf(between(output, 0.4, 0.9)), hz) - 100 * semitones)).toBeLessThan(2);
  }
});

test('both channels get one filter, so a voice keeps its place between them', async () => {
  const left = say(MAN);
  const engine = await monoEngine({ channels: 2, semitones: 5, preserveFormants: true });
  const output = stream(engine, [left, left.map((value) => value / 2)]);
  expect(
    residualDb(
      output[1].map((value) => 2 * value),
      output[0],
    ),
  ).toBeLessThan(-60);
});
