import { expect, test } from 'vitest';
import { between, monoEngine, shift, stream } from '../../support/drive.js';
import { centroid, clickOf, residualDb } from '../../support/measures.js';
import { addBeep, noise, tone } from '../../support/signals.js';
import { resample } from '../../support/resample.js';

/** The mean delay in ms of short beeps, which fall at different places in the hop. */
function delayMs(engine) {
  const centres = [0, 1, 2, 3, 4].map((n) => 9600 + 14437 * n);
  const [output] = stream(engine, [
    centres.reduce((x, centre) => addBeep(x, centre, 480, 2000), new Float32Array(86400)),
  ]);
  return centres.map((centre) => (centroid(output.subarray(centre - 2400, centre + 9600)) - 2400) / 48);
}

test.each([8000, 11025, 44100, 48000, 192000])(
  'with no change the output is the input, delayed, at %d Hz',
  async (sampleRate) => {
    for (const latency of [0.01, 0.0137, 0.02, 0.045, 0.12]) {
      const engine = await monoEngine({ sampleRate, latency });
      expect(engine.latency).toBeLessThanOrEqual(latency);
      expect(engine.latency).toBeGreaterThan(latency - 1 / sampleRate);
      expect(engine.latencyFrames / sampleRate).toBe(engine.latency);
      const input = noise(Math.round(sampleRate / 2));
      const [output] = stream(engine, [input]);
      expect(residualDb(output.subarray(engine.latencyFrames), input.subarray(0, -engine.latencyFrames))).toBeLessThan(
        -100,
      );
    }
  },
);

test('the delay is exact at every latency, also where the window takes all the room', async () => {
  const input = noise(4410);
  for (let frames = 441; frames < 1400; frames += 7) {
    const engine = await monoEngine({ sampleRate: 44100, latency: frames / 44100 });
    const [output] = stream(engine, [input]);
    const { latencyFrames } = engine;
    expect(residualDb(output.subarray(latencyFrames), input.subarray(0, -latencyFrames)), `${frames}`).toBeLessThan(
      -100,
    );
  }
});

test.each([0.01, 0.02, 0.045, 0.12])('the delay is the latency of %d s at every pitch', async (latency) => {
  for (const semitones of [-12, -5, 3, 12]) {
    for (const delay of delayMs(await monoEngine({ latency, semitones }))) {
      expect(Math.abs(delay - 1000 * latency), `${semitones} semitones`).toBeLessThan(1);
    }
  }
});

test.each([0.02, 0.045, 0.08])('a 6 ms beep is on time an octave down, at latency %d', async (latency) => {
  for (let centre = 12000; centre < 12800; centre += 100) {
    const output = await shift(addBeep(new Float32Array(24000), centre, 288, 2000), { latency, semitones: -12 });
    expect(Math.abs((centroid(output) - centre) / 48 - 1000 * latency)).toBeLessThan(0.3);
  }
});

test('a slow swell, which is no attack, has the same delay', async () => {
  for (const semitones of [-12, 12]) {
    const output = await shift(addBeep(new Float32Array(48000), 24000, 19200), { semitones });
    expect(Math.abs((centroid(output) - 24000) / 48 - 20)).toBeLessThan(1);
  }
});

test('the delay is unchanged after a ten-minute glide', async () => {
  const engine = await monoEngine({ semitones: -12 });
  const [second, output] = [tone(440, 48000), new Float32Array(48000)];
  for (let at = 0; at < 600 * 48000; at += 480) {
    engine.semitones = -12 + (24 * at) / (600 * 48000);
    engine.process([second.subarray(at % 48000, (at % 48000) + 480)], [output.subarray(0, 480)]);
  }
  for (const delay of delayMs(engine)) expect(Math.abs(delay - 20)).toBeLessThan(1);
  expect(engine.stats()).toMatchObject({ overruns: 0, underruns: 0 });
});

test.each([0.01, 0.02, 0.045])(
  'after a return to 0 the wet sound is the dry one again, at latency %d',
  async (latency) => {
    // Noise up to a third of the sample rate: any comb filter would show in the residual.
    const input = resample(noise(72000), 2 / 3);
    for (const semitones of [-12, 0.3, 7]) {
      const engine = await monoEngine({ latency, semitones, wet: 0.5 });
      const [output] = stream(engine, [input], 128, (at) => (engine.semitones = at < 48000 ? semitones : 0));
      expect(residualDb(between(output, 1.6), between(input, 1.6 - latency, 2.25 - latency))).toBeLessThan(-80);
    }
  },
);

test('wet at 0 gives the delayed input, and a jump of it makes no click', async () => {
  const engine = await monoEngine({ semitones: 7 });
  const input = tone(440, 48000);
  const [output] = stream(engine, [input], 100, (at) => (engine.wet = at < 24000 ? 1 : 0));
  expect(clickOf(between(output, 0.2))).toBeLessThan(0.02);
  expect(between(output, 0.51)).toEqual(between(input, 0.49, 0.98).map((value) => value + 0));
});
