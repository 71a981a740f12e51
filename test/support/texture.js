// What long-window magnitudes cannot see: the pulses of a voice, the edge of a drum hit, and the grain of noise.
// All sound is at 48 kHz unless a comment says otherwise. Nothing here knows of any engine.
import FFT from 'fft.js';
import { energy } from './measures.js';
import { resample } from './resample.js';
import { SAMPLE_RATE } from './sounds.js';

const MILLISECOND = SAMPLE_RATE / 1000;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const decibels = (ratio) => 10 * Math.log10(ratio);

/** The sum of x[i]·x[i + lag] for i from `from` up to `to`. */
function correlation(x, from, to, lag) {
  let sum = 0;
  for (let i = from; i < to; i++) sum += x[i] * x[i + lag];
  return sum;
}

/** Speech is judged at 8 kHz, and these are in its samples. The periods are those of 500 and 60 Hz. */
const SPEECH = { decimation: 6, margin: 2400, hop: 128, reach: 160, shortestPeriod: 16, longestPeriod: 133, order: 10 };

/** The places at which 8 kHz speech is loud and periodic. */
function voicedPlaces(speech) {
  const { margin, hop, shortestPeriod, longestPeriod } = SPEECH;
  const energyAround = (at) => correlation(speech, at - hop, at + hop, 0);
  const loud = (0.1 * 2 * hop * energy(speech)) / speech.length;
  const isPeriodic = (at) => {
    for (let lag = shortestPeriod; lag <= longestPeriod; lag++) {
      const bound = Math.sqrt(energyAround(at) * energyAround(at + lag));
      if (correlation(speech, at - hop, at + hop, lag) > 0.7 * bound) return true;
    }
    return false;
  };
  const places = [];
  for (let at = margin; at + margin < speech.length; at += hop) {
    if (energyAround(at) > loud && isPeriodic(at)) places.push(at);
  }
  return places;
}

/** The filter that leaves what linear prediction cannot foresee in `samples`, by the Levinson-Durbin recursion. */
function whiteningFilter(samples) {
  const { length } = samples;
  const windowed = Float64Array.from(samples, (value, i) => value * Math.sin((Math.PI * (i + 0.5)) / length) ** 2);
  const lags = Array.from({ length: SPEECH.order + 1 }, (_, lag) => correlation(windowed, 0, length - lag, lag));
  let filter = [1];
  let error = lags[0] * (1 + 1e-6) + 1e-20;
  for (let order = 1; order <= SPEECH.order; order++) {
    const reflection = -filter.reduce((sum, tap, i) => sum + tap * lags[order - i], 0) / error;
    filter = [...filter, 0].map((tap, i, taps) => tap + reflection * taps[order - i]);
    error *= 1 - reflection ** 2;
  }
  return filter;
}

/** How pulse-like 8 kHz speech is around a place: the kurtosis of its prediction residual, in dB over Gaussian noise's. */
function peakinessDb(speech, at) {
  const { reach } = SPEECH;
  const samples = speech.subarray(at - reach, at + reach);
  const filter = whiteningFilter(samples);
  const squares = Float64Array.from(
    samples,
    (_, i) => filter.reduce((sum, tap, age) => sum + tap * speech[at - reach + i - age], 0) ** 2,
  );
  const { length } = squares;
  return decibels((length * energy(squares) + 1e-30) / ((length * mean(squares)) ** 2 + 1e-30) / 3);
}

/**
 * Returns a function that gives how far an output's peakiness is from that of the speech in `source`, in dB. About 3.5
 * means that a man's glottal pulses are gone. The output must be lined up with the source, as `render`'s is.
 */
export function pulseJudge(source, { semitones = 0, rate = 1 } = {}) {
  const pitch = 2 ** (semitones / 12);
  const speech = resample(source, SPEECH.decimation);
  const places = voicedPlaces(speech);
  const wanted = mean(places.map((at) => peakinessDb(speech, at)));
  return (output) => {
    // Played back at the source's pitch, so that both have the same number of pulses in a window.
    const restored = resample(output, SPEECH.decimation / pitch);
    return Math.abs(wanted - mean(places.map((at) => peakinessDb(restored, Math.round((at * pitch) / rate)))));
  };
}

/** The energy of the slope of `x` in each millisecond, which favours the treble that marks a hit. */
function slopeEnergies(x) {
  return new Float64Array(Math.floor(x.length / MILLISECOND)).map((_, ms) => {
    const end = Math.min((ms + 1) * MILLISECOND, x.length - 1);
    let sum = 1e-12;
    for (let i = ms * MILLISECOND; i < end; i++) sum += (x[i + 1] - x[i]) ** 2;
    return sum;
  });
}

/** The level of the 4 ms from `ms` on over that of the 12 ms that end 1 ms before, in dB, up to 30. */
function leapDb(energies, ms) {
  const level = (from, to) =>
    energies.subarray(Math.max(0, from), Math.max(0, to)).reduce((sum, value) => sum + value, 1e-12) / (to - from);
  return Math.min(30, decibels(level(ms, ms + 4) / level(ms - 13, ms - 1)));
}

/**
 * The milliseconds at which `x` leaps by 10 dB or more to within 30 dB of its loudest. Hits are over 60 ms apart, and
 * the first and last 300 ms are left out.
 */
export function findHits(x) {
  const energies = slopeEnergies(x);
  const floor = energies.reduce((most, value) => Math.max(most, value)) / 1000;
  const hits = [];
  for (let ms = 300; ms < energies.length - 300; ms++) {
    if (energies[ms] > floor && leapDb(energies, ms) >= 10 && ms - (hits.at(-1) ?? 0) > 60) hits.push(ms);
  }
  return hits;
}

/** The mean of the greatest leap within 20 ms of each of `hits`. */
function sharpnessDb(x, hits) {
  const energies = slopeEnergies(x);
  const leapsNear = (ms) => Array.from({ length: 41 }, (_, i) => leapDb(energies, Math.round(ms) - 20 + i));
  return mean(hits.map((ms) => Math.max(...leapsNear(ms))));
}

/**
 * Returns a function that gives how far the leap in level at an output's hits is from that in `source`, in dB. The
 * output must be lined up with the source.
 */
export function edgeJudge(source, { rate = 1 } = {}) {
  const hits = findHits(source);
  const wanted = sharpnessDb(source, hits);
  const moved = hits.map((ms) => ms / rate);
  return (output) => Math.abs(wanted - sharpnessDb(output, moved));
}

const NOISE_RMS = 0.1;

/** Gaussian white noise (Box and Muller, 1958), the same on every call. */
export function whiteNoise(seconds) {
  let state = 1;
  const next = () => (state = (state * 16807) % 2147483647) / 2147483647;
  return Float32Array.from(
    { length: seconds * SAMPLE_RATE },
    () => NOISE_RMS * Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next()),
  );
}

/**
 * Of what became of `whiteNoise`, from 0.5 to 8 kHz, without its first half second and last second. `levelDb` is its
 * level against the input's. `ringDb` is the spread of its powers under an 85 ms window, in dB over white noise's:
 * above 0 it whistles or sounds metallic.
 */
export function grainOf(output) {
  const [size, lowestBin, highestBin] = [4096, 43, 682];
  const hann = new Float64Array(size).map((_, i) => Math.sin((Math.PI * i) / size) ** 2);
  const [fft, spectrum, powers] = [new FFT(size), new Float64Array(2 * size), []];
  for (let at = SAMPLE_RATE / 2; at + size < output.length - SAMPLE_RATE; at += size / 2) {
    const windowed = hann.map((weight, i) => weight * output[at + i]);
    fft.realTransform(spectrum, windowed);
    for (let k = lowestBin; k <= highestBin; k++) powers.push(spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
  }
  const level = mean(powers);
  return {
    levelDb: decibels(level / (NOISE_RMS ** 2 * energy(hann))),
    ringDb: decibels(mean(powers.map((power) => (power / level - 1) ** 2))),
  };
}
