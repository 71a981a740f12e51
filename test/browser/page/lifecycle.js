import { createPlayer, openStream } from 'rephase';
import { workletSource } from '../../../src/generated/worklet.ts';
import { tone } from '../../support/signals.js';
import { refusal } from './graph.js';

// The real processors, but for a fault that the test sets off with a formant of 12.
const FAULT = `const register = registerProcessor;
globalThis.registerProcessor = (name, Real) => register(name, class extends Real {
  process(inputs, outputs, params) {
    if (params.formant[0] !== 12) return super.process(inputs, outputs, params);
    this.port.onmessage = null;
    throw new Error('A fault');
  }
});`;

export const faultyWorklet = () => URL.createObjectURL(new Blob([FAULT, workletSource], { type: 'text/javascript' }));

const WRITERS = {
  page: (stream) => refusal(() => openStream(stream).write([tone(440, 480000)])),
  worker(stream) {
    const worker = new Worker(new URL('./blocked-writer.worker.js', import.meta.url), { type: 'module' });
    worker.postMessage(stream, [stream.port]);
    return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
  },
};

/** A player that is never started, and the outcome of a write that has filled its ring and waits for room. */
export async function blockedWrite(context, where) {
  const player = await createPlayer(context, {
    stream: true,
    channels: 1,
    maxBuffered: 0.5,
    workletUrl: faultyWorklet(),
  });
  player.connect(context.destination);
  const outcome = WRITERS[where](player.stream);
  while (player.stats().ringFill === 0) await new Promise((resolve) => setTimeout(resolve, 10));
  return { player, outcome };
}
