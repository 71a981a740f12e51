// preservePitch: false.
import { expect, test } from 'vitest';
import { createEngine, createStretcher, openStream, render } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import {
  cents,
  clickOf,
  findSounds,
  levelDb,
  levelRange,
  peak,
  pitchOf,
  residualDb,
  shifted,
} from '../../support/measures.js';
import { playerOf } from '../../support/players.js';
import { join, mix, noise, tone } from '../../support/signals.js';

const TAPE = { preservePitch: false };
const renderMono = async (samples, options) => (await render([samples], { sampleRate: 48000, ...TAPE, ...options }))[0];
const expectPitch = (samples, hz, most = 1) => expect(Math.abs(cents(pitchOf(samples), hz))).toBeLessThan(most);

test.each([0.0625, 0.2, 0.75, 1, 1.5, 6, 16])('at rate %d the pitch follows the speed', async (rate) => {
  const input = tone(880, Math.round(48000 * rate));
  const clip = await playerOf(input, { ...TAPE, rate: -rate });
  const stream = await playerOf(null, { ...TAPE, rate, stream: true, channels: 1, maxBuffered: 20 });
  const writer = openStream(stream.stream);
  await Promise.all([writer.write([input]), writer.end(), clip.start(), stream.start()]);
  for (const output of [await renderMono(input, { rate }), clip.play(1), stream.play(1)]) {
    expectPitch(between(output, 0.2, 0.8), 880 * rate);
    expect(Math.abs(levelDb(between(output, 0.2, 0.8)))).toBeLessThan(0.1);
  }
});

test.each([0.5, 0.8, 2])('at rate %d it keeps the waveform of a chord that the engine could not part', async (rate) => {
  const chord = (ratio, length) => mix(...[60, 63, 67, 200, 205].map((hz) => tone(hz * ratio, length, 48000, 0.15)));
  const output = await renderMono(chord(1, 96000), { rate, latency: 0.02 });
  expect(residualDb(between(output, 0.1, 0.9), between(chord(rate, 48000), 0.1, 0.9))).toBeLessThan(-35);
});

test('what a tape takes above the Nyquist frequency does not alias', async () => {
  expect(levelDb(between(await renderMono(tone(10000, 192000), { rate: 4 }), 0.2, 0.8))).toBeLessThan(-60);
});

test('semitones, a time map and a pitch map all add to it', async () => {
  // prettier-ignore
  const options = { semitones: 3, timeMap: [[0.5, 1], [1.5, 1.5]], pitchMap: [[0, -1]] };
  const input = tone(440, 96000);
  const player = await playerOf(input, { ...TAPE, ...options });
  await player.start();
  for (const output of [player.play(2), await renderMono(input, options)]) {
    [0.5, 2, 1].forEach((speed, n) => expectPitch(between(output, 0.6 + n / 2, 0.9 + n / 2), speed * shifted(440, 2)));
  }
});

test('hits keep their times under a time map', async () => {
  const input = noise(96000, 1, 0.0005);
  const hits = [0.25, 0.49, 0.51, 0.7, 1.01, 1.5];
  for (const time of hits) input.fill(0.8, 48000 * time, 48000 * time + 4);
  // prettier-ignore
  const output = await renderMono(input, { timeMap: [[0.5, 0.625], [1, 1.025]] });
  const wanted = hits.map((time) => (time < 0.5 ? time / 0.8 : time < 1 ? 0.625 + (time - 0.5) / 1.25 : time + 0.025));
  expect(findSounds(output, 0.3, 240).map(([from]) => from / 48)).toEqual(
    wanted.map((time) => expect.closeTo(1000 * time, -0.3)),
  );
});

test('a tape stop slides down at full level, and ends in silence', async () => {
  const player = await playerOf(tone(1000, 96000), TAPE);
  player.rate.curve = (time) => Math.max(0, 1 - time / 2);
  await player.start();
  const output = player.play(2.3);
  for (const time of [0.2, 1, 1.4]) {
    // The rate is read once in each hop, so the pitch is that of a moment ago.
    const lag = time - 2 * (1 - pitchOf(between(output, time - 0.025, time + 0.025)) / 1000);
    expect(Math.abs(lag - 0.01)).toBeLessThan(0.01);
  }
  for (const level of levelRange(between(output, 0.05, 1.8), 1920)) expect(Math.abs(level)).toBeLessThan(0.5);
  expect(clickOf(between(output, 0.01))).toBeLessThan(0.002);
  expect(peak(between(output, 2.1))).toBe(0);
});

test('it can be set on a player while it plays, and on a stretcher between chunks', async () => {
  const input = tone(440, 36000);
  const player = await playerOf(join(input, input), { rate: 0.75 });
  const stretcher = await createStretcher({ sampleRate: 48000, channels: 1, rate: 0.75 });
  await player.start();
  const parts = [player.play(1), stretcher.push([input])[0]];
  expect([player.preservePitch, stretcher.preservePitch]).toEqual([true, true]);
  player.preservePitch = stretcher.preservePitch = false;
  await player.events();
  for (const output of [
    join(parts[0], player.play(1)),
    join(parts[1], stretcher.push([input])[0], stretcher.end()[0]),
  ]) {
    expectPitch(between(output, 0.5, 0.98), 440);
    expectPitch(between(output, 1.03, 1.5), 330);
    expect(clickOf(between(output, 0.1, 1.9))).toBeLessThan(0.002);
  }
  expect(() => (player.preservePitch = 0)).toThrow('preservePitch must be true or false, not 0');
  await expect(createEngine({ sampleRate: 48000, ...TAPE })).rejects.toThrow('preservePitch is unknown');
});
