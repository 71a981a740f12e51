import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { SampleRing, createRingStorage } from '../../../src/runtime/sample-ring.ts';
import { random } from '../../support/signals.js';

test('a ring between two threads loses and repeats nothing, and keeps its channels together', async () => {
  const frames = 2_000_000;
  const storage = createRingStorage(2, 4099, true);
  const ring = new SampleRing(storage);
  const exit = once(
    new Worker(new URL('./ring-writer.worker.js', import.meta.url), { workerData: { storage, frames } }),
    'exit',
  );
  const [got, next] = [new Float32Array(1400), random(1)];
  let wrong = 0;
  for (let at = 0; at < frames;) {
    const count = Math.min(ring.readable, Math.ceil(700 * next()));
    if (count === 0) await Promise.race([setImmediate(), exit]);
    if (next() < 0.1) ring.skip(count);
    else {
      ring.read(got, 0, 700, count);
      for (let i = 0; i < count; i++) if (got[i] !== at + i + 1 || got[700 + i] !== -got[i]) wrong++;
    }
    at += count;
  }
  expect(await exit).toEqual([0]);
  expect([wrong, ring.readable]).toEqual([0, 0]);
});
