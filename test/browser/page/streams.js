import { magnitude, stft } from 'rephase/spectral';
import { nextEvent } from './graph.js';

/** Has a worker write each of `writes`, and then the end. */
export function writeFromWorker(handle, writes) {
  const worker = new Worker(new URL('./frames.worker.js', import.meta.url), { type: 'module' });
  worker.postMessage({ handle, writes }, [handle.port]);
  return nextEvent(worker, 'message');
}

export async function readInWorker(handle, frames) {
  const worker = new Worker(new URL('./tap.worker.js', import.meta.url), { type: 'module' });
  worker.postMessage({ handle, frames }, [handle.port]);
  return (await nextEvent(worker, 'message')).data;
}

/** One array of magnitudes for each frame. */
export async function framesOf(samples, options) {
  const { rows } = magnitude((await stft(options)).analyze(samples));
  return Array.from(rows[0], (_, frame) => Float32Array.from(rows, (row) => row[frame]));
}

/** A writer whose calls are made in a worker. */
export function openInWorker(handle) {
  const worker = new Worker(new URL('./writer.worker.js', import.meta.url), { type: 'module' });
  worker.postMessage({ handle }, [handle.port]);
  const call = (method, ...args) =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      worker.postMessage({ method, args }, [port2]);
    });
  return { write: (chunk) => call('write', chunk), flush: () => call('flush'), clear: () => call('clear') };
}
