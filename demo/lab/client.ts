import type { IterationReport } from 'rephase/spectral';
import type { Answer, FromWorker, Input, Question, ToWorker } from './worker/messages.js';

export interface Job {
  signal?: AbortSignal;
  /** Gets the share done, and the passes since the last call. */
  onProgress?: (done: number, reports: IterationReport[]) => void;
}

interface Pending extends Job {
  resolve: (answer: unknown) => void;
  reject: (error: Error) => void;
}

/** The page's end of the worker. */
export class Client {
  private readonly worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private failure?: Error;

  constructor() {
    this.worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => this.receive(data));
    this.worker.addEventListener('error', () => {
      this.failure = new Error('The Lab’s worker could not run. Reload the page to try again.');
      for (const id of this.pending.keys()) this.take(id)?.reject(this.failure);
    });
  }

  /** Later questions are about this sound. */
  load(samples: Float32Array): void {
    this.send({ type: 'load', samples });
  }

  /** An abort rejects at once, and nothing more is heard of the question. */
  ask<Name extends Question>(question: Name, input: Input<Name>, job: Job = {}): Promise<Answer<Name>> {
    if (this.failure) return Promise.reject(this.failure);
    const id = ++this.lastId;
    this.send({ type: 'ask', id, question, input });
    job.signal?.addEventListener('abort', () => {
      this.send({ type: 'cancel', id });
      this.take(id)?.reject(new Error('Cancelled'));
    });
    return new Promise<unknown>((resolve, reject) => this.pending.set(id, { ...job, resolve, reject })) as Promise<
      Answer<Name>
    >;
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private take(id: number): Pending | undefined {
    const pending = this.pending.get(id);
    this.pending.delete(id);
    return pending;
  }

  private receive(message: FromWorker): void {
    if (message.type === 'progress') this.pending.get(message.id)?.onProgress?.(message.done, message.reports);
    else if (message.type === 'answer') this.take(message.id)?.resolve(message.answer);
    else this.take(message.id)?.reject(new Error(message.message));
  }
}
