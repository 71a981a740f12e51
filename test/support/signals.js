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

/** A second of a steady note at 48 kHz, whose harmonics have these gains. */
export const harmonics = (hz, gains) => mix(...gains.map((gain, h) => tone((h + 1) * hz, 48000, 48000, 0.2 * gain)));

/** Adds a smooth beep centred on sample `centre` to `x`, and returns `x`. */
export function addBeep(x, centre, length, hz = 1000, sampleRate = 48000) {
  for (let i = 0; i < length; i++) {
    const envelope = Math.sin((Math.PI * (i + 0.5)) / length) ** 2;
    x[Math.round(centre - length / 2) + i] += 0.5 * envelope * Math.sin((2 * Math.PI * hz * i) / sampleRate);
  }
  return x;
}

export function mix(...parts) {
  return parts[0].map((_, i) => parts.reduce((sum, part) => sum + part[i], 0));
}

export function join(...parts) {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
