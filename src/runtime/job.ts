import { checkSignal } from './abort.js';
import { describe } from './check.js';

/** What every long-running call accepts. */
export interface JobOptions {
  /** Stops the work, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called now and then with the share that is done, from 0 to 1, and last with 1. */
  onProgress?: (done: number) => void;
}

/** Short enough that a page still draws every frame. */
const SLICE_MS = 5;

/** A message, because timers are slowed to a second or more in a background tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/**
 * A forgotten engine's memory comes back only between tasks, and a loop of awaits is all one task. So whatever makes
 * an engine ends the task first, except in a worklet, which has no MessageChannel.
 */
export async function letCollectorRun(): Promise<void> {
  if (typeof MessageChannel === 'function') await nextTask();
}

/** Keeps long work from freezing its thread: `if (job.due) await job.pause(done)` between small steps. */
export class Job {
  private deadline = performance.now() + SLICE_MS;
  private readonly signal?: AbortSignal;
  private readonly onProgress?: (done: number) => void;

  constructor({ signal, onProgress }: JobOptions) {
    if (onProgress !== undefined && typeof onProgress !== 'function') {
      throw new TypeError(`onProgress must be a function, not ${describe(onProgress)}`);
    }
    checkSignal(signal);
    this.signal = signal;
    this.onProgress = onProgress;
  }

  get due(): boolean {
    return performance.now() >= this.deadline;
  }

  async pause(done: number): Promise<void> {
    this.onProgress?.(done);
    await nextTask();
    this.signal?.throwIfAborted();
    this.deadline = performance.now() + SLICE_MS;
  }

  finish(): void {
    this.signal?.throwIfAborted();
    this.onProgress?.(1);
  }
}
