// Holighaus and others (2023), section V-C, with shorter sounds and one start in place of the best of six.
import { cwt, gridWavelet, magnitude, reconstruct, stft } from '../../../../src/spectral/index.ts';
import { spectralError } from '../../../support/wavelets.js';
import { excerpts, median } from './excerpts.js';

const RATE = 22050;
/** The log-normal wavelet that is as wide as the Cauchy wavelet with α = 1000. */
const SIGMA = 1 / Math.sqrt(999);
const GRIDS = [
  { oversampling: 3, bands: 750, compensation: 11 },
  { oversampling: 5, bands: 968, compensation: 13 },
  { oversampling: 10, bands: 1369, compensation: 17 },
];

const oversamplingOf = (transform, length) =>
  transform.bands(length).reduce((sum, { step }) => sum + 2 / (step * RATE), 0);

/** The closest spacing that stays within the oversampling. */
async function classical(oversampling, length) {
  for (let spacing = 20; ; spacing++) {
    const transform = await cwt({ sampleRate: RATE, sigma: SIGMA, spacing, minFrequency: 50 });
    if (oversamplingOf(transform, length) <= oversampling || spacing === 164) return transform;
  }
}

async function transformsAt(grid, length) {
  return {
    'Constant-Q': await classical(grid.oversampling, length),
    Grid: await gridWavelet({ sampleRate: RATE, wavelet: { cauchy: 1000 }, ...grid }),
    STFT: await stft({ sampleRate: RATE, size: 1024, hop: Math.ceil(1026 / grid.oversampling), window: 'hann' }),
  };
}

export async function phaseless(folder, table) {
  const clips = excerpts(folder, 5, 1, RATE);
  const reference = await cwt({ sampleRate: RATE, sigma: SIGMA, spacing: 25, minFrequency: 50, truncation: 9 });
  const errors = clips.map(({ samples }) => spectralError(reference, samples));
  const { length } = clips[0].samples;
  const rows = [];
  for (const grid of GRIDS) {
    for (const [name, transform] of Object.entries(await transformsAt(grid, length))) {
      const levels = [];
      for (const [i, { samples }] of clips.entries()) {
        const options = { method: 'fast-griffin-lim', iterations: 150, phase: 'random' };
        levels.push(errors[i]((await reconstruct(transform, magnitude(transform.analyze(samples)), options)).signal));
      }
      const figures = [oversamplingOf(transform, length), Math.min(...levels), median(levels), Math.max(...levels)];
      rows.push([name, ...figures.map((figure) => figure.toFixed(1))]);
    }
  }
  const title = `Spectral error in dB after 150 fast Griffin-Lim iterations, on 1 s each of ${clips.map(({ name }) => name).join(', ')}`;
  table(
    title,
    ['Transform', 'Oversampling', 'Best', 'Median', 'Worst'],
    rows,
    `The wavelets are as wide as α = 1000, and the STFT has a Hann window of 1024. The measure (equation 9) uses a dense constant-Q
transform, which favours the wavelets. There is one random start, where the paper takes the best of six.`,
  );
}
