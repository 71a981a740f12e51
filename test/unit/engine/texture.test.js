// What a listener notices first: pulses, attacks, bass, noise and peaks.
import { describe, expect, test } from 'vitest';
import { render } from '../../../src/index.ts';
import { between, shift } from '../../support/drive.js';
import { drums } from '../../support/instruments.js';
import { cents, clickOf, energy, levelDb, levelRange, peak, residualDb, shifted } from '../../support/measures.js';
import { strongestPartials } from '../../support/partials.js';
import { join, mix, noise, tone } from '../../support/signals.js';
import { C_MAJOR, spurDb, steady, vowelGain } from '../../support/sounds.js';
import { edgeJudge, findHits, grainOf, pulseJudge, whiteNoise } from '../../support/texture.js';

const renderMono = async (samples, options) => (await render([samples], { sampleRate: 48000, ...options }))[0];

/** A man's vowel whose harmonics start together in every period. Its pitch moves by `octaves` either way. */
function pulses(seconds, octaves) {
  const breath = noise(48000 * seconds, 3, 0.001);
  let phase = 0;
  return breath.map((air, i) => {
    const hz = 110 * 2 ** (octaves * Math.sin(i / 5000));
    phase += (2 * Math.PI * hz) / 48000;
    let sum = 0;
    for (let h = 1; h * hz < 4000; h++) sum += vowelGain(h * hz) * Math.cos(h * phase);
    return air + 0.01 * sum;
  });
}

describe('a voice keeps its pulses', () => {
  const [spoken, held] = [pulses(2, 0.25), pulses(2, 0)];

  test.each([{ semitones: 5 }, { semitones: -5 }, { rate: 0.7 }])(
    'with %o, unless it is called music',
    async (change) => {
      const lossDb = async (sound, options) =>
        pulseJudge(sound, change)(await renderMono(sound, { latency: 0.02, ...change, ...options }));
      const asMusic = await lossDb(spoken, { material: 'music' });
      expect(await lossDb(spoken, { material: 'voice' })).toBeLessThan(asMusic / 2);
      expect(await lossDb(spoken, {})).toBeLessThan(asMusic / 2);
      expect(await lossDb(spoken, { preserveFormants: true })).toBeLessThan(asMusic / 2);
      expect(await lossDb(held, {})).toBeLessThan(asMusic / 2);
    },
  );

  test('and the change to a chord and back makes no click, and leaves the chord clean', async () => {
    const fade = (x) =>
      x.map((value, i) => value * Math.sin((Math.PI / 2) * Math.min(1, i / 4800, (x.length - i) / 4800)) ** 2);
    const chord = steady(C_MAJOR);
    const output = await renderMono(join(fade(held), fade(chord), fade(held)), { semitones: 5 });
    const asVoice = await renderMono(held, { semitones: 5, material: 'voice' });
    expect(clickOf(output)).toBeLessThan(2 * clickOf(between(asVoice, 0.3, 1.7)));
    expect(spurDb(output.subarray(held.length, held.length + chord.length), C_MAJOR, 2 ** (5 / 12))).toBeLessThan(-28);
  });
});

describe.each([0.02, 0.045, 0.08])('at latency %d', (latency) => {
  const kit = mix(drums(4, 48000).samples, tone(110, 192000, 48000, 0.1));

  test.each([{ semitones: 5 }, { semitones: -5 }, { rate: 0.5 }, { rate: 0.25 }, { rate: 1.5 }])(
    'drums over a bass note sound once, sharp and in place with %o',
    async (change) => {
      const { rate = 1 } = change;
      const output = await renderMono(kit, { latency, ...change });
      const inside = (ms) => ms > 500 && ms < 3500;
      const wanted = findHits(kit).filter(inside);
      const heard = findHits(output).filter((ms) => inside(ms * rate));
      expect(wanted.length).toBeGreaterThan(5);
      expect(heard).toHaveLength(wanted.length);
      heard.forEach((ms, n) => expect(Math.abs(ms - wanted[n] / rate)).toBeLessThanOrEqual(5));
      expect(edgeJudge(kit, change)(output)).toBeLessThan(2);
    },
  );

  test.each([0.5, 0.25])('a note that starts abruptly has no hole after its start, at rate %d', async (rate) => {
    const output = await renderMono(join(new Float32Array(20100), tone(1000, 24000)), { latency, rate });
    const start = 20100 / rate;
    for (const level of levelRange(output.subarray(start, start + 9600), 384)) expect(Math.abs(level)).toBeLessThan(3);
  });

  test.each([0.5, 0.25])('noise at rate %d keeps its level and does not ring', async (rate) => {
    const { levelDb: level, ringDb } = grainOf(await renderMono(whiteNoise(2), { latency, rate }));
    expect(Math.abs(level)).toBeLessThan(1);
    expect(ringDb).toBeLessThan(rate === 0.5 ? 2.1 : 3.5);
  });
});

test.each([
  [0.02, 55],
  [0.02, 82.4],
  [0.045, 41.2],
  [0.045, 43.7],
  [0.045, 49],
  [0.08, 30.9],
  [0.08, 36.7],
])('at latency %d a note of %d Hz stays in tune', async (latency, hz) => {
  const note = mix(...[1, 2, 3, 4, 5, 6].map((h) => tone(h * hz, 120000, 48000, 0.3 / h)));
  for (const semitones of [-5, -2, 2, 5]) {
    const partials = strongestPartials(between(await renderMono(note, { latency, semitones }), 0.4, 2.2), 3);
    partials.forEach((found, i) => expect(Math.abs(cents(found, shifted((i + 1) * hz, semitones)))).toBeLessThan(5));
  }
});

describe('the limiter', () => {
  const music = mix(steady(C_MAJOR).subarray(0, 96000), drums(2, 48000).samples);
  // Clipped at 0.99 from an RMS of −7 dB.
  const drive = 10 ** (-7 / 20) / Math.sqrt(energy(music) / music.length);
  const master = music.map((value) => Math.max(-0.99, Math.min(0.99, drive * value)));

  test.each([{ semitones: -2 }, { semitones: 0.01 }, { semitones: 12 }, { rate: 0.5 }, { rate: 2 }])(
    'keeps a loud master under full scale with %o, and as loud',
    async (change) => {
      const [free, limited] = [await renderMono(master, { ...change, limit: false }), await renderMono(master, change)];
      expect(peak(free)).toBeGreaterThan(1);
      expect(peak(limited)).toBeLessThanOrEqual(1);
      expect(levelDb(free) - levelDb(limited)).toBeLessThan(1);
    },
  );

  test('leaves quieter sound untouched, to the sample', async () => {
    const quiet = master.map((value) => 0.3 * value);
    expect(await shift(quiet, { semitones: -2 })).toEqual(await shift(quiet, { semitones: -2, limit: false }));
  });

  test('gives all channels one gain', async () => {
    const [left, right] = await render([master, master.map((value) => 0.25 * value)], {
      sampleRate: 48000,
      semitones: -2,
    });
    expect(
      residualDb(
        right,
        left.map((value) => 0.25 * value),
      ),
    ).toBeLessThan(-100);
  });
});
