// Low chords and bass notes, whose partials only the long frames can part.
import { describe, expect, test } from 'vitest';
import { createStretcher, render } from '../../../src/index.ts';
import { CHORD_CHANGES, leftHand, lowErrorJudge } from '../../support/chords.js';
import { between, monoEngine, shift, stream } from '../../support/drive.js';
import {
  cents,
  energy,
  levelDb,
  levelRange,
  mean,
  powerSpectrum,
  residualDb,
  shifted,
} from '../../support/measures.js';
import { strongestPartials } from '../../support/partials.js';
import { mockPlayer } from '../../support/processors.js';
import { scorer } from '../../support/score.js';
import { join, mix, noise, random, tone } from '../../support/signals.js';
import { MAN, WOMAN, say } from '../../support/talker.js';

const TRIAD = [130.81, 164.81, 196];
const WEAK_FUNDAMENTAL = [0.12, 0.5, 0.5, 1, 0.6, 0.3];

const renderMono = async (samples, options) => (await render([samples], { sampleRate: 48000, ...options }))[0];
const sines = (notes, sampleRate = 48000) => mix(...notes.map((hz) => tone(hz, 2 * sampleRate, sampleRate, 0.2)));

function expectNotes(output, notes, semitones = 0, sampleRate = 48000) {
  const heard = strongestPartials(between(output, 0.5, 1.5, sampleRate), notes.length, sampleRate).sort(
    (a, b) => a - b,
  );
  notes.forEach((hz, n) => expect(Math.abs(cents(heard[n], shifted(hz, semitones))), `${hz} Hz`).toBeLessThan(5));
}

/** The energy further than 4 Hz from all `notes`, in dB of the total. */
function spurDb(output, notes) {
  const power = powerSpectrum(between(output, 0.5).subarray(0, 65536));
  const isSpur = (k) => notes.every((hz) => Math.abs((k * 48000) / 65536 - hz) > 4);
  return 10 * Math.log10(power.reduce((sum, value, k) => sum + isSpur(k) * value, 0) / power.reduce((a, b) => a + b));
}

describe('a low triad stays in tune', () => {
  test.each([8000, 11025, 22050, 44100, 48000, 96000])('in a render at %d Hz', async (sampleRate) => {
    for (const change of [{ rate: 0.75 }, { rate: 0.5 }, { semitones: -5 }, { semitones: 7, rate: 1.2 }]) {
      const output = await renderMono(sines(TRIAD, sampleRate), { sampleRate, ...change });
      expectNotes(output, TRIAD, change.semitones, sampleRate);
    }
  });

  test('an octave lower too, where its notes are 16 Hz apart', async () => {
    const notes = TRIAD.map((hz) => hz / 2);
    expectNotes(await renderMono(sines(notes), { rate: 0.75 }), notes);
  });

  test('whatever the balance of its notes, although its beats can pass for a voice', async () => {
    const next = random(7);
    for (let trial = 0; trial < 20; trial++) {
      const input = mix(...TRIAD.map((hz) => tone(hz, 96000, 48000, 0.05 + 0.25 * next())));
      expectNotes(await renderMono(input, { rate: 0.75 }), TRIAD);
    }
  });

  test('in a stretcher', async () => {
    const stretcher = await createStretcher({ sampleRate: 48000, channels: 1, rate: 0.75 });
    expectNotes(join(stretcher.push([sines(TRIAD)])[0], stretcher.end()[0]), TRIAD);
  });

  test("in a clip's player", async () => {
    const player = await mockPlayer({ buffer: [sines(TRIAD)], rate: 0.75 });
    await player.start();
    expectNotes(player.pull(96000)[0], TRIAD);
    player.dispose();
  });

  test.each([0.06, 0.08, 0.12])('live, at a latency of %d', async (latency) => {
    for (const semitones of [-3, 2]) expectNotes(await shift(sines(TRIAD), { latency, semitones }), TRIAD, semitones);
  });
});

test.each([30.87, 41.2, 55])(
  'every partial of a bass note at %d Hz with a weak fundamental stays in tune',
  async (hz) => {
    const note = mix(...WEAK_FUNDAMENTAL.map((gain, h) => tone((h + 1) * hz, 96000, 48000, 0.2 * gain)));
    const partials = WEAK_FUNDAMENTAL.map((_, h) => (h + 1) * hz);
    const plucked = note.map((value, i) => value * Math.exp(-i / 48000));
    for (const change of [{ semitones: -2 }, { semitones: 3 }, { rate: 0.75 }])
      expectNotes(await renderMono(plucked, change), partials, change.semitones);
  },
);

test.each([
  [440, 466.16],
  [523.25, 554.37],
  [880, 932.33],
])('%d Hz on the left and %d Hz on the right each stay clean', async (...notes) => {
  const output = await render(
    notes.map((hz) => tone(hz, 96000)),
    { sampleRate: 48000, rate: 0.8 },
  );
  notes.forEach((hz, c) => {
    expectNotes(output[c], [hz]);
    expect(spurDb(output[c], [hz])).toBeLessThan(-40);
    for (const level of levelRange(between(output[c], 0.5, 2), 2400)) expect(Math.abs(level)).toBeLessThan(0.3);
  });
});

test("a pianist's left hand is nearer to its ideal with each step of latency, and nearest in a render", async () => {
  const input = leftHand();
  const judges = CHORD_CHANGES.map((change) => lowErrorJudge(leftHand(change)));
  const errors = [];
  for (const latency of [0.045, 0.06, 0.08, 0.12, undefined]) {
    const outputs = await Promise.all(CHORD_CHANGES.map((change) => renderMono(input, { latency, ...change })));
    errors.push(mean(outputs.map((output, i) => judges[i](output))));
  }
  errors.slice(1).forEach((error, i) => expect(error).toBeLessThan(errors[i] - 1));
  expect(errors.at(-1)).toBeLessThan(-20.5);
});

describe('the long frames', () => {
  test.each([{ rate: 0.5 }, { rate: 0.75 }, { semitones: -3 }, { semitones: 5 }])(
    'give a kick drum no pre-echo at %o',
    async (change) => {
      const kick = Float32Array.from({ length: 24011 }, (_, i) => {
        const time = i / 48000;
        return 0.7 * Math.exp(-time / 0.03) * Math.sin(2 * Math.PI * (48 * time + 2.7 * (1 - Math.exp(-time / 0.03))));
      });
      const output = await renderMono(join(new Float32Array(kick.length), kick, kick, kick), change);
      for (const n of [1, 2, 3]) {
        const at = (n * kick.length) / 48000 / (change.rate ?? 1);
        const [before, hit] = [between(output, at - 0.1, at - 0.003), between(output, at, at + 0.05)].map(energy);
        expect(10 * Math.log10(before / hit)).toBeLessThan(-70);
      }
    },
  );

  test.each([0.75, 1.3])('hand a gliding tone to the short ones and back with no dip, at rate %d', async (rate) => {
    // From 700 to 1500 Hz and back, slowly enough to count as steady.
    let phase = 0;
    const glide = Float32Array.from({ length: 12 * 48000 }, (_, i) => {
      phase += (2 * Math.PI * (1100 - 400 * Math.cos((2 * Math.PI * i) / (12 * 48000)))) / 48000;
      return 0.5 * Math.sin(phase);
    });
    const output = await renderMono(glide, { rate, material: 'music' });
    for (const level of levelRange(between(output, 0.3, 11.7 / rate), 960)) expect(Math.abs(level)).toBeLessThan(0.3);
  });

  test('keep the place of each note between the channels, and so the mono sum', async () => {
    const gains = [0.2, 1, -0.5];
    const left = sines(TRIAD);
    const right = mix(...TRIAD.map((hz, n) => tone(hz, left.length, 48000, 0.2 * gains[n])));
    const [outLeft, outRight] = await render([left, right], { sampleRate: 48000, rate: 0.75 });
    const [sum, alone] = [mix(outLeft, outRight), outLeft].map((x) =>
      powerSpectrum(between(x, 0.5).subarray(0, 65536)),
    );
    TRIAD.forEach((hz, n) => {
      const bin = Math.round((hz * 65536) / 48000);
      expect(Math.sqrt(sum[bin] / alone[bin])).toBeCloseTo(1 + gains[n], 1);
    });
    expect(Math.abs(levelDb(between(outLeft, 0.5, 2), 0.2 * Math.sqrt(3)))).toBeLessThan(0.2);
  });

  test.each([MAN, WOMAN])('leave speech at $hz Hz no worse than at 45 ms', async (speaker) => {
    const input = say(speaker, { seconds: 3 });
    const losses = [];
    for (const change of [{ semitones: 5 }, { semitones: -5 }, { rate: 0.7 }, { rate: 1.5 }]) {
      const judge = scorer(input, change);
      const errorAt = async (latency) => judge(await renderMono(input, { latency, ...change }));
      losses.push((await errorAt(undefined)) - (await errorAt(0.045)));
    }
    expect(mean(losses)).toBeLessThan(0);
  });

  test('let unchanged sound pass exactly again after a change', async () => {
    const input = mix(sines(TRIAD), noise(96000, 1, 0.01));
    const engine = await monoEngine({ latency: 0.12, semitones: 2 });
    const [output] = stream(engine, [join(input, input)], 128, (at) => at > 48000 && (engine.semitones = 0));
    expect(residualDb(output.subarray(144000 + 5760), input.subarray(48000, -5760))).toBeLessThan(-80);
  });
});

test.each([
  ['semitones', 7, tone(440, 96000), (output) => cents(strongestPartials(output, 1)[0], shifted(440, 7)), 20],
  ['rate', 0, join(tone(440, 26400), tone(660, 48000)), (output) => cents(strongestPartials(output, 1)[0], 440), 20],
])("a clip's player answers a change of %s within 60 ms", async (name, value, clip, errorOf, most) => {
  const player = await mockPlayer({ buffer: [clip] });
  await player.start();
  player.pull(24000);
  player[name].value = value;
  expect(Math.abs(errorOf(between(player.pull(4800)[0], 0.06)))).toBeLessThan(most);
  player.dispose();
});
