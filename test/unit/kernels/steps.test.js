import { expect, test } from 'vitest';
import { residualDb } from '../../support/measures.js';
import { noise } from '../../support/signals.js';
import {
  BINS,
  CHANNELS,
  angleOf,
  conj,
  createRig,
  eachBin,
  magnitudesOf,
  polar,
  randomSpectra,
  times,
  total,
} from './rig.js';

const expectClose = (got, wanted, db = -110) => expect(residualDb(got.flat(3), wanted.flat(3))).toBeLessThan(db);

test('measure gives the magnitude over all channels, and its mean', () => {
  const rig = createRig();
  const spectra = randomSpectra(1);
  rig.writeChannels(rig.kernels.analysed(), spectra);
  const mean = rig.kernels.measureFrame();
  expectClose(rig.read(rig.kernels.rows(), 1), magnitudesOf(spectra));
  expect(mean).toBeCloseTo(magnitudesOf(spectra).reduce((a, b) => a + b) / BINS, 5);
});

test('applyTurn turns every channel alike, under the roll-off', () => {
  const rig = createRig();
  const [spectra, turns] = [randomSpectra(1), eachBin((k) => polar(k * k))];
  rig.write(
    rig.kernels.rows(),
    turns.map((turn) => [0, ...turn]),
  );
  rig.writeChannels(rig.kernels.analysed(), spectra);
  rig.writeChannels(rig.kernels.turned(), randomSpectra(2));
  rig.kernels.turnFrame(81, 94, 100, BINS);
  const gain = (x) => (x <= 0 ? 0 : x >= 1 ? 1 : 3 * x ** 2 - 2 * x ** 3);
  expectClose(
    rig.readChannels(rig.kernels.turned()),
    spectra.map((spectrum) => eachBin((k) => times(times(spectrum[k], turns[k]), [gain((94 - k) / 13), 0]))),
  );
});

test('the meter gives the squared error over the energy', () => {
  const rig = createRig();
  const [wanted, got] = [randomSpectra(1), randomSpectra(2)];
  rig.writeChannels(rig.kernels.analysed(), wanted);
  rig.writeChannels(rig.kernels.spareSpectrum(), got);
  expect(10 * Math.log10(rig.kernels.inconsistency())).toBeCloseTo(residualDb(got.flat(2), wanted.flat(2)), 4);
});

/** Steady partials at `bins`, as a Gaussian window sees them `time` samples on, under an FFT of 256. */
const partialsAt = (bins, time, levels = bins.map(() => 1)) =>
  CHANNELS.map((c) =>
    eachBin((k) =>
      total(
        bins.map((bin, n) => polar((2 * Math.PI * bin * time) / 256 + c + n, levels[n] * 3 ** -((k - bin) ** 2 / 2))),
      ),
    ),
  );

/** Seeds a frame that was read 40 samples after `previous`, whose bins were all turned by 1, and is played `hop` after it. */
function seed(rig, spectra, previous, hop = 40) {
  const { kernels } = rig;
  rig.write(kernels.rows(), magnitudesOf(spectra));
  rig.writeChannels(kernels.analysed(), spectra);
  rig.write(
    kernels.rows(true),
    magnitudesOf(previous).map((size) => [size, ...polar(1)]),
  );
  rig.writeChannels(kernels.analysed(true), previous);
  kernels.seedFrame(40, hop);
}

/** Each bin's turn, as cos, sin and leeway. */
const turnsOf = (rig) => rig.read(rig.kernels.rows(), 4).map((lanes) => lanes.slice(1));

test.each([40, 55, 28])('at a hop of %d the seed runs each partial on at its own frequency', (hop) => {
  const rig = createRig();
  const bins = [8.3, 20, 31.7, 44.5, 56.1, 68, 80.4, 92, 104.9, 117.2];
  seed(rig, partialsAt(bins, 40), partialsAt(bins, 0), hop);
  rig.kernels.spread(0);
  const turns = turnsOf(rig);
  expectClose(
    bins.map((bin) => turns[Math.round(bin)]),
    bins.map((bin) => [...polar(1 + (2 * Math.PI * bin * (hop - 40)) / 256), 0]),
    -60,
  );
});

test.each([
  [0, 0],
  [3, 0.5],
  [16, 0],
])(
  'a sweep of order %d and push %d is the truncated on-the-fly update, within its threshold and leeway',
  (order, push) => {
    const rig = createRig(1);
    const [[analysed], others, seeds] = [randomSpectra(1), randomSpectra(2), eachBin((k) => polar(k * k))];
    const leeways = eachBin((k) => [0.1, 0.3, 4][k % 3]);
    const weights = [[0.4, 0], ...randomSpectra(3)[0].slice(0, order)];
    const [sizes, threshold] = [magnitudesOf([analysed]), 0.3];
    const wanted = eachBin((k) => times(analysed[k], seeds[k]));

    const turned = rig.kernels.turned();
    rig.writeChannels(turned, [wanted]);
    rig.writeChannels(rig.kernels.analysed(), [analysed]);
    rig.writeChannels(rig.kernels.spareSpectrum(), others);
    rig.write(
      rig.kernels.rows(),
      eachBin((k) => [sizes[k], ...seeds[k], leeways[k]]),
    );
    const updated = rig.kernels.sweep(rig.space.store(weights.flat()), order, threshold, push);

    // Le Roux 2010, equation 9, on four bins at a time, in the kernel's order. The mirrored bins are those before the pass.
    const mirrored = wanted.map(conj);
    const valueAt = (k) => (k < 0 ? mirrored[-k] : (wanted[k] ?? [0, 0]));
    const distances = Array.from({ length: 2 * order + 1 }, (_, i) => i - order);
    const sumAt = (k) =>
      total([others[0][k], ...distances.map((p) => times(p < 0 ? conj(weights[-p]) : weights[p], valueAt(k - p)))]);
    function update(k) {
      const sum = sumAt(k);
      const goal = polar(angleOf(sum), sizes[k] + push * (sizes[k] - Math.hypot(...sum)));
      const step = total([goal, times(wanted[k], [-1, 0])]);
      const length = Math.max(0, Math.min(leeways[k] * sizes[k], Math.hypot(...step) - 0.11 * sizes[k]));
      return total([wanted[k], polar(angleOf(step), length)]);
    }
    const chosen = eachBin((k) => k).filter((k) => sizes[k] > threshold && k % 3 > 0);
    for (const vector of Array.from({ length: BINS / 4 }, (_, i) => i).sort((a, b) => (a % 3) - (b % 3))) {
      const bins = chosen.filter((k) => k >> 2 === vector);
      bins.map(update).forEach((value, i) => (wanted[bins[i]] = value));
    }
    expect(updated).toBe(chosen.length);
    expect(updated).toBeGreaterThan(30);
    expectClose(rig.readChannels(turned)[0], wanted, -80);
  },
);

test('an attack takes the regions that are new and near it, and delays them', () => {
  const rig = createRig();
  const { kernels } = rig;
  // Three regions: a new sound at 0.1 of a frame, an old one at 0.1, and a new one at −0.3.
  const part = (k) => (k < 40 ? 0 : k < 80 ? 1 : 2);
  const spectra = CHANNELS.map(() =>
    eachBin((k) => polar(-2 * Math.PI * k * [0.1, 0.1, -0.3][part(k)], 2 - Math.abs(k - [20, 60, 100][part(k)]) / 30)),
  );
  seed(rig, spectra, spectra);
  kernels.claim(rig.space.store(eachBin((k) => (part(k) === 1 ? 3 : 0.1))), 0.05, 0.15);
  kernels.spread(0.02);
  const got = turnsOf(rig);
  expectClose(got.slice(0, 40), eachBin((k) => [...polar(-2 * Math.PI * k * 0.02), 0]).slice(0, 40), -60);
  expectClose(got.slice(41), eachBin(() => [...polar(1), 0]).slice(41), -60);
});

test('the search finds the block where the slope leaps, and nothing in steady noise', () => {
  const find = (leap) => {
    const rig = createRig();
    rig.writeChannels(
      rig.kernels.samples(),
      CHANNELS.map((c) => Array.from(noise(400, c + 1), (value, i) => (c === 2 && i >= 308 ? leap * value : value))),
    );
    // The noise's own start is an attack.
    expect(rig.kernels.search(16, 192, 3)).toBe(0);
    return rig.kernels.search(208, 192, 3);
  };
  expect([find(1), find(30)]).toEqual([-1, 96]);
});

test('a kernel that reaches outside its buffer fails its assertion', () => {
  expect(() => createRig().kernels.search(400, 192, 3)).toThrow(WebAssembly.RuntimeError);
});

const wave = (c, at) => Math.sin(2 * Math.PI * [0.01, 0.2, 0.39][c] * at + c);

test.each([
  [1, 1, 0],
  [0.37, 0.37, 0],
  [0.5, 1.3, 0.05],
])('resample reads a band-limited signal between its samples, from step %d to %d', (step, goal, ease) => {
  const rig = createRig();
  const { kernels } = rig;
  rig.writeChannels(
    kernels.samples(),
    CHANNELS.map((c) => Array.from({ length: 200 }, (_, i) => wave(c, i))),
  );
  const to = kernels.spareSpectrum();
  const made = kernels.resample(20.25, step, goal, ease, 60, 128);

  const positions = [];
  let position = 20.25;
  for (; position < 60; position += step, step += (goal - step) * ease) positions.push(position);
  expect([made, kernels.lastPosition.value, kernels.lastStep.value]).toEqual([
    positions.length,
    expect.closeTo(position, 10),
    expect.closeTo(step, 12),
  ]);
  for (const c of CHANNELS) {
    expect(
      residualDb(
        rig.space.view(rig.blocks[c] + to, made),
        positions.map((at) => wave(c, at)),
      ),
    ).toBeLessThan(-68);
  }
});

test('clean silences and counts what is not a sane sample', () => {
  const { space, kernels } = createRig();
  const at = space.store([0.5, NaN, -Infinity, 1e9, -65536, 1e-20, -0]);
  expect(kernels.clean(at, 7)).toBe(3);
  expect([...space.view(at, 7)]).toEqual([0.5, 0, 0, 0, -65536, 0, 0]);
});

test('peakOf and areEqual look at every sample', () => {
  const { space, kernels } = createRig();
  const zeros = space.store(new Float32Array(9));
  expect([kernels.peakOf(zeros, 9), kernels.areEqual(zeros, zeros, 9)]).toEqual([0, 1]);
  for (let i = 0; i < 9; i++) {
    const one = space.store(new Float32Array(9).fill(-0.25, i, i + 1));
    expect([kernels.peakOf(one, 9), kernels.areEqual(zeros, one, 9)]).toEqual([0.25, 0]);
  }
});

test.each([
  ['exp2', (x) => 2 ** x, -60, 60],
  ['log2', Math.log2, 1e-9, 3000],
  ['sinOfTurns', (x) => Math.sin(2 * Math.PI * x), -1.5, 1.5],
  ['cosOfTurns', (x) => Math.cos(2 * Math.PI * x), -1.5, 1.5],
])("%s agrees with JavaScript's", (name, wanted, from, to) => {
  const { kernels } = createRig();
  for (let i = 0; i <= 997; i++) {
    const x = from + (to - from) * (i / 997) ** 3;
    expect(Math.abs(kernels[name](x) - wanted(x))).toBeLessThan(1e-14 * Math.max(1, Math.abs(wanted(x))));
  }
});
