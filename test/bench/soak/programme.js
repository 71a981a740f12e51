import { addBeep, mix, noise, random, tone } from '../../support/signals.js';

/** A chord, hiss and attacks, at 48 kHz, ending in a moment of digital silence. */
export function programme(length, seed) {
  const next = random(seed);
  const chord = [110, 277, 659].map((hz) => tone(hz, length, 48000, 0.1));
  const sound = mix(noise(length, seed, 0.02), ...chord);
  for (let at = 5000; at < length - 5000; at += Math.round(5000 + 20000 * next()))
    addBeep(sound, at, 200, 500 + 4000 * next());
  return sound.fill(0, Math.round(0.96 * length));
}
