// Long work as a generator, so that one piece of code can run at once or in slices.
import { checkKeys } from '../runtime/check.js';
import { Job, type JobOptions } from '../runtime/job.js';

/** Work that yields wherever it may be interrupted, every few milliseconds at most. It may yield the share that is done. */
export type Steps<Result = void> = Generator<number | undefined, Result, undefined>;

/** The values to work through between two chances to pause: a few milliseconds, even with a sine for each. */
export const VALUES_A_STEP = 2 ** 15;

/** Visits the indexes below `count` in short runs. */
export function* inRuns(count: number, visit: (first: number, end: number) => void): Steps {
  for (let first = 0; first < count; first += VALUES_A_STEP) {
    if (first > 0) yield;
    visit(first, Math.min(count, first + VALUES_A_STEP));
  }
}

/** Visits every cell of some rows in short runs. */
export function* eachRun(
  rows: readonly ArrayLike<number>[],
  visit: (band: number, first: number, end: number) => void,
): Steps {
  let effort = 0;
  for (const [band, { length }] of rows.entries()) {
    for (let first = 0; first < length; first += VALUES_A_STEP) {
      const end = Math.min(length, first + VALUES_A_STEP);
      visit(band, first, end);
      if ((effort += end - first) < VALUES_A_STEP) continue;
      effort = 0;
      yield;
    }
  }
}

/** The same work, as the part of a larger one that lies between two shares. */
export function* between<Result>(from: number, to: number, steps: Steps<Result>): Steps<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield from + (to - from) * (step.value ?? 0);
  }
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs work as a job of its own, which lets other tasks run, reports progress and can be aborted. */
export async function inSlices<Result>(steps: Steps<Result>, options: JobOptions = {}): Promise<Result> {
  checkKeys('options', options, ['signal', 'onProgress']);
  const job = new Job(options);
  for (let done = 0; ;) {
    const step = steps.next();
    if (step.done) {
      job.finish();
      return step.value;
    }
    done = Math.max(done, step.value ?? 0);
    // Thrown into the work, so that its `finally` clauses give back its memory.
    if (job.due) await job.pause(done).catch((reason: unknown) => steps.throw(reason));
  }
}
