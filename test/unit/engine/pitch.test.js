import { describe, expect, test } from 'vitest';
import { between, monoEngine, shift, stream } from '../../support/drive.js';
import { cents, clickOf, levelDb, levelRange, pitchOf, shifted } from '../../support/measures.js';
import { tone } from '../../support/signals.js';

const cases = (as, bs) => as.flatMap((a) => bs.map((b) => [a, b]));

describe('a steady tone', () => {
  test.each([...cases([0.01, 0.02, 0.045, 0.12], [-12, -5, 0.3, 7, 12]), [0.02, -24]])(
    'lands in tune and level at latency %d, %d semitones',
    async (latency, semitones) => {
      for (const hz of [200, 443, 1000, 2345, 4000]) {
        const output = between(await shift(tone(hz, 43200), { semitones, latency }), 0.3);
        expect(Math.abs(cents(pitchOf(output), shifted(hz, semitones))), `${hz} Hz`).toBeLessThan(0.5);
        expect(Math.abs(levelDb(output)), `${hz} Hz`).toBeLessThan(0.3);
      }
    },
  );

  test.each(cases([8000, 22050, 44100, 96000, 192000], [0.01, 0.02, 0.12]))(
    'lands in tune at %d Hz, latency %d',
    async (sampleRate, latency) => {
      for (const semitones of [-7, 7]) {
        const output = await shift(tone(440, sampleRate, sampleRate), { sampleRate, semitones, latency });
        const steady = between(output, 0.4, 1, sampleRate);
        expect(Math.abs(cents(pitchOf(steady, sampleRate), shifted(440, semitones)))).toBeLessThan(1);
        expect(Math.abs(levelDb(steady))).toBeLessThan(0.5);
      }
    },
  );

  test.each(cases([0.01, 0.02, 0.045], [12, 24]))(
    'that would pass Nyquist leaves no alias at latency %d, +%d',
    async (latency, semitones) => {
      for (let hz = shifted(24000, -semitones) + 150; hz < 24000; hz += 1111) {
        expect(levelDb(between(await shift(tone(hz, 19200), { semitones, latency }), 0.2)), `${hz} Hz`).toBeLessThan(
          -60,
        );
      }
    },
  );

  test('keeps its treble', async () => {
    expect(levelDb(between(await shift(tone(18000, 24000), { semitones: -12 }), 0.2))).toBeGreaterThan(-0.5);
    expect(levelDb(between(await shift(tone(9000, 24000), { semitones: 12 }), 0.2))).toBeGreaterThan(-0.5);
  });

  test('with an offset keeps the offset, and does not buzz', async () => {
    const output = between(
      await shift(
        tone(440, 48000).map((value, i) => (i < 9600 ? value : 0) + 0.1),
        { semitones: 5 },
      ),
      0.5,
    );
    for (const value of [Math.min(...output), Math.max(...output)]) expect(value).toBeCloseTo(0.1, 3);
  });
});

describe.each([0.01, 0.02, 0.045, 0.08])('a moving pitch at latency %d', (latency) => {
  async function automate(semitonesAt) {
    const engine = await monoEngine({ latency, semitones: semitonesAt(0) });
    return stream(engine, [tone(440, 120000)], 32, (at) => (engine.semitones = semitonesAt(at / 48000)))[0];
  }

  // A step of −50 dB would read 0.005. The tone itself reads 0.0001 at its highest.
  const NO_CLICK = 0.002;

  test('ramps over two octaves with no click and no dip', async () => {
    const output = await automate((time) => -12 + 24 * Math.max(0, Math.min(1, time - 0.5)));
    expect(clickOf(between(output, 0.3))).toBeLessThan(NO_CLICK);
    for (const level of levelRange(between(output, 0.3), 1200)) expect(Math.abs(level)).toBeLessThan(1);
    expect(Math.abs(cents(pitchOf(between(output, 0.98, 1.02)), 440))).toBeLessThan(25);
  });

  const jump = (from, to) => automate((time) => (time < 1 ? from : to));

  test.each([
    [-12, 12],
    [12, -12],
    [0, 7],
    [0, -7],
    [-24, 12],
  ])('jumps from %d to %d with no click, at once', async (from, to) => {
    const output = await jump(from, to);
    expect(clickOf(between(output, 0.3))).toBeLessThan(NO_CLICK);
    for (const level of levelRange(between(output, 0.3), 2400)) expect(Math.abs(level)).toBeLessThan(1.5);
    for (const at of [1.1, 1.15, 1.2, 1.25]) {
      expect(Math.abs(cents(pitchOf(between(output, at, at + 0.05)), shifted(440, to)))).toBeLessThan(25);
    }
    expect(Math.abs(cents(pitchOf(between(output, 1.6)), shifted(440, to)))).toBeLessThan(0.5);
  });

  if (latency <= 0.02)
    test('drops four octaves at once', async () => {
      const output = await jump(24, -24);
      for (const level of levelRange(between(output, 0.3), 2400)) expect(Math.abs(level)).toBeLessThan(3);
      expect(Math.abs(cents(pitchOf(between(output, 1.1, 1.3)), 110))).toBeLessThan(50);
      expect(Math.abs(cents(pitchOf(between(output, 1.6)), 110))).toBeLessThan(0.5);
    });

  // This leap draws the hops out fivefold, and the frames waver until the input's step has followed.
  test('drops four octaves with no click, and has settled a second later', async () => {
    const output = await jump(24, -24);
    expect(clickOf(between(output, 0.3))).toBeLessThan(NO_CLICK);
    expect(Math.abs(cents(pitchOf(between(output, 1.1, 1.5)), 110))).toBeLessThan(50);
    expect(Math.abs(cents(pitchOf(between(output, 2)), 110))).toBeLessThan(0.5);
    for (const level of levelRange(between(output, 2), 2400)) expect(Math.abs(level)).toBeLessThan(0.5);
  });
});
