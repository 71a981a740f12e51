// `inputHz`, on sounds whose pitch is known because they were made with it. Pitches are MIDI note numbers.
import { expect, test } from 'vitest';
import { between, monoEngine, stream } from '../../support/drive.js';
import { hzOf, noteOf, sing } from '../../support/pitch-track.js';
import { inRoom, onTelephone } from '../../support/places.js';
import { harmonics, mix, noise, tone } from '../../support/signals.js';
import { C_MAJOR, steady } from '../../support/sounds.js';
import { MAN, WOMAN, percentOnPitch, say } from '../../support/talker.js';

/** One for every 10 ms, after the first 100. */
async function readingsOf(sound, options) {
  const engine = await monoEngine(options);
  const readings = [];
  stream(engine, [sound], 480, () => readings.push(engine.inputHz));
  return readings.slice(10);
}

test.each([60, 82.4, 220, 523.3, 1200, 2000, 2500])(
  'is %d Hz for a voice or a sine, whatever the shift',
  async (hz) => {
    for (const [sound, semitones] of [
      [sing(0.3, () => noteOf(hz)), 7],
      [tone(hz, 14400), -12],
    ]) {
      for (const reading of await readingsOf(sound, { semitones })) {
        expect(Math.abs(noteOf(reading) - noteOf(hz))).toBeLessThan(0.05);
      }
    }
  },
);

test.each([8000, 44100, 192000])('is right at a sample rate of %d', async (rate) => {
  const readings = await readingsOf(tone(330, rate + 4800, rate), { sampleRate: rate });
  expect(noteOf(readings.at(-1))).toBeCloseTo(noteOf(330), 1);
});

test.each([
  ['silence', () => new Float32Array(24000)],
  ['noise', () => noise(24000)],
  ['a major chord', () => between(steady(C_MAJOR), 0, 1)],
  ['an inverted minor chord', () => between(steady([261.6, 329.6, 440]), 0, 1)],
  ['a seventh chord', () => between(steady([196, 246.9, 293.7, 349.2]), 0, 1)],
  ['a minor chord', () => between(steady([220, 261.6, 329.6]), 0, 1)],
])('is null in %s', async (_, make) => expect(new Set(await readingsOf(make()))).toEqual(new Set([null])));

test('is null again once the voice has stopped', async () => {
  const readings = await readingsOf(sing(0.4, (time) => (time < 0.3 ? 57 : null)));
  expect([noteOf(readings[10]), readings.at(-1)]).toEqual([expect.closeTo(57, 1), null]);
});

const wholeNotes = (readings) => [...new Set(readings.map((hz) => hz && Math.round(noteOf(hz))))];

test.each([[[0.15, 0.15, 1, 0.1, 0.1]], [[0.2, 1, 0.2, 0.3, 0.05]], [[0, 1, 0.8, 0.6, 0.4, 0.3]]])(
  'is the first harmonic of a note with the gains %j, from C2 to E4',
  async (gains) => {
    for (const note of [36, 40, 43, 47, 52, 55, 59, 64]) {
      expect(wholeNotes(await readingsOf(between(harmonics(hzOf(note), gains), 0, 0.4)))).toEqual([note]);
    }
  },
);

test.each([{ latency: 0.01 }, { semitones: -24 }, { latency: 0.01, semitones: -24 }])(
  'never loses a steady low note with %j',
  async (options) => {
    for (const note of [35, 37, 40]) {
      expect(
        wholeNotes(
          (
            await readingsOf(
              sing(0.6, () => note),
              options,
            )
          ).slice(5),
        ),
      ).toEqual([note]);
    }
  },
);

test('follows a breathy whistle up to 2500 Hz', async () => {
  // From 1000 Hz, at 1500 Hz a second.
  const whistle = Float32Array.from(
    { length: 48000 },
    (_, i) => 0.3 * Math.sin(2 * Math.PI * (i / 48) * (1 + i / 64000)),
  );
  (await readingsOf(mix(whistle, noise(48000, 1, 0.02)))).forEach((hz, i) =>
    expect(Math.abs(noteOf(hz) - noteOf(1000 + 15 * (i + 8)))).toBeLessThan(0.3),
  );
});

test.each([3000, 5000, 9000])('is null for a tone of %d Hz, and no alias of it', async (hz) => {
  expect(wholeNotes(await readingsOf(tone(hz, 24000)))).toEqual([null]);
});

test.each([7, 12, 19, -12])('follows a leap of %d semitones within 50 ms, in noise', async (leap) => {
  const sung = sing(1.5, (time) => (time < 1 ? 52 : 52 + leap) + 0.2 * Math.sin(35 * time));
  const readings = await readingsOf(mix(sung, noise(sung.length, 1, 0.03)));
  expect([wholeNotes(readings.slice(0, 90)), wholeNotes(readings.slice(95))]).toEqual([[52], [52 + leap]]);
});

test.each([
  ['on a telephone', onTelephone],
  ['in a room', inRoom],
])('follows speech %s', async (_, place) => {
  for (const speaker of [MAN, WOMAN]) {
    const readings = await readingsOf(place(say(speaker)));
    // A reading is about 20 ms late.
    expect(percentOnPitch(speaker, (time) => readings[Math.round(100 * time) - 8])).toBeGreaterThan(94);
  }
});
