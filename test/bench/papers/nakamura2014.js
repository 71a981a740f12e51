import { cwt, magnitude, reconstruct } from '../../../src/spectral/index.ts';
import { noise, tone } from '../../support/signals.js';
import { centsFrom, convolutionErrorDb, spectralError, truncationDb } from '../../support/wavelets.js';
import { cellsOf, excerpts, median } from './support/excerpts.js';

export const title = 'Nakamura and Kameoka (2014)';
export const method = `The paper's settings: 16 kHz, a log-normal wavelet with σ = 0.02, and 20 cents from 27.5 to 7040 Hz. A band keeps ±Pσ. The
spectral error is always measured with the full-band transform, and the Griffin-Lim runs start from the phases of one noise.
The criterion is equation 9.`;

const RATE = 16000;
const TRUNCATIONS = [1, 2, 3, 5, Infinity];
const nameOf = (truncation) => (truncation === Infinity ? 'full band' : `P = ${truncation}`);
const paperCwt = (truncation) => cwt({ sampleRate: RATE, truncation });

async function accuracy(table) {
  const rows = [];
  for (const truncation of TRUNCATIONS) {
    const error = convolutionErrorDb(await paperCwt(truncation), noise(2 * RATE), RATE, [121, 181, 241, 301, 361]);
    rows.push([
      nameOf(truncation),
      error.toFixed(1),
      truncation === Infinity ? 'none' : truncationDb(truncation).toFixed(1),
    ]);
  }
  table('Against direct convolution, on noise', ['Form', 'Error, dB', 'Energy cut from the wavelet, dB'], rows);
}

/** Every form starts from the phases of the same noise, so that chance favours none. */
async function estimate(transform, samples) {
  const levels = [];
  const { signal } = await reconstruct(transform, magnitude(transform.analyze(samples)), {
    method: 'griffin-lim',
    phase: transform.analyze(noise(samples.length)),
    onIteration: ({ inconsistencyDb }) => levels.push(inconsistencyDb),
  });
  return { signal, level: levels.at(-1), rises: levels.filter((level, i) => level > levels[i - 1]).length };
}

async function quality({ name, samples }, table) {
  const errorOf = spectralError(await paperCwt(Infinity), samples);
  const rows = [];
  for (const truncation of TRUNCATIONS) {
    const { signal, level, rises } = await estimate(await paperCwt(truncation), samples);
    rows.push([nameOf(truncation), errorOf(signal).toFixed(2), level.toFixed(2), rises]);
  }
  for (const truncation of [3, 5]) {
    const fast = await paperCwt(truncation);
    const { signal, inconsistencyDb } = await reconstruct(fast, magnitude(fast.analyze(samples)));
    rows.push([
      `${nameOf(truncation)}, default method and start`,
      errorOf(signal).toFixed(2),
      inconsistencyDb.toFixed(2),
      '',
    ]);
  }
  const header = ['Form', 'Spectral error, dB', 'Criterion, dB', 'Rises of the criterion'];
  table(`100 iterations on 2 s of ${name}`, header, rows);
}

/** The work of an iteration does not depend on the sound. */
async function iterationSeconds(transform, length, iterations) {
  const [times, cells] = [[], transform.analyze(noise(length))];
  await reconstruct(transform, magnitude(cells), {
    method: 'griffin-lim',
    phase: cells,
    iterations,
    onIteration: ({ elapsed }) => times.push(elapsed),
  });
  return median(times.slice(1).map((time, i) => time - times[i]));
}

async function speed(timing, table) {
  const length = 15 * RATE;
  const forms = [];
  for (const truncation of TRUNCATIONS) {
    const transform = await paperCwt(truncation);
    const seconds = timing ? await iterationSeconds(transform, length, truncation === Infinity ? 3 : 30) : undefined;
    forms.push({ truncation, cells: cellsOf(transform, length), seconds });
  }
  const full = forms.at(-1);
  const rows = forms.map(({ truncation, cells, seconds }) => [
    nameOf(truncation),
    cells,
    (full.cells / cells).toFixed(1),
    ...(timing ? [(1000 * seconds).toFixed(1), (full.seconds / seconds).toFixed(1)] : ['not timed', 'not timed']),
  ]);
  table(
    'One iteration on 15 s (the paper: about 100 times faster)',
    ['Form', 'Cells', 'Times fewer', 'ms', 'Times faster'],
    rows,
  );
}

async function transposition(table) {
  const transform = await paperCwt(3);
  const shifts = [-12, -7, 0.5, 3, 12];
  const rows = [];
  for (const hz of [110, 440, 1234]) {
    const magnitudes = magnitude(transform.analyze(tone(hz, 2 * RATE, RATE)));
    const row = [`${hz} Hz`];
    for (const semitones of shifts) {
      const { signal } = await reconstruct(transform, transform.transpose(magnitudes, { semitones }));
      row.push(centsFrom(hz * 2 ** (semitones / 12), signal, RATE));
    }
    rows.push(row);
  }
  table('Cents from the wanted pitch, by semitones of transposition', ['Tone', ...shifts], rows);
}

export default async function ({ clips, timing, table }) {
  await accuracy(table);
  for (const clip of excerpts(clips, 2, 2, RATE)) await quality(clip, table);
  await speed(timing, table);
  await transposition(table);
}
