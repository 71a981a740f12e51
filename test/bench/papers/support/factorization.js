// Holighaus and others (2023), section V-A, on a mix whose sources are known.
import { gridWavelet, nmf, stft } from '../../../../src/spectral/index.ts';
import { duet, separationDb, soloParts } from '../../../support/instruments.js';
import { residualDb } from '../../../support/measures.js';

const RATE = 11025;

export async function factorization(table) {
  const { mix, sources } = duet(8, RATE);
  const transforms = {
    "Grid, the paper's settings": await gridWavelet({
      sampleRate: RATE,
      wavelet: { cauchy: 450 },
      bands: 448,
      compensation: 6,
    }),
    'STFT of 1024': await stft({ sampleRate: RATE, size: 1024, hop: 512, window: 'sine' }),
  };
  const rows = [];
  for (const [name, transform] of Object.entries(transforms)) {
    for (const seed of [0, 1, 2]) {
      const result = await nmf(transform.analyze(mix), { seed });
      const { costs } = result;
      const parts = soloParts(transform, result);
      const sum = mix.map((_, i) => parts.reduce((total, part) => total + part[i], 0));
      rows.push([
        name,
        seed,
        `${costs[0].toFixed(2)} to ${costs.at(-1).toFixed(2)}`,
        costs.filter((cost, i) => cost > costs[i - 1]).length,
        Math.min(...separationDb(parts, sources)).toFixed(1),
        residualDb(sum, mix).toFixed(0),
      ]);
    }
  }
  const header = ['Transform', 'Seed', 'Cost', 'Rises', 'SDR of the worse source, dB', 'Sum against the input, dB'];
  table(
    'NMF of a generated duet: 10 components, λ = 25, 200 iterations',
    header,
    rows,
    `A plucked string and a reed of equal energy, with the paper's α = 450 and M = 448. Each component is given to the source that
it resembles most. SDR is the source's energy over that of the difference.`,
  );
}
