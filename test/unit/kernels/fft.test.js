import FFT from 'fft.js';
import { expect, test } from 'vitest';
import { testKernels } from '../../support/kernels.js';
import { residualDb } from '../../support/measures.js';
import { noise } from '../../support/signals.js';

const createWorkspace = await testKernels('fft');
const SIZES = [32, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 32768];

/** The definition itself, for the sizes that fft.js does not take. */
function directTransform(re, im) {
  const size = re.length;
  const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from(re, (_, i) => wave((-2 * Math.PI * i) / size)),
  );
  const part = (a, b, sign) =>
    cos.map((_, k) =>
      a.reduce((sum, value, i) => sum + value * cos[(i * k) % size] + sign * b[i] * sin[(i * k) % size], 0),
    );
  return [part(re, im, -1), part(im, re, 1)];
}

function oracle(re, im = new Float32Array(re.length)) {
  if (re.length % 3 === 0) return directTransform(re, im);
  const spectrum = new Float64Array(2 * re.length);
  new FFT(re.length).transform(
    spectrum,
    Array.from(re).flatMap((value, i) => [value, im[i]]),
  );
  return [0, 1].map((part) => spectrum.filter((_, i) => i % 2 === part));
}

function realWorkspace(size) {
  const space = createWorkspace();
  const plan = space.reserve(space.kernels.realFftPlanBytes(size));
  space.kernels.planRealFft(plan, size);
  const [re, im] = [0, 1].map(() => space.reserve(2 * size + 4));
  const expectSpectrumOf = (frame) =>
    oracle(frame).forEach((wanted, part) => {
      expect(residualDb(space.view([re, im][part], size / 2 + 1), wanted.subarray(0, size / 2 + 1))).toBeLessThan(-125);
    });
  return { space, plan, re, im, expectSpectrumOf };
}

test.each([16, 48, ...SIZES])('the complex FFT of size %i matches its oracle', (size) => {
  const space = createWorkspace();
  const plan = space.reserve(space.kernels.fftPlanBytes(size));
  space.kernels.planFft(plan, size);
  const parts = [noise(size, 1), noise(size, 2)];
  const [re, im] = parts.map((part) => space.store(part));
  space.kernels.fft(plan, re, im, re, im);
  oracle(...parts).forEach((wanted, part) =>
    expect(residualDb(space.view([re, im][part], size), wanted)).toBeLessThan(-125),
  );
});

test.each(SIZES)('the real FFT of size %i matches its oracle, and inverts', (size) => {
  const { space, plan, re, im, expectSpectrumOf } = realWorkspace(size);
  const signal = noise(size);
  const [from, back] = [space.store(signal), space.reserve(4 * size)];
  space.kernels.realFft(plan, from, re, im);
  expectSpectrumOf(signal);
  space.kernels.inverseRealFft(plan, re, im, back);
  expect(
    residualDb(
      space.view(back, size),
      signal.map((value) => value * size),
    ),
  ).toBeLessThan(-125);
});

test('the windowed forms wrap around the frame and add to what is there', () => {
  const [size, first, length] = [192, 136, 152];
  const { space, plan, re, im, expectSpectrumOf } = realWorkspace(size);
  const [signal, window, before] = [1, 2, 3].map((seed) => noise(length, seed));
  const [signalAt, windowAt, sum] = [signal, window, before].map((values) => space.store(values));
  space.kernels.realFft(plan, space.store(noise(size)), re, im);
  space.kernels.windowedRealFft(plan, signalAt, windowAt, first, length, re, im);
  const frame = new Float32Array(size);
  signal.forEach((value, i) => (frame[(first + i) % size] = value * window[i]));
  expectSpectrumOf(frame);
  space.kernels.overlapAddInverse(plan, re, im, windowAt, first, length, sum);
  const wanted = before.map((value, i) => value + size * signal[i] * window[i] ** 2);
  expect(residualDb(space.view(sum, length), wanted)).toBeLessThan(-120);
});
