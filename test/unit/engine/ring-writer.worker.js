// Writes frames that count upwards into a ring, in chunks of random size, as fast as there is room.
import { workerData } from 'node:worker_threads';
import { tsImport } from 'tsx/esm/api';
import { random } from '../../support/signals.js';

const { SampleRing } = await tsImport('../../../src/runtime/sample-ring.ts', import.meta.url);
const ring = new SampleRing(workerData.storage);
const counting = [1, -1].map((sign) => Float32Array.from({ length: workerData.frames }, (_, i) => sign * (i + 1)));
const next = random(2);
const nap = new Int32Array(new SharedArrayBuffer(4));
for (let at = 0; at < workerData.frames;) {
  const count = Math.min(ring.writable, workerData.frames - at, Math.ceil(700 * next()));
  if (count === 0) Atomics.wait(nap, 0, 0, 0.01);
  ring.write(counting, at, count);
  at += count;
}
