import { expect, test } from 'vitest';
import { interpolatorTable } from '../../../src/runtime/interpolator.ts';
import { residualDb } from '../../support/measures.js';
import { CHANNELS, createRig } from './rig.js';

const wave = (c, at) => Math.sin(2 * Math.PI * [0.01, 0.2, 0.39][c] * at + c);

test.each([
  [1, 1, 0],
  [0.37, 0.37, 0],
  [0.5, 1.3, 0.05],
])('resample reads a band-limited signal between its samples, from step %d to %d', async (step, goal, ease) => {
  const rig = await createRig();
  const from = rig.perChannel(CHANNELS.map((c) => Array.from({ length: 200 }, (_, i) => wave(c, i))));
  const [to, table, headAt] = [rig.perChannel(), rig.space.store(interpolatorTable()), rig.space.reserve(40)];
  const head = new Float64Array(rig.space.floats.buffer, headAt, 5);
  head.set([20.25, step, goal, ease, 60]);
  const made = rig.kernels.resample(headAt, table, from, to, 128);

  const positions = [];
  let position = 20.25;
  for (; position < 60; position += step, step += (goal - step) * ease) positions.push(position);
  expect([made, head[0], head[1]]).toEqual([positions.length, position, step]);
  for (const c of CHANNELS) {
    expect(
      residualDb(
        rig.space.view(rig.blocks[c] + to, made),
        positions.map((at) => wave(c, at)),
      ),
    ).toBeLessThan(-68);
  }
});

test('clean silences and counts what is not a sane sample', async () => {
  const { space, kernels } = await createRig();
  const at = space.store([0.5, NaN, -Infinity, 1e9, -65536, 1e-20, -0]);
  expect(kernels.clean(at, 7)).toBe(3);
  expect([...space.view(at, 7)]).toEqual([0.5, 0, 0, 0, -65536, 0, 0]);
});

test('peakOf and areEqual look at every sample', async () => {
  const { space, kernels } = await createRig();
  const zeros = space.store(new Float32Array(9));
  expect([kernels.peakOf(zeros, 9), kernels.areEqual(zeros, zeros, 9)]).toEqual([0, 1]);
  for (let i = 0; i < 9; i++) {
    const one = space.store(new Float32Array(9).fill(-0.25, i, i + 1));
    expect([kernels.peakOf(one, 9), kernels.areEqual(zeros, one, 9)]).toEqual([0.25, 0]);
  }
});
