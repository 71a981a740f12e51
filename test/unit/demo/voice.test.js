import { expect, test } from 'vitest';
import { generateVoice } from '../../../demo/shared/voice.ts';
import { findSounds, peak } from '../../support/measures.js';

test.for([8000, 48000])('the generated voice sings nine notes with headroom, and loops, at %i Hz', (sampleRate) => {
  const [samples] = generateVoice(sampleRate).channels;
  expect(findSounds(samples, 0.01, 0.015 * sampleRate)).toHaveLength(9);
  expect(peak(samples)).toBeCloseTo(0.45);
  expect([samples[0], samples.at(-1)].map(Math.abs)).toEqual([0, 0]);
});
