import { decode, gridWavelet, magnitude, mel, quantize, reconstruct, stft } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { join, noise } from '../../support/signals.js';
import { figure } from '../report.js';
import { median } from './support/excerpts.js';

export const title = 'How long a call waits';
export const method = `The delay of live wavelet synthesis, and the longest time for which a timer could not run during an asynchronous call.`;

const sampleRate = 48000;

/** The last result, and the median ms, of three runs. */
function timed(job) {
  const times = [];
  let result;
  for (let round = 0; round < 3; round++) {
    const began = performance.now();
    result = job();
    times.push(performance.now() - began);
  }
  return [result, median(times)];
}

async function dual(table) {
  const [transform, samples] = [await gridWavelet({ sampleRate, dual: true }), noise(10 * sampleRate)];
  const [cells, analysisMs] = timed(() => transform.analyze(samples));
  const [, synthesisMs] = timed(() => transform.synthesize(cells));
  const [analysis, synthesis] = [transform.stream(), transform.synthesisStream()];
  const [output, liveMs] = timed(() => {
    const parts = [];
    for (let at = 0; at < samples.length; at += 1024)
      parts.push(synthesis.push(analysis.push(samples.subarray(at, at + 1024))));
    return join(...parts, synthesis.push(analysis.flush()), synthesis.flush(samples.length));
  });
  table(
    'The default grid with its dual, on 10 s of noise at 48 kHz',
    ['Streamed error, dB', 'Delay, ms', 'Times real time', 'Batch synthesis over analysis'],
    [
      [
        figure(residualDb(output, samples)),
        figure(1000 * synthesis.latency, 0),
        figure(10000 / liveMs, 0),
        figure(synthesisMs / analysisMs),
      ],
    ],
  );
}

/** The longest time in ms for which a timer could not run during `job`. */
async function longestBlock(job) {
  let [last, longest] = [performance.now(), 0];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await job();
  clearInterval(timer);
  tick();
  return figure(longest, 0);
}

async function blocking(table) {
  const samples = noise(600 * sampleRate);
  const [transform, bank, grid] = [
    await stft(),
    await mel({ sampleRate }),
    await gridWavelet({ sampleRate, dual: true }),
  ];
  const rows = [];
  const add = async (name, input, job) => rows.push([name, await longestBlock(() => job(input))]);
  const iterations = 1;
  for (const phase of ['gradient', 'random'])
    await add(`reconstruct from '${phase}'`, magnitude(transform.analyze(samples)), (input) =>
      reconstruct(transform, input, { phase, iterations }),
    );
  await add('reconstruct from mel bands', bank.analyze(samples), (input) => reconstruct(bank, input, { iterations }));
  await add('decode', quantize(transform.analyze(samples), { amplitudeBits: 6, phaseBits: 2 }), (input) =>
    decode(transform, input, { iterations }),
  );
  await add('analyzeAsync and synthesizeAsync', samples, async (input) =>
    grid.synthesizeAsync(await grid.analyzeAsync(input)),
  );
  table('The longest block, on ten minutes at 48 kHz', ['Call', 'ms'], rows);
}

export default async function run({ timing, table }) {
  if (!timing) return;
  await dual(table);
  await blocking(table);
}
