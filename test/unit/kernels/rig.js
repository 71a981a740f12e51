// The engine's steps on a small plan, and complex arithmetic in double precision.
import { Plan } from '../../../src/generated/boundary.ts';
import { testKernels } from '../../support/kernels.js';
import { noise } from '../../support/signals.js';

export const BINS = 128;
export const CHANNELS = [0, 1, 2];

const makeSpace = await testKernels('steps', { host: {} });

export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const conj = ([a, b]) => [a, -b];
export const total = (terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
export const polar = (angle, size = 1) => [size * Math.cos(angle), size * Math.sin(angle)];
export const angleOf = ([a, b]) => Math.atan2(b, a);
export const eachBin = (valueAt) => Array.from({ length: BINS }, (_, k) => valueAt(k));

/** For each channel, a complex value for each bin. */
export function randomSpectra(seed) {
  return CHANNELS.map((c) => {
    const values = noise(2 * BINS, 10 * seed + c);
    return eachBin((k) => [values[2 * k], values[2 * k + 1]]);
  });
}

export const magnitudesOf = (spectra) => eachBin((k) => Math.hypot(...spectra.flatMap((spectrum) => spectrum[k])));

export function createRig(channels = CHANNELS.length) {
  const space = makeSpace();
  const { kernels, floats } = space;
  const plan = new Plan(floats.buffer, space.reserve(Plan.size));
  Object.assign(plan, { sampleRate: 48000, channels, size: 2 * BINS, hop: 80, freedom: 2, widest: 1.5 });
  kernels.open(plan.address, BINS);
  const blocks = CHANNELS.slice(0, channels).map((c) => kernels.block(c));
  const cell = (address, row, k) => (address + row * kernels.rowBytes()) / 4 + k;
  /** Fills rows from a number or a list of numbers for each bin. */
  const write = (address, values) =>
    values.forEach((lanes, k) => [lanes].flat().forEach((value, row) => (floats[cell(address, row, k)] = value)));
  const read = (address, count) =>
    eachBin((k) => Array.from({ length: count }, (_, row) => floats[cell(address, row, k)]));
  return {
    space,
    blocks,
    kernels,
    read,
    write,
    writeChannels: (offset, values) => blocks.forEach((block, c) => write(block + offset, values[c])),
    readChannels: (offset) => blocks.map((block) => read(block + offset, 2)),
  };
}
