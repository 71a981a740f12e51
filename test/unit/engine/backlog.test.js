import { describe, expect, test } from 'vitest';
import { between, monoEngine, stream } from '../../support/drive.js';
import {
  cents,
  clickOf,
  findSounds,
  levelDb,
  levelRange,
  pitchOf,
  residualDb,
  shifted,
} from '../../support/measures.js';
import { addBeep, join, mix, noise, tone } from '../../support/signals.js';

const hzOf = (number) => 500 + 40 * number;

/** `count` beeps, numbered by their pitch. */
function numberedBeeps(count, period, seconds) {
  const x = new Float32Array(seconds * 48000);
  for (let number = 0; number < count; number++) addBeep(x, (number + 0.5) * period * 48000, 4800, hzOf(number));
  return x;
}

const numbersIn = (x) =>
  findSounds(x, 0.1, 480).map(([from, to]) => Math.round((pitchOf(x.subarray(from, to)) - 500) / 40) + 0);
const upTo = (count) => Array.from({ length: count }, (_, number) => number);

describe.each([0.02, 0.045])('live speed at latency %d', (latency) => {
  test('falls 2 s behind in 10 s at 0.8, and at 1.5 comes back to exactly the latency with every beep', async () => {
    const engine = await monoEngine({ latency, rate: 0.8 });
    const input = numberedBeeps(64, 0.25, 16.5);
    const [output] = stream(engine, [input], 120, (at) => {
      if (at !== 480000) return;
      expect(engine.backlog).toBeCloseTo(2, 4);
      expect(engine.stats().ringFill / 48000).toBeCloseTo(2, 1);
      engine.rate = 1.5;
    });
    expect(engine.backlog).toBe(0);
    expect(numbersIn(output)).toEqual(upTo(64));
    expect(residualDb(between(output, 15), between(input, 15 - latency, 16.5 - latency))).toBeLessThan(-80);
  });

  test('holds the rate at 1 at maxBacklog, and loses nothing', async () => {
    const engine = await monoEngine({ latency, rate: 0.5, maxBacklog: 1 });
    let most = 0;
    const [output] = stream(engine, [numberedBeeps(32, 0.25, 9)], 120, (at) => {
      most = Math.max(most, engine.backlog);
      if (at === 240000) engine.rate = 1.5;
    });
    expect([most, engine.backlog]).toEqual([1, 0]);
    expect(numbersIn(output)).toEqual(upTo(32));
    expect(engine.stats()).toMatchObject({ overruns: 0, underruns: 0 });
  });

  test('leaves no gap and no click in a tone through slowing, the limit, catching up and goLive', async () => {
    const engine = await monoEngine({ latency, semitones: 3, maxBacklog: 0.3 });
    const rates = [1, 0.5, 0.5, 4, 0, 1];
    const [output] = stream(engine, [tone(440, 144000)], 120, (at) => {
      engine.rate = rates[Math.floor(at / 24000)];
      if (at === 132000) engine.goLive();
    });
    expect(engine.backlog).toBe(0);
    expect(clickOf(between(output, 0.2))).toBeLessThan(0.002);
    for (const level of levelRange(between(output, 0.2), 960)) expect(Math.abs(level)).toBeLessThan(0.5);
  });
});

test('goLive drops the backlog, so the next beep is on time', async () => {
  const engine = await monoEngine({ rate: 0.25 });
  const [output] = stream(engine, [numberedBeeps(6, 1, 6)], 120, (at) => {
    if (at !== 192000) return;
    engine.rate = 1;
    engine.goLive();
  });
  expect(numbersIn(output)).toEqual([0, 4, 5]);
  const [from, to] = findSounds(output, 0.1, 480)[1];
  expect((from + to) / 2 / 48000).toBeCloseTo(4.52, 3);
});

describe('a freeze', () => {
  test.each([0, 5])('holds level and pitch for 30 s at %d semitones, after the input has gone', async (semitones) => {
    const engine = await monoEngine({ semitones, maxBacklog: 40 });
    const chord = mix(tone(330, 48000, 48000, 0.4), tone(830, 48000, 48000, 0.3));
    const [output] = stream(
      engine,
      [join(chord, new Float32Array(30 * 48000))],
      4800,
      (at) => (engine.rate = at < 24000 ? 1 : 0),
    );
    for (const level of levelRange(between(output, 0.6), 4800)) expect(Math.abs(level)).toBeLessThan(0.3);
    for (const at of [1, 30])
      expect(Math.abs(cents(pitchOf(between(output, at, at + 1)), shifted(330, semitones)))).toBeLessThan(2);
  });

  test('can still be tuned', async () => {
    const engine = await monoEngine();
    const [output] = stream(engine, [join(tone(440, 48000), new Float32Array(48000))], 4800, (at) => {
      engine.rate = at < 24000 ? 1 : 0;
      engine.semitones = at < 48000 ? 0 : -9;
    });
    expect(Math.abs(cents(pitchOf(between(output, 1.1)), shifted(440, -9)))).toBeLessThan(2);
    expect(Math.abs(levelDb(between(output, 1.1)))).toBeLessThan(0.3);
  });
});

describe('skipPauses', () => {
  /** Phrases of eight beeps with short gaps, and a pause of a second after each. */
  function talk(phrases, floor) {
    const x = noise(phrases * 144000, 1, floor);
    for (let n = 0; n < 8 * phrases; n++)
      addBeep(x, 144000 * Math.floor(n / 8) + 12000 * (n % 8) + 6000, 7200, hzOf(n % 8));
    return x;
  }

  test.each([0, 0.001, 0.01])(
    'keeps a slowed talker near live over a noise floor of %d, and loses no word',
    async (floor) => {
      const engine = await monoEngine({ rate: 0.8, skipPauses: true });
      let most = 0;
      const [output] = stream(engine, [talk(20, floor)], 480, () => (most = Math.max(most, engine.backlog)));
      expect(most).toBeLessThan(0.7);
      expect(numbersIn(output)).toEqual(upTo(160).map((n) => n % 8));
      // The gaps within a phrase are slowed like the words.
      const starts = findSounds(output, 0.1, 480).map(([from]) => from / 48000);
      for (let n = 9; n < 16; n++) expect(starts[n] - starts[n - 1]).toBeCloseTo(0.25 / 0.8, 1);
    },
  );

  test('skips nothing of a sound without pauses', async () => {
    const engine = await monoEngine({ rate: 0.8, skipPauses: true });
    stream(engine, [tone(440, 240000, 48000, 0.05)]);
    expect(engine.backlog).toBeCloseTo(1, 4);
  });
});
