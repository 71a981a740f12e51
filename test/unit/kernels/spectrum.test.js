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
  sizeOf,
  times,
  total,
} from './rig.js';

const expectClose = (got, wanted, db = -110) => expect(residualDb(got.flat(3), wanted.flat(3))).toBeLessThan(db);

test('measure gives the magnitude over all channels, and its mean', async () => {
  const rig = await createRig();
  const [spectra, magnitudes] = [randomSpectra(1), rig.rows()];
  const mean = rig.kernels.measure(rig.perChannel(spectra), magnitudes, BINS);
  expectClose(rig.read(magnitudes, 1), magnitudesOf(spectra));
  expect(mean).toBeCloseTo(magnitudesOf(spectra).reduce((a, b) => a + b) / BINS, 5);
});

test('applyTurn turns every channel alike, under the roll-off', async () => {
  const rig = await createRig();
  const [spectra, turns] = [randomSpectra(1), eachBin((k) => polar(k * k))];
  const [turn, turned] = [rig.rows(turns.map((turn) => [0, ...turn])), rig.perChannel(randomSpectra(2))];
  rig.kernels.rollOff(turn, 81, 94, 100);
  rig.kernels.applyTurn(turn, rig.perChannel(spectra), turned, 100, BINS);
  const gain = (x) => (x <= 0 ? 0 : x >= 1 ? 1 : 3 * x ** 2 - 2 * x ** 3);
  expectClose(
    rig.readChannels(turned),
    spectra.map((spectrum) => eachBin((k) => times(times(spectrum[k], turns[k]), [gain((94 - k) / 13), 0]))),
  );
});

test('addMisfit adds the squared error and the energy', async () => {
  const rig = await createRig();
  const [wanted, got] = [randomSpectra(1), randomSpectra(2)];
  const totals = rig.space.reserve(16);
  rig.kernels.addMisfit(rig.perChannel(wanted), rig.perChannel(got), BINS, totals);
  const [error, energy] = new Float64Array(rig.space.floats.buffer, totals, 2);
  expect(10 * Math.log10(error / energy)).toBeCloseTo(residualDb(got.flat(2), wanted.flat(2)), 4);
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
  const [frame, analysed] = [rig.rows(magnitudesOf(spectra)), rig.perChannel(spectra)];
  const [before, reference] = [
    rig.rows(magnitudesOf(previous).map((size) => [size, ...polar(1)])),
    rig.perChannel(previous),
  ];
  rig.kernels.cutRegions(frame, BINS);
  rig.kernels.sumSeedTerms(frame, analysed, before, reference, reference, BINS);
  rig.kernels.seedRegions(1 / 256, 40, hop - 40, 2, 1.5);
  return { frame, analysed };
}

/** Each bin's turn, as cos, sin and leeway. */
const turnsOf = (rig, frame) => rig.read(frame, 4).map((lanes) => lanes.slice(1));

test.each([40, 55, 28])('at a hop of %d the seed runs each partial on at its own frequency', async (hop) => {
  const rig = await createRig();
  const bins = [8.3, 20, 31.7, 44.5, 56.1, 68, 80.4, 92, 104.9, 117.2];
  const { frame } = seed(rig, partialsAt(bins, 40), partialsAt(bins, 0), hop);
  rig.kernels.spreadRegions(frame, BINS);
  const turns = turnsOf(rig, frame);
  expectClose(
    bins.map((bin) => turns[Math.round(bin)]),
    bins.map((bin) => [...polar(1 + (2 * Math.PI * bin * (hop - 40)) / 256), 0]),
    -60,
  );
});

test.each([0, 3, 16])(
  'a sweep of order %d is the truncated on-the-fly update, within its threshold and leeway',
  async (order) => {
    const rig = await createRig(1);
    const [analysed, others, seeds] = [randomSpectra(1).slice(0, 1), randomSpectra(2), eachBin((k) => k * k)];
    const ranges = eachBin((k) => [0, 0.3, 3.1][k % 3]);
    const weights = [[0.4, 0], ...randomSpectra(3)[0].slice(0, order)];
    const [sizes, threshold] = [magnitudesOf(analysed), 0.3];
    const wanted = analysed.map((spectrum) => eachBin((k) => times(spectrum[k], polar(seeds[k]))));

    const turned = rig.perChannel(wanted);
    const turn = rig.rows(eachBin((k) => [sizes[k], ...polar(seeds[k]), Math.tan(ranges[k] / 2)]));
    const updated = rig.kernels.sweep(
      turn,
      turn,
      rig.perChannel(analysed),
      turned,
      rig.perChannel(others),
      rig.space.store(weights.flat()),
      order,
      BINS,
      threshold,
    );

    // Le Roux 2010, equation 9, on four bins at a time, in the kernel's order. The mirrored bins are those before the pass.
    const mirrored = wanted.map((spectrum) => spectrum.map(conj));
    const valueAt = (c, k) => (k < 0 ? mirrored[c][-k] : (wanted[c][k] ?? [0, 0]));
    const distances = Array.from({ length: 2 * order + 1 }, (_, i) => i - order);
    const sumAt = (c, k) =>
      total([others[c][k], ...distances.map((p) => times(p < 0 ? conj(weights[-p]) : weights[p], valueAt(c, k - p)))]);
    const chosen = eachBin((k) => k).filter((k) => sizes[k] > threshold && ranges[k] > 0);
    for (const vector of Array.from({ length: BINS / 4 }, (_, i) => i).sort((a, b) => (a % 3) - (b % 3))) {
      const bins = chosen.filter((k) => k >> 2 === vector);
      const offs = bins.map((k) => angleOf(times(times(sumAt(0, k), conj(analysed[0][k])), polar(-seeds[k]))));
      bins.forEach((k, i) => {
        wanted[0][k] = times(analysed[0][k], polar(seeds[k] + Math.max(-ranges[k], Math.min(ranges[k], offs[i]))));
      });
    }
    expect(updated).toBe(chosen.length);
    expect(updated).toBeGreaterThan(30);
    expectClose(rig.readChannels(turned).slice(0, 1), wanted, -80);
  },
);

test('an attack takes the regions that are new and near it, and delays them', async () => {
  const rig = await createRig();
  const { kernels } = rig;
  // Three regions: a new sound at 0.1 of a frame, an old one at 0.1, and a new one at −0.3.
  const part = (k) => (k < 40 ? 0 : k < 80 ? 1 : 2);
  const spectra = CHANNELS.map(() =>
    eachBin((k) => polar(-2 * Math.PI * k * [0.1, 0.1, -0.3][part(k)], 2 - Math.abs(k - [20, 60, 100][part(k)]) / 30)),
  );
  const { frame, analysed } = seed(rig, spectra, spectra);
  kernels.claimAttack(analysed, rig.rows(eachBin((k) => (part(k) === 1 ? 3 : 0.1))), BINS, 0.05, 0.15, 1, 0);
  kernels.spreadRegions(frame, BINS);
  kernels.delayBins(frame, BINS, 0.02, 1);
  const got = turnsOf(rig, frame);
  expectClose(got.slice(0, 40), eachBin((k) => [...polar(-2 * Math.PI * k * 0.02), 0]).slice(0, 40), -60);
  expectClose(got.slice(41), eachBin(() => [...polar(1), 0]).slice(41), -60);
});

test('findAttack finds the block where the slope leaps, and nothing in steady noise', async () => {
  const rig = await createRig();
  const signal = (leap) =>
    rig.perChannel(
      CHANNELS.map((c) => Array.from(noise(192, c + 1), (value, i) => (c === 2 && i >= 100 ? leap * value : value))),
    );
  const find = (leap) => {
    const state = rig.space.store([30, 10, 10, 10, 0.99, 0, 0]);
    rig.kernels.findAttack(state, signal(leap), 12, 16, 8, 3);
    return [...rig.space.view(state + 20, 2)];
  };
  expect(find(1)[0]).toBe(0);
  expect(find(30)).toEqual([expect.toSatisfy((energy) => energy > 200), 96]);
});

test('moveFormants gives each partial the level of the envelope at its new place, at the same power', async () => {
  const rig = await createRig();
  // Partials every 8 bins on a slope of −2 dB each. The envelope is level past the last.
  const levelAt = (bin) => 10 ** (-Math.min(bin, 124) / 80);
  const partials = eachBin((k) => k).filter((k) => k % 8 === 4);
  const spectra = partialsAt(partials, 0, partials.map(levelAt));
  const { frame } = seed(rig, spectra, spectra);
  rig.kernels.moveFormants(BINS, 1.25, 0.5);
  rig.kernels.spreadRegions(frame, BINS);
  const wanted = partials.map((k) => levelAt(1.25 * k));
  const scale = Math.hypot(...partials.map(levelAt)) / Math.hypot(...wanted);
  const gains = turnsOf(rig, frame).map(sizeOf);
  partials.forEach((k, i) =>
    expect(Math.abs(20 * Math.log10((gains[k] * levelAt(k)) / (scale * wanted[i])))).toBeLessThan(0.1),
  );
});
