// A small layout on which the shifting kernels run one at a time, and complex arithmetic in double precision.
import { engineModule } from '../../../src/engine/module.ts';
import { Workspace } from '../../../src/runtime/wasm.ts';
import { noise } from '../../support/signals.js';

export const BINS = 128;
export const CHANNELS = [0, 1, 2];
const ROW = 1024;
const MARGIN = 128;
const BLOCK = 16 * ROW;

export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const conj = ([a, b]) => [a, -b];
export const total = (terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
export const polar = (angle, size = 1) => [size * Math.cos(angle), size * Math.sin(angle)];
export const angleOf = ([a, b]) => Math.atan2(b, a);
export const sizeOf = ([a, b]) => Math.hypot(a, b);
export const eachBin = (valueAt) => Array.from({ length: BINS }, (_, k) => valueAt(k));

/** For each channel, a complex value for each bin. */
export function randomSpectra(seed) {
  return CHANNELS.map((c) => {
    const values = noise(2 * BINS, 10 * seed + c);
    return eachBin((k) => [values[2 * k], values[2 * k + 1]]);
  });
}

export const magnitudesOf = (spectra) => eachBin((k) => Math.hypot(...spectra.flatMap((spectrum) => spectrum[k])));

/** `channels` is how many of the blocks are active. */
export async function createRig(channels = CHANNELS.length) {
  const space = new Workspace(await engineModule(), Infinity);
  const blocks = CHANNELS.map(() => space.reserve(BLOCK));
  const list = space.reserve(4 * blocks.length);
  new Int32Array(space.floats.buffer, list).set(blocks);
  space.kernels.setLayout(ROW, list, channels);
  space.kernels.setRegionTable(space.reserve(16 * ROW) + MARGIN);
  let used = 0;
  const write = (address, values) =>
    values.forEach((lanes, k) =>
      [lanes].flat().forEach((value, row) => (space.floats[(address + row * ROW) / 4 + k] = value)),
    );
  const read = (address, count) =>
    eachBin((k) => Array.from({ length: count }, (_, row) => space.floats[(address + row * ROW) / 4 + k]));
  return {
    space,
    blocks,
    kernels: space.kernels,
    read,
    /** The five shared rows of a frame, filled from a number or a list of numbers for each bin. */
    rows(values = []) {
      const address = space.reserve(6 * ROW) + MARGIN;
      write(address, values);
      return address;
    },
    /** Two rows in each channel's block. Returns their offset. */
    perChannel(spectra = []) {
      const offset = 2 * ROW * used++ + MARGIN;
      spectra.forEach((spectrum, c) => write(blocks[c] + offset, spectrum));
      return offset;
    },
    readChannels: (offset) => blocks.map((block) => read(block + offset, 2)),
  };
}
