import { powerSpectrum } from './measures.js';

/** The frequencies of the `count` highest peaks in the spectrum of `x`, strongest first. */
export function strongestPartials(x, count, sampleRate = 48000) {
  const levels = powerSpectrum(x, 2 * x.length).map(Math.log);
  const peaks = [...levels.keys()].filter((k) => levels[k] > levels[k - 1] && levels[k] >= levels[k + 1]);
  return peaks
    .sort((a, b) => levels[b] - levels[a])
    .slice(0, count)
    .map((k) => {
      const [below, at, above] = levels.subarray(k - 1, k + 2);
      return ((k + (below - above) / (2 * (below - 2 * at + above))) * sampleRate) / (2 * levels.length);
    });
}
