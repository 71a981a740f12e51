// Stand-ins for speech with pauses, at 24 kHz.
import { energy } from './measures.js';
import { join, mix, noise } from './signals.js';

export const SPEECH_RATE = 24000;

/** A word of 0.4 s: a soft hiss like an "f", then a vowel at `hz` that dies away. */
export function word(hz, gain = 1) {
  const hiss = noise(0.08 * SPEECH_RATE, hz, 0.06 * gain);
  const vowel = new Float32Array(0.32 * SPEECH_RATE).map((_, i) => {
    const time = i / SPEECH_RATE;
    const envelope = Math.min(1, time / 0.01, Math.exp((0.2 - time) / 0.04), (0.32 - time) / 0.01);
    return [1, 2, 3].reduce((sum, n) => sum + ((0.3 * gain) / n) * envelope * Math.sin(2 * Math.PI * n * hz * time), 0);
  });
  return join(hiss, vowel);
}

export const pause = (seconds) => new Float32Array(Math.round(seconds * SPEECH_RATE));

/** Adds white noise that is `snrDb` under the level of a word. */
export function withNoise(samples, snrDb) {
  const level = Math.sqrt(energy(word(200)) / word(200).length);
  return mix(samples, noise(samples.length, 3, Math.sqrt(3) * level * 10 ** (-snrDb / 20)));
}
