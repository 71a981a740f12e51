import { expect, test } from 'vitest';
import { gridWavelet } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { join, mix, noise, tone } from '../../support/signals.js';

const sampleRate = 48000;
const transform = await gridWavelet({ sampleRate, dual: true });

/** Sends `samples` through both streams, and returns the result and the most samples that were on their way. */
function throughStreams(samples, block, edit = () => {}) {
  const [analysis, synthesis, parts] = [transform.stream(), transform.synthesisStream(), []];
  const finish = (columns) => parts.push(synthesis.push(columns.map((column) => (edit(column), column))));
  let [returned, waiting] = [0, 0];
  for (let at = 0; at < samples.length; at += block) {
    finish(analysis.push(samples.subarray(at, at + block)));
    returned += parts.at(-1).length;
    waiting = Math.max(waiting, Math.min(samples.length, at + block) - returned);
  }
  finish(analysis.flush());
  return { output: join(...parts, synthesis.flush(samples.length)), waiting, latency: synthesis.latency };
}

test.each([128, 1777, 1e6])('in blocks of %d the input comes back within the stated delay', (block) => {
  const samples = noise(60000);
  const { output, waiting, latency } = throughStreams(samples, block);
  expect(output).toHaveLength(samples.length);
  expect(residualDb(output, samples)).toBeLessThan(-60);
  expect(waiting).toBeLessThanOrEqual(Math.round(latency * sampleRate));
  expect(waiting).toBeGreaterThan(latency * sampleRate - 2 * transform.hop);
});

test('erasing bands of a live sound takes out a whistle, and leaves the note', () => {
  const note = tone(440, 60000);
  const bands = transform.bands(0);
  const { output } = throughStreams(mix(note, tone(3000, 60000)), 128, ({ re, im }) =>
    bands.forEach(({ frequency }, band) => {
      if (frequency > 2000 && frequency < 4500) re[band] = im[band] = 0;
    }),
  );
  expect(residualDb(output.subarray(12000, 48000), note.subarray(12000, 48000))).toBeLessThan(-45);
});

test('batch synthesis with the dual is accurate to −60 dB, and a stream without it is refused', async () => {
  const samples = noise(30000);
  expect(residualDb(transform.synthesize(transform.analyze(samples)), samples)).toBeLessThan(-60);
  const plain = await gridWavelet({ sampleRate });
  expect(() => plain.synthesisStream()).toThrow('dual: true');
});
