import { noise } from '../../../support/signals.js';

/** Something like speech: gliding harmonics under a moving formant, in syllables, with a little breath. */
export function voice(length, sampleRate = 16000, hz = 120) {
  const breath = noise(length, 7, 0.002);
  let phase = 0;
  return breath.map((air, i) => {
    const turn = (2 * Math.PI * i) / sampleRate;
    const pitch = hz * 2 ** (0.25 * Math.sin(1.3 * turn) + 0.02 * Math.sin(5.1 * turn));
    const formant = 900 + 500 * Math.sin(2.1 * turn);
    phase += (2 * Math.PI * pitch) / sampleRate;
    let sum = 0;
    for (let k = 1; k <= 16; k++)
      sum += (1 / k + 1 / (1 + ((k * pitch - formant) / 150) ** 2)) * Math.sin(k * phase + k * k);
    return air + 0.15 * sum * Math.sin(1.7 * turn) ** 2;
  });
}
