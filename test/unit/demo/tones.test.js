import { expect, test } from 'vitest';
import { SAMPLE_RATE, TONES } from '../../../demo/lab/settings.ts';
import { TRANSFORMS, gainAt } from '../../../demo/lab/worker/transforms.ts';
import { magnitude } from '../../../src/spectral/index.ts';
import { tone } from '../../support/signals.js';

test.for(Object.keys(TONES))('the Lab’s brush knows how a tone looks in %s', async (name) => {
  const transform = await TRANSFORMS[name]();
  const bands = transform.bands(SAMPLE_RATE);
  for (const near of [100, 1000]) {
    const band = bands.findIndex(({ frequency }) => frequency >= near);
    const { frequency, count } = bands[band];
    const levelOf = (hz) => magnitude(transform.analyze(tone(hz, SAMPLE_RATE, SAMPLE_RATE, 1))).rows[band][count >> 1];
    const deviation = Math.max(TONES[name].least, TONES[name].share * frequency);
    expect(levelOf(frequency) / gainAt(name, frequency)).toBeCloseTo(1, 1);
    expect(levelOf(frequency + deviation) / levelOf(frequency)).toBeCloseTo(Math.exp(-1 / 2), 1);
  }
});
