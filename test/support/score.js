// The spectral error between an output and what its source should have become. It knows nothing of any engine.
import FFT from 'fft.js';
import { resample } from './resample.js';
import { SAMPLE_RATE } from './sounds.js';

/** 21, 43 and 85 ms. */
const WINDOWS = [1024, 2048, 4096];
/** Left out at the start; one and a half times as much is left out at the end. */
const MARGIN = 0.3 * SAMPLE_RATE;
const TOP_HZ = 16000;

const analysers = new Map(
  WINDOWS.map((size) => {
    const hann = new Float64Array(size).map((_, i) => Math.sin((Math.PI * i) / size) ** 2);
    return [size, { fft: new FFT(size), hann, frame: new Float64Array(size), spectrum: new Float64Array(2 * size) }];
  }),
);

/** The square roots of the magnitudes around `centre`, which follow loudness better than the magnitudes do. */
function loudness(x, centre, size, bins) {
  const { fft, hann, frame, spectrum } = analysers.get(size);
  const start = Math.round(centre) - size / 2;
  for (let i = 0; i < size; i++) frame[i] = start + i >= 0 && start + i < x.length ? hann[i] * x[start + i] : 0;
  fft.realTransform(spectrum, frame);
  const roots = new Float32Array(bins);
  for (let k = 0; k < bins; k++)
    roots[k] = Math.sqrt(Math.sqrt(spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1]));
  return roots;
}

/** The relative error in dB after the best single gain. */
function errorDb(view, spectrumAt) {
  let [wantedSquares, products, gotSquares] = [0, 0, 0];
  for (const { time, wanted } of view.frames) {
    const got = spectrumAt(time);
    for (let k = 0; k < got.length; k++) {
      wantedSquares += wanted[k] * wanted[k];
      products += wanted[k] * got[k];
      gotSquares += got[k] * got[k];
    }
  }
  return 10 * Math.log10(Math.max(1e-12, 1 - products ** 2 / (wantedSquares * gotSquares || 1)));
}

/** The delay at which the output matches best, to 32 samples, so that no engine is marked down for its latency. */
function bestDelay(view, output) {
  const seen = new Map();
  const spectrumAt = (time) => seen.get(time) ?? seen.set(time, loudness(output, time, view.size, view.bins)).get(time);
  const best = (delays) =>
    delays.map((delay) => [errorDb(view, (time) => spectrumAt(time + delay)), delay]).sort((a, b) => a[0] - b[0])[0][1];
  const coarse = best(Array.from({ length: 56 }, (_, i) => (i - 8) * 256));
  return [128, 64, 32].reduce((delay, step) => best([delay - step, delay, delay + step]), coarse);
}

/**
 * Returns a function that gives the spectra that `source` should become under a window size, a hop apart. The ideal
 * around each moment is the source, resampled to the new pitch, around the moment that it came from.
 */
function idealViews(source, { semitones = 0, rate = 1 } = {}) {
  const pitch = 2 ** (semitones / 12);
  const ideal = resample(source, pitch);
  return (size, hop) => {
    const bins = Math.floor((size * TOP_HZ * Math.min(1, pitch)) / SAMPLE_RATE);
    const times = Array.from(
      { length: Math.floor((source.length / rate - 2.5 * MARGIN) / hop) },
      (_, m) => MARGIN + m * hop,
    );
    return {
      size,
      bins,
      frames: times.map((time) => ({ time, wanted: loudness(ideal, (time * rate) / pitch, size, bins) })),
    };
  };
}

/** Returns a function that takes an engine's delay off the front of an output. */
export function aligner(source, change) {
  const probe = idealViews(source, change)(1024, 1024);
  return (output) => output.subarray(Math.max(0, bestDelay(probe, output)));
}

/** Returns a function that scores an output: the mean error in dB over the three windows, lower being better. */
export function scorer(source, change) {
  const viewOf = idealViews(source, change);
  const probe = viewOf(1024, 1024);
  const views = WINDOWS.map((size) => viewOf(size, size / 2));
  return (output) => {
    const delay = bestDelay(probe, output);
    return (
      views.reduce(
        (sum, view) => sum + errorDb(view, (time) => loudness(output, time + delay, view.size, view.bins)),
        0,
      ) / views.length
    );
  };
}
