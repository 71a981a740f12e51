// Long work as a generator, so that one piece of code can run at once or in slices.
import type { Job } from '../../runtime/job.js';
import type { Steps } from '../estimate.js';

/** Yields the share that is done, wherever it may be interrupted. */
export type Work<Result = void> = Generator<number, Result, undefined>;

function* mapped<Yield, Result>(work: Work<Result>, map: (done: number) => Yield): Generator<Yield, Result, undefined> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield map(step.value);
  }
}

/** The same work, as the part of a larger one that lies between two shares. */
export function between<Result>(from: number, to: number, work: Work<Result>): Work<Result> {
  return mapped(work, (done) => from + (to - from) * done);
}

export function asSteps<Result>(work: Work<Result>): Steps<Result> {
  return mapped(work, () => undefined);
}

export function atOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export async function inSlices<Result>(work: Work<Result>, job: Job): Promise<Result> {
  for (let done = 0; ;) {
    const step = work.next();
    if (step.done) {
      job.finish();
      return step.value;
    }
    done = Math.max(done, step.value);
    if (job.due) await job.pause(done);
  }
}
