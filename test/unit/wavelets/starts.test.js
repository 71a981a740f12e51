import { expect, test } from 'vitest';
import { cwt, gridWavelet, magnitude, reconstruct } from '../../../src/spectral/index.ts';
import { duet } from '../../support/instruments.js';
import { residualDb } from '../../support/measures.js';

const sampleRate = 8000;
const samples = duet(1, sampleRate).mix;
const transforms = { cwt: await cwt({ sampleRate, minFrequency: 110 }), grid: await gridWavelet({ sampleRate }) };

test.each(Object.entries(transforms))(
  "on %s, 'zero' starts from the magnitudes as real cells",
  async (_, transform) => {
    const { rows, length } = magnitude(transform.analyze(samples));
    const real = transform.synthesize({ re: rows, im: rows.map((row) => new Float32Array(row.length)), length });
    const { signal } = await reconstruct(transform, { rows, length }, { phase: 'zero', iterations: 0 });
    expect(residualDb(signal, real)).toBeLessThan(-100);
  },
);

test.each([
  ['cwt', 'gradient', ['zero', 'random']],
  ['grid', 'random', ['zero']],
])("on %s the default is '%s', which ends nearer than %j", async (name, best, others) => {
  const transform = transforms[name];
  const from = (phase) => reconstruct(transform, magnitude(transform.analyze(samples)), { phase, iterations: 20 });
  const { signal, inconsistencyDb } = await from(undefined);
  expect(signal).toEqual((await from(best)).signal);
  for (const phase of others) expect(inconsistencyDb).toBeLessThan((await from(phase)).inconsistencyDb);
});

test.each([
  ['a grid', transforms.grid],
  ["a user's transform", { ...transforms.cwt }],
])("'gradient' is refused for %s, even on silence", async (_, transform) => {
  const silence = magnitude(transform.analyze(new Float32Array(2000)));
  await expect(reconstruct(transform, silence, { phase: 'gradient' })).rejects.toThrow(
    "phase 'gradient' needs a transform made by stft(), mel() or cwt()",
  );
});
