import fc from 'fast-check';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { loadVocoderModule } from '../../../src/lws/vocoder/load.ts';
import { loadKernels } from '../../../src/spectral/stft/frames.ts';
import { Arena } from '../../../src/runtime/arena.ts';
import { Workspace } from '../../../src/runtime/wasm.ts';

const module = await loadVocoderModule();
const MB = 2 ** 20;

test.each([true, false])(
  'workspaces never overlap, start zeroed, and give everything back (bounded: %s)',
  (bounded) => {
    const step = fc.record({ slot: fc.nat(7), counts: fc.array(fc.integer({ min: 1, max: 40000 }), { maxLength: 3 }) });
    const open = () => new Workspace(module, bounded ? MB : Infinity);
    const lowestFree = () => {
      const space = open();
      const address = space.reserve(MB);
      space.release();
      return address;
    };
    const before = lowestFree();
    fc.assert(
      fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
        const users = new Map();
        const holds = (space, pieces, value) => pieces.every((piece) => space.view(...piece).every((x) => x === value));
        const close = ({ space, pieces, mark }) => {
          expect(holds(space, pieces, mark)).toBe(true);
          space.release();
          space.release();
        };
        steps.forEach(({ slot, counts }, index) => {
          if (users.has(slot)) close(users.get(slot));
          const space = open();
          const pieces = counts.map((count) => [space.reserve(4 * count), count]);
          if (bounded) space.trim();
          expect(holds(space, pieces, 0)).toBe(true);
          for (const piece of pieces) space.view(...piece).fill(index + 1);
          users.set(slot, { space, pieces, mark: index + 1 });
        });
        users.forEach(close);
        expect(lowestFree()).toBe(before);
      }),
      { seed: 1, numRuns: 20 },
    );
  },
);

test('a thousand bounded workspaces take a few memories, and the first view outlasts them', () => {
  const spaces = [new Workspace(module, 64)];
  const view = spaces[0].view(spaces[0].store([1, 2]), 2);
  while (spaces.length < 1000) spaces.push(new Workspace(module, MB / 2));
  expect(new Set(spaces.map(({ kernels }) => kernels.memory)).size).toBeLessThanOrEqual(6);
  expect([...view]).toEqual([1, 2]);
  expect(() => spaces[0].reserve(1)).toThrow('mostBytes');
  for (const space of spaces) space.release();
});

test("modules share a memory, and leave each other's constants alone", async () => {
  const first = new Workspace(await loadKernels(), 64);
  const front = new Uint8Array(first.floats.buffer, 0, first.reserve(0));
  const before = front.slice();
  expect(before.some((byte) => byte !== 0)).toBe(true);
  const second = new Workspace(await loadVocoderModule(), 64);
  expect(second.kernels.memory).toBe(first.kernels.memory);
  expect(before.every((byte, i) => byte === 0 || byte === front[i])).toBe(true);
  for (const space of [first, second]) space.release();
});

test('workspaces in one memory share an instance if they ask to', () => {
  const spaces = [{ name: 'one' }, { name: 'one' }, undefined].map((sharing) => new Workspace(module, 64, sharing));
  expect(spaces[1].kernels).toBe(spaces[0].kernels);
  expect(spaces[2].kernels).not.toBe(spaces[0].kernels);
  for (const space of spaces) space.release();
});

test('a forgotten workspace gives its memory back', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const keeper = new Workspace(module, Infinity);
  const address = new Workspace(module, Infinity).reserve(MB);
  const reused = () => (keeper.clear(), keeper.reserve(MB) === address);
  expect(reused()).toBe(false);
  // A finalizer is a task of its own, so this counts turns of the event loop and not time.
  for (let turn = 0; turn < 100 && !reused(); turn++) {
    collect();
    await setImmediate();
  }
  expect(reused()).toBe(true);
});

test('running out of memory says what to do, and leaves the arena usable', () => {
  const arena = new Arena(0, true);
  expect(() => arena.take(2 ** 33)).toThrow(/out of memory.*dispose/);
  expect(arena.take(64).end).toBeLessThan(MB);
});
