import { magnitude, type Factorization, type GridWavelet } from 'rephase/spectral';
import { peakOf } from '../../shared/numbers.js';
import { gainAt } from './transforms.js';

export interface Component {
  /** That of its strongest partial. */
  frequency: number;
  /** Its amplitude in each column. */
  envelope: Float32Array;
}

/** From each component's share of the sound, because the model's own spectra can be far above it in some bands. */
export function describeComponents(factorization: Factorization, transform: GridWavelet): Component[] {
  const { spectra } = factorization;
  return spectra.map((_, solo) => {
    const { rows, length } = magnitude(factorization.mix(spectra.map((_, k) => Number(k === solo))));
    const bands = transform.bands(length);
    const [byBand, byColumn] = [new Float32Array(rows.length), new Float32Array(rows[0].length)];
    rows.forEach((row, band) => {
      const gain = gainAt('gridWavelet', bands[band].frequency);
      for (let column = 0; column < row.length; column++) {
        byBand[band] += (row[column] / gain) ** 2;
        byColumn[column] += row[column] ** 2;
      }
    });
    return { frequency: bands[byBand.indexOf(peakOf(byBand))].frequency, envelope: byColumn.map(Math.sqrt) };
  });
}
