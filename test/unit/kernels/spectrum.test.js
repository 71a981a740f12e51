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
  const [turn, turned] = [rig.rows(turns), rig.perChannel(randomSpectra(2))];
  rig.kernels.rollOff(turn, 81, 94, 100);
  rig.kernels.applyTurn(rig.perChannel(spectra), turn, turned, 100, BINS);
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

test.each([0, 0.2])(
  'the seed gives each region the angle that best continues the last frame, eased by %d',
  async (ease) => {
    const rig = await createRig();
    const { kernels } = rig;
    const [previous, earlier, sizes] = [randomSpectra(1), randomSpectra(2), magnitudesOf(randomSpectra(3))];
    const [terms, regionOf, regions, turn] = [rig.rows(), rig.rows(), rig.rows(), rig.rows()];
    const [freedom, widest] = [2, 1.5];
    const count = kernels.cutRegions(rig.rows(sizes), regionOf, BINS);
    kernels.seedTerms(rig.perChannel(previous), rig.perChannel(earlier), terms, BINS);
    kernels.sumRegions(terms, regionOf, regions, BINS);
    kernels.seedRegions(regions, count, freedom, widest, Math.tan(ease / 2));
    kernels.spreadRegions(regions, regionOf, turn, BINS);

    const troughs = eachBin((k) => k).filter((k) => sizes[k] < sizes[k - 1] && sizes[k] <= sizes[k + 1]);
    const seeds = [-1, ...troughs].map((below, n) => {
      const bins = eachBin((k) => k).slice(below + 1, troughs[n]);
      const sum = (a, b) => total(CHANNELS.flatMap((c) => bins.map((k) => times(a[c][k], conj(b[c][k])))));
      const coherence =
        sizeOf(sum(previous, earlier)) / Math.sqrt(sum(previous, previous)[0] * sum(earlier, earlier)[0]);
      const angle = angleOf(sum(previous, earlier));
      return [
        ...polar(Math.sign(angle) * Math.max(0, Math.abs(angle) - ease)),
        Math.min(widest, freedom * (1 - coherence)),
      ];
    });
    const seedAt = (k) => seeds[troughs.filter((trough) => trough <= k).length];
    expect(count).toBe(seeds.length);
    expectClose(
      rig.read(turn, 3),
      eachBin((k) => seedAt(k).map((value, lane) => (value + seedAt(k - 1)[lane]) / 2)),
      -100,
    );
  },
);

test.each([0, 3, 16])(
  'a sweep of order %d is the truncated on-the-fly update, within its threshold and leeway',
  async (order) => {
    const rig = await createRig();
    const [analysed, others, seeds] = [randomSpectra(1), randomSpectra(2), eachBin((k) => k * k)];
    const ranges = eachBin((k) => [0, 0.3, 3.1][k % 3]);
    const weights = [[0.4, 0], ...randomSpectra(3)[0].slice(0, order)];
    const [sizes, threshold] = [magnitudesOf(analysed), 0.6];
    const wanted = analysed.map((spectrum) => eachBin((k) => times(spectrum[k], polar(seeds[k]))));

    const turned = rig.perChannel(wanted);
    const turn = rig.rows(eachBin((k) => [...polar(seeds[k]), Math.tan(ranges[k] / 2)]));
    const updated = rig.kernels.sweep(
      rig.perChannel(analysed),
      turned,
      rig.perChannel(others),
      turn,
      rig.rows(sizes),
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
      const offs = bins.map((k) =>
        angleOf(times(total(CHANNELS.map((c) => times(sumAt(c, k), conj(analysed[c][k])))), polar(-seeds[k]))),
      );
      bins.forEach((k, i) => {
        for (const c of CHANNELS)
          wanted[c][k] = times(analysed[c][k], polar(seeds[k] + Math.max(-ranges[k], Math.min(ranges[k], offs[i]))));
      });
    }
    expect(updated).toBe(chosen.length);
    expect(updated).toBeGreaterThan(30);
    expectClose(rig.readChannels(turned), wanted, -80);
  },
);

test('an attack takes the regions that are new and near it, and delays them', async () => {
  const rig = await createRig();
  const { kernels } = rig;
  // Three regions: a new sound at 0.1 of a frame, an old one at 0.1, and a new one at −0.3.
  const part = (k) => (k < 40 ? 0 : k < 80 ? 1 : 2);
  const spectra = CHANNELS.map(() =>
    eachBin((k) => polar(-2 * Math.PI * k * [0.1, 0.1, -0.3][part(k)], k === 40 || k === 80 ? 0.5 : 1)),
  );
  const [magnitudes, before] = [rig.rows(magnitudesOf(spectra)), rig.rows(eachBin((k) => (part(k) === 1 ? 1.5 : 0.1)))];
  const [terms, regionOf, sums, turn] = [rig.rows(), rig.rows(), rig.rows(), rig.rows()];
  const regions = rig.space.store([0, 1, 2].flatMap(() => [0, 1, 0.5, 0]));
  new Float32Array(rig.space.floats.buffer, magnitudes, BINS).forEach(
    (value, k, row) => (row[k] = Math.round(value * 1000) / 1000),
  );
  const count = kernels.cutRegions(magnitudes, regionOf, BINS);
  kernels.attackTerms(rig.perChannel(spectra), magnitudes, before, terms, BINS);
  kernels.sumRegions(terms, regionOf, sums, BINS);
  kernels.markAttack(regions, sums, count, 0.05, 0.15);
  kernels.spreadRegions(regions, regionOf, turn, BINS);
  kernels.placeAttack(turn, BINS, 0.02);
  const got = rig.read(turn, 3);
  expectClose(got.slice(0, 40), eachBin((k) => [...polar(-2 * Math.PI * k * 0.02), 0]).slice(0, 40));
  expectClose(got.slice(41), eachBin(() => [0, 1, 0.5]).slice(41));
});

test('findAttack finds the block where the slope leaps, and nothing in steady noise', async () => {
  const rig = await createRig();
  const signal = (leap) =>
    rig.perChannel(
      CHANNELS.map((c) => Array.from(noise(192, c + 1), (value, i) => (c === 2 && i >= 100 ? leap * value : value))),
    );
  const find = (leap) => {
    const state = rig.space.store([10, 0.99, 0, 0]);
    rig.kernels.findAttack(state, signal(leap), 12, 16);
    return [...rig.space.view(state + 8, 2)];
  };
  expect(find(1)[0]).toBe(0);
  expect(find(30)).toEqual([expect.toSatisfy((energy) => energy > 200), 96]);
});

test('moveFormants gives each partial the level of the envelope at its new place, at the same power', async () => {
  const rig = await createRig();
  const { kernels } = rig;
  // Partials every 8 bins on a slope of −2 dB each, with weak noise between them. The envelope is level past the last.
  const levelDb = (bin) => -Math.min(bin, 124) / 4;
  const sizes = eachBin((k) =>
    k % 8 === 4 ? 10 ** (levelDb(k) / 20) : [2e-4, 1e-4, 1.5e-4, 2e-4, 0, 2e-4, 1.5e-4, 1e-4][k % 8],
  );
  const [magnitudes, terms, regionOf, sums, turn] = [rig.rows(sizes), rig.rows(), rig.rows(), rig.rows(), rig.rows()];
  const count = kernels.cutRegions(magnitudes, regionOf, BINS);
  const regions = rig.space.store(Array.from({ length: count }, () => [1, 0, 0, 0]).flat());
  kernels.formantTerms(magnitudes, terms, BINS);
  kernels.sumRegions(terms, regionOf, sums, BINS);
  kernels.moveFormants(regions, sums, count, terms, BINS, 1.25, 0.5);
  kernels.spreadRegions(regions, regionOf, turn, BINS);
  const partials = eachBin((k) => k).filter((k) => k % 8 === 4);
  const wanted = partials.map((k) => 10 ** (levelDb(1.25 * k) / 20));
  const scale = Math.hypot(...partials.map((k) => sizes[k])) / Math.hypot(...wanted);
  const gains = rig.read(turn, 1);
  partials.forEach((k, i) =>
    expect(Math.abs(20 * Math.log10((gains[k][0] * sizes[k]) / (scale * wanted[i])))).toBeLessThan(0.1),
  );
});
