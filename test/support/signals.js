// Test signals. Lengths are in samples.

/** A seeded source of numbers from 0 to 1 (Park and Miller, 1988). */
export function random(seed = 1) {
  let state = 1 + ((seed * 48271 * 7919) % 2147483646);
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export function noise(length, seed = 1, amplitude = 0.5) {
  const next = random(seed);
  return Float32Array.from({ length }, () => amplitude * (2 * next() - 1));
}

export function tone(hz, length, sampleRate = 48000, amplitude = 0.5) {
  return Float32Array.from({ length }, (_, i) => amplitude * Math.sin((2 * Math.PI * hz * i) / sampleRate));
}
