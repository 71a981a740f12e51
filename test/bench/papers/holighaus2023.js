import { gridWavelet } from '../../../src/spectral/index.ts';
import { factorization } from './support/factorization.js';
import { onsetScores } from './support/onset-scores.js';
import { phaseless } from './support/phaseless.js';
import { TABLE_ONE, WAVELETS } from './support/table-one.js';

export const title = 'Holighaus, Koliander, Hollomey and Pillichshammer (2023)';
export const method = `Table I, and the three applications of section V. The frame bound ratios are found by Lanczos's method on periodic signals,
with the table's M and compensation.`;

async function frameBounds(table) {
  const [rows, errors] = [[], []];
  for (const [delays, oversampling, cells] of TABLE_ONE) {
    const row = [`${delays}, ${oversampling}`];
    for (const [i, [paper, compensation, bands]] of cells.entries()) {
      const options = { sampleRate: 44100, wavelet: WAVELETS[i], bands, compensation, oversampling, delays };
      const ratio = (await gridWavelet(options)).frameBoundRatio();
      errors.push(Math.abs(ratio / paper - 1));
      row.push(`${ratio.toFixed(2)} (${paper.toFixed(2)})${errors.at(-1) > 0.05 ? ' †' : ''}`);
    }
    rows.push(row);
  }
  const names = WAVELETS.map(({ cauchy, bSpline }) => (cauchy ? `α = ${cauchy}` : `ξ = ${bSpline}`));
  const verdict = await gridWavelet({ sampleRate: 44100, delays: 'none' }).then(
    (transform) => `accepted, with a ratio of ${transform.frameBoundRatio()}`,
    (error) => error.message,
  );
  table(
    'Frame bound ratios (Table I in brackets)',
    ['Delays, oversampling', ...names],
    rows,
    `${errors.filter((error) => error <= 0.05).length} of ${errors.length} are within 5 %, and † marks the rest. Without delays: ${verdict}`,
  );
}

export default async function ({ clips, onsets, table }) {
  await frameBounds(table);
  await onsetScores(onsets, table);
  await factorization(table);
  await phaseless(clips, table);
}
