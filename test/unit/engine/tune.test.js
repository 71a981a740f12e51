// `tune` from sound in to sound out. pitchy is the judge, and pitches are MIDI note numbers.
import { describe, expect, test } from 'vitest';
import { render } from '../../../src/index.ts';
import { between, monoEngine, shift, stream } from '../../support/drive.js';
import { centroid, clickOf, levelRange, mean, pitchOf, powerSpectrum, residualDb } from '../../support/measures.js';
import { hzOf, noteOf, pitchReader, sing } from '../../support/pitch-track.js';
import { mockPlayer } from '../../support/processors.js';
import { addBeep, harmonics, join, tone } from '../../support/signals.js';

const sampleRate = 48000;
const held = (note, seconds = 0.5) => sing(seconds, () => note);
const spread = (values) => Math.max(...values) - Math.min(...values);

/** The pitch every 5 ms between two times. */
function notesOf(sound, from, to, size = 1024) {
  const pitchAt = pitchReader(sound, sampleRate, size);
  return Array.from({ length: Math.round((to - from) / 0.005) }, (_, i) => noteOf(pitchAt(from + 0.005 * i) ?? NaN));
}

/** The most cents by which the pitch is off `note` between two times. */
const centsOff = (sound, note, from = 0.2, to = 0.45, size = 1024) =>
  100 * Math.max(...notesOf(sound, from, to, size).map((heard) => Math.abs(heard - note)));

describe('a hard correction', () => {
  test.each([0.01, 0.02, 0.045, 0.12].flatMap((latency) => [48, 57, 69].map((note) => [latency, note])))(
    'at a latency of %d has note %d, 40 cents flat, in tune 30 ms after it starts to sound',
    async (latency, note) => {
      const input = sing(0.6, (time) => (time < 0.2 ? null : note - 0.4));
      const output = await shift(input, { latency, tune: { scale: 'chromatic', glide: 0 } });
      expect(centsOff(output, note, 0.23 + latency, 0.4 + latency)).toBeLessThan(10);
    },
  );

  test.each([0.02, 0.045, 0.12])('flattens a vibrato at a latency of %d', async (latency) => {
    const input = sing(1, (time) => 57.1 + 0.4 * Math.sin(2 * Math.PI * 6 * time));
    expect(centsOff(await shift(input, { latency, tune: {} }), 57, 0.3, 0.9)).toBeLessThan(15);
  });

  test.each([0.01, 0.02, 0.045])(
    'holds one note through a vibrato of ±100 cents at a latency of %d',
    async (latency) => {
      for (const note of [48, 57.2, 68.8]) {
        const input = sing(1.5, (time) => note + Math.sin(2 * Math.PI * 5.5 * time));
        expect(centsOff(await shift(input, { latency, tune: {} }), Math.round(note), 0.35, 1.45)).toBeLessThan(45);
      }
    },
  );

  test('leaves a right note alone, though its third harmonic drowns the rest', async () => {
    const input = harmonics(hzOf(59), [0.15, 0.15, 1, 0.1, 0.1]);
    const output = between(await shift(input, { tune: { key: 'C' } }), 0.3);
    expect(noteOf(pitchOf(output) / 3)).toBeCloseTo(59, 1);
  });

  test('holds a voice that wavers between two notes on one of them', async () => {
    const input = sing(1.5, (time) => 57.5 + 0.15 * Math.sin(2 * Math.PI * 5 * time));
    expect(spread(notesOf(await shift(input, { tune: {} }), 0.2, 1.45))).toBeLessThan(0.15);
  });

  test.each([
    [{ tune: { key: 'Bb', scale: 'minor pentatonic' } }, 58.9, 58],
    [{ tune: { reference: 432 } }, 57, noteOf(216)],
    [{ tune: { notes: [50, 64] } }, 58, 64],
    [{ tune: { amount: 0.5 } }, 57.4, 57.2],
    [{ tune: {}, semitones: -3.5 }, 57.3, 53.5],
    [{ tune: {}, material: 'music' }, 57.3, 57],
    [{ tune: { notes: [127] }, semitones: 12 }, 50, 74],
  ])('with %j takes %d to %d', async (options, sung, wanted) => {
    expect(centsOff(await shift(held(sung), options), wanted)).toBeLessThan(5);
  });
});

test('a glide of 0.2 s centres a flat note, and keeps its vibrato', async () => {
  const input = sing(1.6, (time) => 56.7 + 0.5 * Math.sin(2 * Math.PI * 6 * time));
  const notes = notesOf(await shift(input, { tune: { glide: 0.2 } }), 0.5, 1.5);
  expect(Math.abs(mean(notes) - 57)).toBeLessThan(0.05);
  expect(spread(notes) / spread(notesOf(input, 0.5, 1.5))).toBeGreaterThan(0.8);
  expect(spread(notes)).toBeLessThan(1.2);
});

describe('a harmony', () => {
  const third = { key: 'C', scale: 'major', steps: 2 };

  test.each([false, true])('turns C, D and B into E, F and D, with preserveFormants %s', async (preserveFormants) => {
    const melody = sing(1.2, (time) => [60, 62, 71][Math.floor(time / 0.4)]);
    const output = await shift(melody, { tune: third, preserveFormants });
    [64, 65, 74].forEach((note, i) => expect(centsOff(output, note, 0.4 * i + 0.1, 0.4 * i + 0.38)).toBeLessThan(5));
  });

  test('keeps the formants if asked, and moves them if not', async () => {
    const brightness = (sound) => Math.log2(centroid(powerSpectrum(between(sound, 0.2)).map(Math.sqrt)));
    const input = held(45);
    const moved = async (preserveFormants) =>
      brightness(await shift(input, { tune: { steps: 7 }, preserveFormants })) - brightness(input);
    expect(12 * (await moved(false))).toBeCloseTo(7, 0);
    expect(Math.abs(12 * (await moved(true)))).toBeLessThan(2);
  });

  test('passes a consonant at the shift of the note before it', async () => {
    // A whistle above the range of the tracker has no pitch for it, and shows the shift.
    const input = join(held(60, 0.3), tone(5000, 4800, sampleRate, 0.1), held(60, 0.2));
    const power = powerSpectrum(between(await shift(input, { tune: third }), 0.35, 0.39));
    const hz = (power.indexOf(Math.max(...power)) * sampleRate) / 2 / power.length;
    expect(Math.abs(noteOf(hz) - noteOf(5000) - 4)).toBeLessThan(0.3);
  });
});

describe('the setting', () => {
  test('changes while a note sounds, with no click and no dip', async () => {
    const settings = [null, { notes: [57] }, { notes: [62] }, { scale: 'major', steps: -2, glide: 0.1 }, { notes: [] }];
    const engine = await monoEngine();
    const [output] = stream(engine, [tone(hzOf(57.3), 96000)], 19200, (at) => (engine.tune = settings[at / 19200]));
    [57.3, 57, 62, 53, 57.3].forEach((note, i) =>
      expect(centsOff(output, note, 0.4 * i + 0.3, 0.4 * i + 0.38)).toBeLessThan(5),
    );
    expect(clickOf(between(output, 0.1))).toBeLessThan(0.002);
    expect(levelRange(between(output, 0.1), 1024).map(Math.abs)).toSatisfy((levels) => Math.max(...levels) < 1);
  });

  test('stays as it was when a new one is refused', async () => {
    const engine = await monoEngine({ tune: { notes: [60] } });
    expect(() => (engine.tune = { key: 'H' })).toThrow(/tune\.key/);
    expect(engine.tune).toEqual({ notes: [60] });
    expect(centsOff(stream(engine, [held(58)])[0], 60)).toBeLessThan(5);
    await expect(render([held(58)], { sampleRate, tune: { scale: [] } })).rejects.toThrow(/tune\.scale/);
  });

  test('of no notes leaves the sound alone', async () => {
    const input = held(57.3);
    const output = await shift(input, { tune: { notes: [] } });
    expect(residualDb(output.subarray(960), input.subarray(0, -960))).toBeLessThan(-80);
  });

  test('leaves the delay as it is', async () => {
    const engine = await monoEngine({ tune: { notes: [86] } });
    const [output] = stream(engine, [addBeep(new Float32Array(24000), 12000, 4800)]);
    expect(engine.latencyFrames).toBe(960);
    expect(Math.abs(centroid(output) - 12960)).toBeLessThan(48);
  });

  test('gives the same sound in blocks of any size', async () => {
    const input = sing(0.5, (time) => 57 + 4 * time);
    const run = async (block) => stream(await monoEngine({ tune: { glide: 0.05 } }), [input], block)[0];
    expect(residualDb(await run(37), await run(1000))).toBe(-Infinity);
  });
});

describe('at another rate', () => {
  test.each([0.5, 2])('render corrects at rate %d', async (rate) => {
    const [output] = await render([held(57.4, 1)], { sampleRate, rate, tune: {} });
    expect(centsOff(output, 57, 0.05)).toBeLessThan(5);
  });

  test('a player corrects a clip of another sample rate', async () => {
    // Played as 44.1 kHz, the clip is 1.47 semitones lower.
    const player = await mockPlayer({ buffer: [held(58.8, 1)], sampleRate: 44100, rate: 0.8, tune: {} });
    await player.start();
    expect(centsOff(player.pull(24000)[0], 57)).toBeLessThan(5);
    player.dispose();
  });
});
