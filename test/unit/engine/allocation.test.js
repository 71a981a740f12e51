import { expect, test } from 'vitest';
import { allocationOf } from '../../support/allocation.js';

/** V8's interpreter puts every fraction on the heap, so with its compilers off a block allocates all that it ever can. */
const INTERPRETED = ['--no-opt', '--no-maglev', '--no-sparkplug'];

test.each(['shifter', 'everything', 'engine', 'clip', 'maps', 'tape'])(
  'a block of the %s allocates nothing, even in the interpreter',
  (kind) => {
    const spans = allocationOf(kind, 1, Array(25).fill(75), INTERPRETED);
    // V8 takes a few hundred bytes once, at a moment of its own, and so does a player's start. One fraction in each hop
    // would show in every span, as 5 bytes a block or more.
    expect(spans.filter((bytes) => bytes > 0).length).toBeLessThanOrEqual(5);
    expect(spans.reduce((sum, bytes) => sum + bytes) / spans.length).toBeLessThan(1);
  },
);

test('the count sees a block that does allocate', () => {
  expect(allocationOf('pauses', 1, [375], INTERPRETED)[0]).toBeGreaterThan(16);
});
