// Answers the page's questions. Long work pauses every few milliseconds, so several can run, and be cancelled.
import type { IterationReport } from 'rephase/spectral';
import { messageOf } from '../../shared/status.js';
import type { FromWorker, Question, ToWorker } from './messages.js';
import { Workbench } from './workbench.js';

const running = new Map<number, AbortController>();
let workbench = new Workbench(new Float32Array());

const send = (message: FromWorker): void => postMessage(message);

async function answer(id: number, question: Question, input: unknown): Promise<void> {
  const controller = new AbortController();
  running.set(id, controller);
  // Passes can take microseconds, so their reports travel together with the progress.
  const reports: IterationReport[] = [];
  try {
    const answer = await workbench[question](input as never, {
      signal: controller.signal,
      onIteration: (report) => reports.push(report),
      onProgress: (done) => send({ id, type: 'progress', done, reports: reports.splice(0) }),
    });
    send({ id, type: 'answer', answer });
  } catch (error) {
    send({ id, type: 'failure', message: messageOf(error) });
  } finally {
    running.delete(id);
  }
}

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === 'load') workbench = new Workbench(data.samples);
  else if (data.type === 'cancel') running.get(data.id)?.abort();
  else void answer(data.id, data.question, data.input);
});
