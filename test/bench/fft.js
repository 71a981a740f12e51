// Times our real FFT beside PFFFT's WebAssembly SIMD build: one forward and one inverse transform, bins in order.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import loadPffft from '@echogarden/pffft-wasm/simd';
import { testKernels } from '../support/kernels.js';
import { noise } from '../support/signals.js';
import { figure, publish, quantile, table } from './report.js';

const wasmBinary = readFileSync(
  createRequire(import.meta.url)
    .resolve('@echogarden/pffft-wasm/simd')
    .replace(/js$/, 'wasm'),
);
const pffft = await loadPffft({ wasmBinary });
const createWorkspace = await testKernels('fft', { checked: false });

function ours(size) {
  const space = createWorkspace();
  const plan = space.reserve(space.kernels.realFftPlanBytes(size));
  const signal = space.store(noise(size));
  const [re, im, back] = [0, 1, 2].map(() => space.reserve(4 * size));
  space.kernels.planRealFft(plan, size);
  return () => {
    space.kernels.realFft(plan, signal, re, im);
    space.kernels.inverseRealFft(plan, re, im, back);
  };
}

function theirs(size) {
  const setup = pffft._pffft_new_setup(size, 0);
  const [signal, spectrum, back, work] = [0, 1, 2, 3].map(() => pffft._pffft_aligned_malloc(4 * size));
  pffft.HEAPF32.set(noise(size), signal / 4);
  return () => {
    pffft._pffft_transform_ordered(setup, signal, spectrum, work, 0);
    pffft._pffft_transform_ordered(setup, spectrum, back, work, 1);
  };
}

const rows = [];
for (const size of [1024, 2048, 3072, 4096, 8192]) {
  const runs = [ours(size), theirs(size)];
  const times = [[], []];
  for (let round = 0; round < 30; round++) {
    runs.forEach((run, i) => {
      const start = performance.now();
      for (let repeat = 0; repeat < 1000; repeat++) run();
      times[i].push(performance.now() - start);
    });
  }
  const medians = times.map((ms) => quantile(ms, 0.5));
  rows.push([size, ...[...medians, medians[0] / medians[1]].map((value) => figure(value, 2))]);
}
await publish(
  { name: 'fft', title: 'FFT', command: 'bench:fft' },
  `One forward and one inverse real FFT, beside the SIMD build of @echogarden/pffft-wasm. The times are medians.`,
  table(['Size', 'Rephase µs', 'PFFFT µs', 'Ratio'], rows),
);
