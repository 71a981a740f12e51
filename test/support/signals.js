// Test signals. Lengths are in samples.

/** A seeded source of numbers from 0 to 1 (Park and Miller, 1988). */
export function random(seed = 1) {
  let state = 1 + ((seed * 48271 * 7919) % 2147483646);
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** A plain loop, which is several times faster than `from` or `map`. The tests make hundreds of millions of samples. */
export function samplesOf(length, valueAt) {
  const samples = new Float32Array(length);
  for (let i = 0; i < samples.length; i++) samples[i] = valueAt(i);
  return samples;
}

export function noise(length, seed = 1, amplitude = 0.5) {
  const next = random(seed);
  return samplesOf(length, () => amplitude * (2 * next() - 1));
}

export function tone(hz, length, sampleRate = 48000, amplitude = 0.5) {
  return samplesOf(length, (i) => amplitude * Math.sin((2 * Math.PI * hz * i) / sampleRate));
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
  const sum = parts[0].slice();
  for (let i = 0; i < sum.length; i++) {
    let value = 0;
    for (let n = 0; n < parts.length; n++) value += parts[n][i];
    sum[i] = value;
  }
  return sum;
}

export function join(...parts) {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
