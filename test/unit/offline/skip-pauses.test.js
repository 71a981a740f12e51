import { expect, test } from 'vitest';
import { createStretcher, render } from '../../../src/index.ts';
import { clickOf, energy, findSounds, pitchOf, residualDb } from '../../support/measures.js';
import { join, mix, noise, tone } from '../../support/signals.js';
import { SPEECH_RATE, pause, withNoise, word } from '../../support/speech.js';

const skip = async (samples, options) =>
  (await render([samples], { sampleRate: SPEECH_RATE, skipPauses: true, ...options }))[0];

/** Where `part` of the input is in the output, to the sample, or −1. */
const find = (output, part) =>
  output.findIndex((_, at) => part.every((value, i) => Math.abs(output[at + i] - value) < 1e-5));

test.each([Infinity, 50, 20])('at %d dB SNR a long pause loses nine tenths, and every word is whole', async (snrDb) => {
  for (const seconds of [1.013, 2.5, 12]) {
    const parts = [word(200), pause(0.3), word(150), pause(seconds), word(250, 0.5)];
    const input = withNoise(join(...parts), snrDb);
    const output = await skip(input);
    expect((input.length - output.length) / parts[3].length).toBeGreaterThan(0.9);
    expect(find(output, input.subarray(0, 1.1 * SPEECH_RATE))).toBe(0);
    expect(find(output, input.subarray(-parts[4].length))).toBe(output.length - parts[4].length);
  }
});

test('pauses at the start and the end are cut, also in a very quiet recording and with digital silence near', async () => {
  const speech = withNoise(join(pause(1.5), word(200), pause(1.5)), 20);
  for (const input of [speech, speech.map((value) => value / 100), join(pause(0.3), speech)]) {
    const output = await skip(input);
    expect(output.length / SPEECH_RATE).toBeLessThan(0.7);
    expect(energy(output) / energy(input)).toBeGreaterThan(0.92);
  }
});

test('a soft word after a loud one, a held note and steady loud noise are no pauses', async () => {
  const soft = join(word(200), ...Array.from({ length: 5 }, () => word(180, 0.05)));
  for (const input of [withNoise(soft, 50), tone(220, 72000, SPEECH_RATE, 0.05), noise(72000)]) {
    expect(residualDb(await skip(input), input)).toBeLessThan(-100);
  }
});

test('a word in one channel keeps both', async () => {
  const [left, right] = [join(word(200), pause(2), word(200)), join(pause(1.2), word(300), pause(1.2))];
  const output = await render([left, right], { sampleRate: SPEECH_RATE, skipPauses: true });
  expect(output[0].length / SPEECH_RATE).toBeLessThan(1.45);
  expect(find(output[1], word(300))).toBeGreaterThan(0);
});

test('a cut through hum makes no click, and bad samples do not stop the cutting', async () => {
  const beep = tone(200, 12000, SPEECH_RATE).map((value, i) => value * Math.sin((Math.PI * i) / 12000) ** 2);
  const input = mix(join(beep, pause(2.003), beep), tone(57, 80000, SPEECH_RATE, 0.01));
  expect(clickOf((await skip(input)).subarray(100, -100))).toBeLessThan(2e-5);
  expect((await skip(input.fill(NaN, 100, 110))).length / SPEECH_RATE).toBeLessThan(1.2);
});

test('a stretcher’s changes stay with the words that they were made for', async () => {
  const stretcher = await createStretcher({ sampleRate: SPEECH_RATE, channels: 1, skipPauses: true });
  const beep = tone(400, 0.5 * SPEECH_RATE, SPEECH_RATE);
  const [first] = stretcher.push([join(beep, pause(3))]);
  Object.assign(stretcher, { rate: 0.5, semitones: 12 });
  const output = join(first, stretcher.push([join(pause(3), beep)])[0], stretcher.end()[0]);
  const sounds = findSounds(output, 0.25, 500).map(([from, to]) => output.subarray(from, to));
  expect(sounds.map(({ length }) => length / SPEECH_RATE)).toEqual([expect.closeTo(0.5, 1), expect.closeTo(1, 1)]);
  expect(sounds.map((sound) => Math.round(pitchOf(sound, SPEECH_RATE)))).toEqual([400, 800]);
  expect(output.length / SPEECH_RATE).toBeLessThan(1.8);
});
