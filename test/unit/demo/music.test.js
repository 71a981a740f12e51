import { expect, test } from 'vitest';
import { generateMusic } from '../../../demo/media/music.ts';
import { cents, energy, peak, pitchOf } from '../../support/measures.js';

test('the example is eight bars that loop, with a beat, and a bass that follows the chords', () => {
  const { channels, sampleRate } = generateMusic();
  const part = (from, seconds) => channels[0].subarray(from * sampleRate, (from + seconds) * sampleRate);
  expect(channels.map((samples) => samples.length / sampleRate)).toEqual([19.2, 19.2]);
  expect(peak(channels[0])).toBeLessThanOrEqual(1);
  expect(Math.abs(channels[0].at(-1) - channels[0][0])).toBeLessThan(0.001);
  for (let beat = 0.6; beat < 19; beat += 0.6)
    expect(energy(part(beat, 0.02))).toBeGreaterThan(energy(part(beat - 0.02, 0.02)));
  // The bass's second note in a bar is its root, with no drum on it. Any of its low harmonics may be the strongest.
  [55, 43.65, 65.41, 49].forEach((root, bar) => {
    const hz = pitchOf(part(2.4 * bar + 0.45, 0.28), sampleRate);
    expect(Math.abs(cents(hz, root * Math.round(hz / root)))).toBeLessThan(20);
  });
});
