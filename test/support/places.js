// What happens to a voice on its way to the engine, at 48 kHz.
import FFT from 'fft.js';
import { energy } from './measures.js';
import { mix, noise } from './signals.js';
import { SAMPLE_RATE } from './sounds.js';

/** Multiplies the spectrum of `samples` by what `responseFor(spectrumOf, size)` gives, as pairs of real and imaginary parts. */
function filtered(samples, responseFor) {
  const size = 2 ** Math.ceil(Math.log2(samples.length + SAMPLE_RATE));
  const fft = new FFT(size);
  const spectrumOf = (x) => {
    const [padded, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
    padded.set(x);
    fft.realTransform(spectrum, padded);
    fft.completeSpectrum(spectrum);
    return spectrum;
  };
  const [a, b] = [spectrumOf(samples), responseFor(spectrumOf, size)];
  const product = a.map((_, i) => (i % 2 ? a[i] * b[i - 1] + a[i - 1] * b[i] : a[i] * b[i] - a[i + 1] * b[i + 1]));
  fft.inverseTransform(a, product);
  return samples.map((_, i) => a[2 * i]);
}

/** Nothing is left outside 300 to 3400 Hz. */
export const onTelephone = (samples) =>
  filtered(samples, (_, size) =>
    new Float64Array(2 * size).map((_, i) => {
      const hz = (Math.min(i / 2, size - i / 2) * SAMPLE_RATE) / size;
      return Number(i % 2 === 0 && hz >= 300 && hz <= 3400);
    }),
  );

function dullNoise(length, seed, follow) {
  let last = 0;
  return noise(length, seed).map((value) => (last += follow * (value - last)));
}

function withEnergy(samples, wanted) {
  const gain = Math.sqrt(wanted / energy(samples));
  return samples.map((value) => gain * value);
}

/** As a laptop hears it: an echo that falls by 60 dB in 0.35 s, about 8 dB under the voice, and noise 25 dB under it. */
export function inRoom(samples) {
  const length = 0.35 * SAMPLE_RATE;
  const tail = dullNoise(length, 1, 0.5).map((value, i) => (i < 150 ? 0 : value * 10 ** ((-3 * i) / length)));
  // A dull echo is about three times as strong where speech is as it is overall.
  const response = withEnergy(tail, 10 ** -0.8 / 3).fill(1, 0, 1);
  const heard = filtered(samples, (spectrumOf) => spectrumOf(response));
  return mix(heard, withEnergy(dullNoise(samples.length, 2, 0.1), 10 ** -2.5 * energy(samples)));
}
