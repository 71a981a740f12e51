// A machine on a thread of its own, so that a batch uses every core. Files and programs stay with the main thread.
import { once } from 'node:events';
import { Worker, type MessagePort } from 'node:worker_threads';
import { createMachine, type Machine, type Reply, type Request } from './machine.js';

/** The worker's side: answers each request with a reply or an error. */
export function serve(port: MessagePort): void {
  const machine = createMachine();
  port.on('message', (request: Request) => {
    machine.ask(request).then(
      (reply) => port.postMessage(reply, [reply.bytes.buffer]),
      (error: unknown) => port.postMessage(error),
    );
  });
}

/** `script` runs `serve` when it is started as a worker. */
export function createThread(script: URL): Machine {
  let worker: Worker | undefined;
  return {
    async ask(request) {
      // A worker that has failed is replaced, so that the other files go on.
      worker ??= new Worker(script).on('error', () => (worker = undefined));
      worker.postMessage(request, request instanceof DataView ? [request.buffer] : []);
      const [reply] = (await once(worker, 'message')) as [Reply | Error];
      if (reply instanceof Error) throw reply;
      return reply;
    },
    close: () => void worker?.terminate(),
  };
}
