// Measures of what is heard. They know nothing of the engine.
import FFT from 'fft.js';

export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

export function energy(x) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * x[i];
  return sum;
}

/** The energy of `got − wanted`, in dB of `wanted`'s. */
export function residualDb(got, wanted) {
  let error = 0;
  for (let i = 0; i < wanted.length; i++) error += (got[i] - wanted[i]) ** 2;
  return 10 * Math.log10(error / energy(wanted));
}

export const peak = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The level in dB of a sine of `amplitude`. */
export const levelDb = (x, amplitude = 0.5) => 10 * Math.log10((2 * energy(x)) / x.length / amplitude ** 2);

export const cents = (hz, reference) => 1200 * Math.log2(hz / reference);

export const shifted = (hz, semitones) => hz * 2 ** (semitones / 12);

/** Making these takes longer than the transform itself. Only the last window is kept, since lengths vary. */
const transforms = new Map();
let taper = [];

/** Powers under a window whose side lobes fall fast, padded to a power of two of at least `least`. A `shape` of 2 is Hann's. */
export function powerSpectrum(x, least = x.length, shape = 4) {
  const size = 2 ** Math.ceil(Math.log2(least));
  if (!transforms.has(size)) transforms.set(size, new FFT(size));
  if (taper.length !== x.length || taper.shape !== shape) {
    taper = new Float64Array(x.length).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / x.length) ** shape);
    taper.shape = shape;
  }
  const [frame, spectrum, power] = [size, 2 * size, size / 2].map((length) => new Float64Array(length));
  for (let i = 0; i < x.length; i++) frame[i] = x[i] * taper[i];
  transforms.get(size).realTransform(spectrum, frame);
  for (let k = 0; k < power.length; k++) power[k] = spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2;
  return power;
}

/** The frequency of the strongest partial. */
export function pitchOf(x, sampleRate = 48000) {
  const power = powerSpectrum(x, 2 * x.length);
  const top = power.reduce((best, value, k) => (value > power[best] ? k : best), 1);
  const [below, at, above] = [top - 1, top, top + 1].map((k) => Math.log(power[k]));
  return ((top + (below - above) / (2 * (below - 2 * at + above))) * sampleRate) / (2 * power.length);
}

/** The sample on which the energy balances. */
export const centroid = (x) => x.reduce((sum, value, i) => sum + i * value * value, 0) / energy(x);

/** The stretches in which `x` passes `threshold`, as [from, to), counting gaps under `gap` samples as sound. */
export function findSounds(x, threshold, gap) {
  const sounds = [];
  x.forEach((value, i) => {
    if (Math.abs(value) < threshold) return;
    if (sounds.length > 0 && i - sounds.at(-1)[1] < gap) sounds.at(-1)[1] = i + 1;
    else sounds.push([i, i + 1]);
  });
  return sounds;
}

/** The largest fourth difference. It is next to nothing for a low tone, and shows any step or corner. */
export function clickOf(x) {
  let most = 0;
  for (let i = 4; i < x.length; i++)
    most = Math.max(most, Math.abs(x[i] - 4 * x[i - 1] + 6 * x[i - 2] - 4 * x[i - 3] + x[i - 4]));
  return most;
}

/** The lowest and the highest level, in dB of a sine of `amplitude`, over half-overlapping windows. */
export function levelRange(x, window, amplitude = 0.5) {
  const levels = [];
  for (let from = 0; from + window <= x.length; from += window / 2)
    levels.push(levelDb(x.subarray(from, from + window), amplitude));
  return [Math.min(...levels), Math.max(...levels)];
}
