// Generated instruments, for tests and benchmarks that need to know what was played.
import { residualDb } from './measures.js';
import { noise, random } from './signals.js';

function addNote(track, sampleRate, { start, seconds, hz, partials, envelope }) {
  const first = Math.round(start * sampleRate);
  for (let i = 0; i < seconds * sampleRate && first + i < track.length; i++) {
    const time = i / sampleRate;
    const wave = partials.reduce((sum, level, n) => sum + level * Math.sin(2 * Math.PI * hz * (n + 1) * time), 0);
    track[first + i] += envelope(time) * Math.min(1, (seconds - time) / 0.03) * wave;
  }
}

/** A plucked string and a reed, with two notes each. They overlap in time and in range, and have equal energy. */
export function duet(seconds, sampleRate) {
  const [string, reed] = [0, 1].map(() => new Float32Array(seconds * sampleRate));
  for (let n = 0; 0.5 * n < seconds; n++) {
    const partials = [1, 0.7, 0.5, 0.35, 0.25, 0.15, 0.1, 0.07];
    const envelope = (time) => 0.2 * Math.min(1, time / 0.005) * Math.exp(-6 * time);
    addNote(string, sampleRate, { start: 0.5 * n, seconds: 0.45, hz: [196, 261.63][n % 2], partials, envelope });
  }
  for (let n = 0; 0.2 + 0.85 * n < seconds; n++) {
    const partials = [1, 0.05, 0.6, 0.05, 0.35, 0.03, 0.15];
    const envelope = (time) => 0.1 * Math.min(1, time / 0.05);
    addNote(reed, sampleRate, { start: 0.2 + 0.85 * n, seconds: 0.6, hz: [329.63, 466.16][n % 2], partials, envelope });
  }
  const gain = Math.sqrt(string.reduce((sum, x) => sum + x * x, 0) / reed.reduce((sum, x) => sum + x * x, 0));
  const sources = [string, reed.map((x) => gain * x)];
  return { sources, mix: string.map((x, i) => x + sources[1][i]) };
}

/** Gives each component to the source that it resembles most, and returns each source's signal to distortion in dB. */
export function separationDb(parts, sources) {
  const likeness = (part, source) => part.reduce((sum, x, i) => sum + x * source[i], 0);
  const sums = sources.map((source) => new Float32Array(source.length));
  for (const part of parts) {
    const sum = sums[likeness(part, sources[0]) > likeness(part, sources[1]) ? 0 : 1];
    part.forEach((x, i) => (sum[i] += x));
  }
  return sums.map((sum, i) => -residualDb(sum, sources[i]));
}

/** Bursts of noise over a thump, at uneven times and levels, on a faint hiss. */
export function drums(seconds, sampleRate, seed = 1) {
  const next = random(seed);
  const samples = noise(seconds * sampleRate, seed, 1e-4);
  const onsets = [];
  for (let start = 0.2; start < seconds - 0.4; start += 0.12 + 0.3 * next()) {
    const [level, hz, first] = [0.05 + 0.4 * next(), 60 + 200 * next(), Math.round(start * sampleRate)];
    for (let i = 0; i < 0.4 * sampleRate; i++) {
      const time = i / sampleRate;
      samples[first + i] += level * Math.exp(-30 * time) * (2 * next() - 1 + Math.sin(2 * Math.PI * hz * time));
    }
    onsets.push(start);
  }
  return { samples, onsets };
}

/** Each component of a factorisation on its own, as sound. */
export function soloParts(transform, { spectra, mix }) {
  return spectra.map((_, solo) => transform.synthesize(mix(spectra.map((_, k) => Number(k === solo)))));
}
