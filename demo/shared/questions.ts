// How a page asks a worker for long work, hears of its progress, and cancels it.
import { messageOf } from './errors.js';

/** What the worker gives each answer to work with. `News` is whatever it wants to send along with its progress. */
export interface Work<News> {
  signal: AbortSignal;
  onProgress: (done: number, news?: News[]) => void;
  /** Buffers of the answer that are added here are moved to the page, not copied. */
  transfer: Transferable[];
}

/** What the page may pass with a question. */
export interface Job<News> {
  signal?: AbortSignal;
  /** Gets the share done, and the news since the last call. */
  onProgress?: (done: number, news: News[]) => void;
}

type ToWorker = { id: number } & ({ type: 'ask'; question: string; input: unknown } | { type: 'cancel' });
type FromWorker<News> = { id: number } & (
  | { type: 'progress'; done: number; news: News[] }
  | { type: 'answer'; answer: unknown }
  | { type: 'failure'; message: string }
);
type InputOf<Method> = Method extends (input: infer Input, work: never) => unknown ? Input : never;
type AnswerOf<Method> = Method extends (...given: never[]) => infer Answer ? Awaited<Answer> : never;

interface Pending<News> extends Job<News> {
  resolve: (answer: never) => void;
  reject: (error: Error) => void;
}

/** The page's end. Each method of `Answers` is a question. */
export class Asker<Answers, News> {
  private readonly pending = new Map<number, Pending<News>>();
  private lastId = 0;
  private failure?: Error;

  /** `name` is what an error calls the worker. */
  constructor(
    private readonly worker: Worker,
    name: string,
  ) {
    worker.addEventListener('message', ({ data }: MessageEvent<FromWorker<News>>) => this.receive(data));
    worker.addEventListener('error', () => this.close(`${name} could not run. Reload the page to try again.`));
  }

  /** An abort rejects at once, and nothing more is heard of the question. */
  ask<Name extends keyof Answers & string>(
    question: Name,
    input: InputOf<Answers[Name]>,
    job: Job<News> & { transfer?: Transferable[] } = {},
  ): Promise<AnswerOf<Answers[Name]>> {
    if (this.failure) return Promise.reject(this.failure);
    const id = ++this.lastId;
    this.worker.postMessage({ type: 'ask', id, question, input } satisfies ToWorker, job.transfer ?? []);
    job.signal?.addEventListener('abort', () => {
      this.worker.postMessage({ type: 'cancel', id } satisfies ToWorker);
      this.take(id)?.reject(new Error('Cancelled'));
    });
    return new Promise((resolve, reject) => this.pending.set(id, { ...job, resolve, reject }));
  }

  /** Ends the worker, and rejects every question that is open or still to come. */
  close(reason = 'Cancelled'): void {
    this.worker.terminate();
    this.failure ??= new Error(reason);
    for (const id of this.pending.keys()) this.take(id)?.reject(this.failure);
  }

  private take(id: number): Pending<News> | undefined {
    const pending = this.pending.get(id);
    this.pending.delete(id);
    return pending;
  }

  private receive(message: FromWorker<News>): void {
    if (message.type === 'progress') this.pending.get(message.id)?.onProgress?.(message.done, message.news);
    else if (message.type === 'answer') this.take(message.id)?.resolve(message.answer as never);
    else this.take(message.id)?.reject(new Error(message.message));
  }
}

/** The worker's end. Several questions can be open at once. */
export function answerQuestions<News>(answer: (question: never, input: never, work: Work<News>) => unknown): void {
  const running = new Map<number, AbortController>();
  const send = (message: FromWorker<News>, transfer?: Transferable[]): void => postMessage(message, { transfer });

  async function run(id: number, question: string, input: unknown): Promise<void> {
    const controller = new AbortController();
    running.set(id, controller);
    const work: Work<News> = {
      signal: controller.signal,
      onProgress: (done, news = []) => send({ id, type: 'progress', done, news }),
      transfer: [],
    };
    try {
      send({ id, type: 'answer', answer: await answer(question as never, input as never, work) }, work.transfer);
    } catch (error) {
      send({ id, type: 'failure', message: messageOf(error) });
    } finally {
      running.delete(id);
    }
  }

  addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
    if (data.type === 'cancel') running.get(data.id)?.abort();
    else void run(data.id, data.question, data.input);
  });
}
