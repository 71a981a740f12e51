// Run as a process of its own, so that its peak memory is that of one job: batch-cost.js cwt|gridWavelet SECONDS
import * as wavelets from '../../../../src/spectral/index.ts';
import { residualDb } from '../../../support/measures.js';
import { random } from '../../../support/signals.js';

const [name, duration] = process.argv.slice(2);
const transform = await wavelets[name]({ sampleRate: 48000 });
const next = random();
const samples = new Float32Array(48000 * Number(duration)).map(() => next() - 0.5);
const [idle, began] = [process.memoryUsage.rss() - samples.byteLength, performance.now()];
const cells = transform.analyze(samples);
const analyzed = performance.now();
const signal = transform.synthesize(cells);
const result = {
  analysis: (analyzed - began) / 1000,
  synthesis: (performance.now() - analyzed) / 1000,
  megabytes: (1024 * process.resourceUsage().maxRSS - idle) / 1e6,
  errorDb: residualDb(signal, samples),
};
console.log(JSON.stringify(result));
