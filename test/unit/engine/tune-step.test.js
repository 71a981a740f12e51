// The tuning logic alone, on pitch tracks that are known exactly. Pitches are MIDI numbers, and null is no pitch.
import { describe, expect, test } from 'vitest';
import { checkTune } from '../../../src/engine/plan/tune.ts';
import { packTune } from '../../../src/engine/tune-schedule.ts';
import { Tuning } from '../../../src/generated/boundary.ts';
import { testKernels } from '../../support/kernels.js';
import { mean } from '../../support/measures.js';

const HOP = 0.004;
const swing = (time, hz, depth) => depth * Math.sin(2 * Math.PI * hz * time);
const spread = (values) => Math.max(...values) - Math.min(...values);
const from = (values, start, end = Infinity) => values.slice(Math.round(start / HOP), Math.round(end / HOP));
const moves = (values) => values.slice(1).map((value, i) => Math.abs(value - values[i]));

let notes;
const makeSpace = await testKernels('tune', { host: { noteAt: (index) => notes[index] } });

/** Gives the shift and the pitch that results, for each hop. `before(set, hop)` is called ahead of each. */
function sing(options, seconds, pitchAt, before) {
  const space = makeSpace();
  const tuning = new Tuning(space.floats.buffer, space.reserve(Tuning.size));
  const set = (given) => {
    const packed = packTune(structuredClone(checkTune(given)));
    tuning.bytes.set(packed.bytes);
    notes = packed.notes;
  };
  set(options);
  const tune = space.kernels.make(tuning.address);
  const [shifts, heard] = [[], []];
  for (let hop = 0; hop < seconds / HOP; hop++) {
    before?.(set, hop);
    const pitch = pitchAt(hop * HOP);
    shifts.push(space.kernels.run(tune, tuning.address, pitch === null ? 0 : 440 * 2 ** ((pitch - 69) / 12), HOP));
    heard.push(pitch + shifts[hop]);
  }
  space.release();
  return { shifts, heard };
}

const settled = (options, pitch) =>
  Number(
    sing(options, 0.1, () => pitch)
      .heard.at(-1)
      .toFixed(6),
  );

describe('the note', () => {
  test.each([
    [{}, 60.6, 61],
    [{ key: 'D' }, 60.2, 61],
    [{ key: 'Bb', scale: 'minor' }, 62.2, 63],
    [{ key: 'f♯', scale: 'blues' }, 67.6, 69],
    [{ key: 'Cb', scale: [0, 7, 12] }, 64, 66],
    [{ scale: [0, 3.5] }, 63, 63.5],
    [{ scale: 'major', steps: 2 }, 60, 64],
    [{ scale: 'major', steps: 2 }, 62.3, 65],
    [{ scale: 'major', steps: 2 }, 70.7, 74],
    [{ scale: 'major', steps: -14 }, 60, 36],
    [{ notes: [64, 57, 60] }, 61.9, 60],
    [{ notes: [57] }, 70, 57],
    [{ notes: [57, 60, 64], steps: 5 }, 57, 64],
    [{ notes: [] }, 60.3, 60.3],
    [{ amount: 0.5 }, 60.4, 60.2],
    [{ amount: 0 }, 60.4, 60.4],
    [{ amount: 0.25, notes: [64] }, 60, 61],
    [{ amount: 0.5, scale: 'major', steps: 2 }, 60.4, 64.2],
    [null, 60.3, 60.3],
  ])('%j takes %d to %d', (options, pitch, wanted) => expect(settled(options, pitch)).toBe(wanted));

  test('may be one of any number', () => {
    const everyCent = Array.from({ length: 12701 }, (_, cents) => cents / 100);
    expect(settled({ notes: everyCent, steps: 24 }, 60.304)).toBe(60.54);
  });

  test('follows the reference', () =>
    expect(440 * 2 ** ((settled({ reference: 432 }, 69) - 69) / 12)).toBeCloseTo(432));

  test.each([
    [['harmonic minor', 'harmonicMinor', 'Harmonic-Minor', 'harmonic_minor'], 70.2, 71],
    [['major pentatonic', 'pentatonicMajor'], 65, 64],
    [['minorPentatonic', 'pentatonic-minor'], 62, 63],
  ])('%j are one scale', (names, pitch, wanted) => {
    for (const scale of names) expect(settled({ scale }, pitch)).toBe(wanted);
  });

  test.each([1, 2, -5, 12])('follows a step of %d semitones at once', (step) => {
    const { heard } = sing({}, 1, (time) => 59.8 + (time < 0.5 ? 0 : step));
    expect(from(heard, 0.504)[0]).toBeCloseTo(60 + step);
  });

  test.each([0, 0.2])('does not flutter between two notes, with a glide of %d', (glide) => {
    for (const [hz, depth] of [
      [6, 0.4],
      [2, 0.2],
      [23, 0.3],
    ]) {
      const { heard } = sing({ scale: 'chromatic', glide }, 4, (time) => 60.5 + swing(time, hz, depth));
      expect(Math.abs(mean(from(heard, 1)) - 60.5)).toBeCloseTo(0.5, 1);
      // The correction runs 2 ms ahead of the measured pitch, which is late by that much in an engine but not here.
      const lead = 2 * Math.PI * hz * 0.002;
      expect(spread(from(heard, 1))).toBeLessThan(2.01 * depth * (glide ? 1 : lead));
    }
  });

  test('gives way to one that stays slightly nearer', () => {
    expect(sing({}, 1, (time) => Math.min(60.6, 60 + 3 * time)).heard.at(-1)).toBeCloseTo(61);
  });
});

describe('a wide vibrato', () => {
  const notesFrom = (start, heard) => [...new Set(from(heard, start).map(Math.round))];
  const STARTS = [0, 0.02, 0.045, 0.07, 0.09, 0.11, 0.135, 0.16];

  test.each([4.5, 5.5, 7])('at %d Hz is one note after its first cycle, wherever it starts', (hz) => {
    for (const start of STARTS) {
      for (const centre of [59.8, 60, 60.2]) {
        const { heard } = sing({}, 2, (time) => centre + swing(time + start, hz, 1));
        expect(notesFrom(0.3, heard), `${centre} from ${start}`).toEqual([60]);
      }
    }
  });

  test.each([0, 0.1, 0.5])('that grows out of a steady note in %d s never leaves it', (seconds) => {
    const depthAt = (time) => (time < 0.4 ? 0 : Math.min(1, (time - 0.4) / seconds));
    const { heard } = sing({}, 2, (time) => 60 + swing(time - 0.4, 5.5, depthAt(time + 1e-9)));
    expect(notesFrom(0, heard)).toEqual([60]);
  });

  test.each([1, -1, 2, -5])('goes along to a note %d semitones away', (step) => {
    for (const start of STARTS) {
      const noteAt = (time) => 60 + step * Math.max(0, Math.min(1, (time - 1) / 0.06));
      const { heard } = sing({}, 2, (time) => noteAt(time) + swing(time + start, 5.5, 1));
      expect(notesFrom(1.35, heard), `from ${start}`).toEqual([60 + step]);
    }
  });

  test.each([1, 2])('is not seen in a quick figure of notes %d semitones apart', (step) => {
    const noteAt = (time) => 60 + step * (Math.floor(time / 0.12 + 1e-9) % 2);
    sing({}, 1, noteAt).heard.forEach((heard, hop) => expect(heard).toBeCloseTo(noteAt(hop * HOP)));
  });
});

describe('a glide', () => {
  test.each([0, 0.04, 0.08, 0.125])('centres a flat note and keeps its vibrato, from %d s into a cycle', (start) => {
    const { heard } = sing({ glide: 0.2 }, 1.5, (time) => 59.7 + swing(time + start, 6, 0.5));
    expect(Math.abs(mean(from(heard, 0.5)) - 60)).toBeLessThan(0.02);
    expect(spread(from(heard, 0.5))).toBeGreaterThan(0.9);
  });

  test('corrects nine tenths of an error in its time', () => {
    expect(sing({ glide: 0.2 }, 0.2, () => 59.6).heard.at(-1)).toBeCloseTo(59.96, 3);
  });

  test('keeps a scoop', () => {
    const { heard } = sing({ scale: 'major', glide: 0.2 }, 0.6, (time) => Math.min(62, 61.2 + 10 * time));
    expect(heard[0]).toBeLessThan(61.3);
    expect(Math.max(...moves(heard))).toBeLessThan(0.1);
    expect(heard.at(-1)).toBeCloseTo(62);
  });

  test('does not hold back a harmony', () => {
    const { heard } = sing({ scale: 'major', steps: 2, glide: 1 }, 1, (time) => (time < 0.5 ? 60 : 62));
    expect([heard[0], from(heard, 0.55)[0]]).toEqual([expect.closeTo(64), expect.closeTo(65)]);
  });
});

describe('without a pitch', () => {
  test('a consonant keeps the shift and the note', () => {
    const { shifts, heard } = sing({}, 0.7, (time) => (time < 0.5 ? 60.45 : time < 0.6 ? null : 60.55));
    expect(spread(from(shifts, 0.4, 0.59))).toBeLessThan(1e-9);
    expect(heard.at(-1)).toBeCloseTo(60);
  });

  test('the correction fades with no jump, and the interval stays', () => {
    const { shifts } = sing({ scale: 'major', steps: 2 }, 4, (time) => (time < 0.5 ? 59.6 : null));
    expect(Math.max(...moves(shifts))).toBeLessThan(0.01);
    expect(shifts.at(-1)).toBe(4);
  });

  test('a pitch that is no number poisons nothing', () => {
    const { heard } = sing({ glide: 0.05 }, 1, (time) => (time < 0.1 ? NaN : time < 0.2 ? Infinity : 59.7));
    expect(heard.at(-1)).toBeCloseTo(60);
  });
});

describe('a new setting', () => {
  const changeTo = (options) => (set, hop) => hop === 50 && set(options);

  test('is reached smoothly within 50 ms', () => {
    const { heard } = sing({ notes: [60] }, 0.25, () => 60.2, changeTo({ notes: [64] }));
    expect(Math.max(...moves(heard))).toBeLessThan(2);
    expect(heard.at(-1)).toBeCloseTo(64);
  });

  test('keeps the note that is held', () => {
    const { heard } = sing({}, 0.4, (time) => (time < 0.1 ? 60.45 : 60.55), changeTo({ scale: [0, 1] }));
    expect(heard.at(-1)).toBeCloseTo(60);
  });

  test('of null ends at exactly no shift', () => {
    const { shifts } = sing({ steps: 3 }, 0.4, () => 60.2, changeTo(null));
    expect(shifts.at(-1)).toBe(0);
  });
});

describe('checkTune', () => {
  test.each([
    [true, /tune must be an object/],
    [{ kye: 'C' }, /tune\.kye is unknown/],
    [{ key: 'H' }, /tune\.key .* not "H"/],
    [{ key: 0 }, /tune\.key/],
    [{ scale: 'constructor' }, /tune\.scale must be one of "chromatic"/],
    [{ scale: [] }, /tune\.scale must hold at least one/],
    [{ scale: [0, 400] }, /tune\.scale\[1\] .* 0 to 12/],
    [{ notes: [60, 128] }, /tune\.notes\[1\] .* 0 to 127/],
    [{ notes: [-1] }, /tune\.notes\[0\]/],
    [{ notes: 60 }, /tune\.notes must be an array/],
    [{ notes: [], scale: 'major' }, /tune\.notes and tune\.scale/],
    [{ scale: 'major', steps: 15 }, /tune\.steps .* -14 to 14/],
    [{ steps: 0.5 }, /tune\.steps must be a whole/],
    [{ amount: 50 }, /tune\.amount .* 0 to 1/],
    [{ glide: 200 }, /tune\.glide .* 0 to 10/],
    [{ reference: NaN }, /tune\.reference/],
  ])('refuses %j', (value, message) => expect(() => checkTune(value)).toThrow(message));

  test("keeps a copy of the options, even of a framework's proxy", () => {
    const notes = [60];
    const plan = checkTune(new Proxy({ notes: new Proxy(notes, {}) }, {}));
    notes.push(64);
    expect(structuredClone(plan).options).toEqual({ notes: [60] });
    expect(() => plan.options.notes.push(64)).toThrow(TypeError);
  });
});
