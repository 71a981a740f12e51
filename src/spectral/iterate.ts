// Runs an estimate for its passes without freezing the thread.
import { checkInteger, checkNumber, describe } from '../runtime/check.js';
import { Job, type JobOptions } from '../runtime/job.js';
import type { Estimate, Steps } from './estimate.js';

/** The state of a run after `iteration` passes. */
export interface IterationReport {
  iteration: number;
  inconsistencyDb: number;
  /** Seconds of work so far, without pauses and without measurements that the method itself does not need. */
  elapsed: number;
}

export interface IterationOptions extends JobOptions {
  /** The most passes to make. */
  iterations?: number;
  /** Stops when the inconsistency is at or below this level. LWS may go some passes further, unless there is an `onIteration`. */
  stopDb?: number;
  /** Called before the first pass and after each one. */
  onIteration?: (report: IterationReport) => void;
}

export interface Reconstruction {
  signal: Float32Array;
  /** How far the final cells are from being those of any signal, in dB of their energy. −Infinity for silence. */
  inconsistencyDb: number;
  /** The passes that were made. */
  iterations: number;
  /** Seconds of work, as in an `IterationReport`. */
  elapsed: number;
}

export const ITERATION_KEYS = ['iterations', 'stopDb', 'onIteration', 'onProgress', 'signal'];

/** Says at which passes to measure a method that does not measure itself, since that costs more than most of its passes. */
class Forecast {
  due = 0;
  private last?: { pass: number; level: number };

  constructor(private readonly stopDb: number) {}

  /** Looks next where the latest slope meets the level, but not far beyond the passes that the slope is known from. */
  note(pass: number, level: number): void {
    const slope = this.last ? (this.last.level - level) / (pass - this.last.pass) : 0;
    const wait = slope > 0 ? Math.ceil((level - this.stopDb) / slope) : Infinity;
    this.due = pass + Math.min(wait, Math.max(8, 4 * pass));
    this.last = { pass, level };
  }
}

export class Run {
  private readonly job: Job;
  private readonly iterations: number;
  private readonly stopDb?: number;
  private readonly onIteration?: (report: IterationReport) => void;
  private pass = 0;
  private elapsed = 0;

  constructor(options: IterationOptions, defaultIterations: number) {
    const { iterations = defaultIterations, stopDb, onIteration } = options;
    this.iterations = checkInteger('iterations', iterations, 0, 1e6);
    if (stopDb !== undefined) this.stopDb = checkNumber('stopDb', stopDb, -200, 0);
    if (onIteration !== undefined && typeof onIteration !== 'function') {
      throw new TypeError(`onIteration must be a function, not ${describe(onIteration)}`);
    }
    this.onIteration = onIteration;
    this.job = new Job(options);
  }

  silence(length: number): Reconstruction {
    this.job.finish();
    return { signal: new Float32Array(length), inconsistencyDb: -Infinity, iterations: 0, elapsed: 0 };
  }

  /** `projects` says that each pass builds on a measurement. Other methods are measured only if somebody looks. */
  async solve(create: () => Estimate, projects: boolean): Promise<Reconstruction> {
    const began = performance.now();
    const estimate = create();
    this.elapsed = (performance.now() - began) / 1000;
    if (estimate.prepare) await this.complete(estimate.prepare());
    const watched = projects || this.onIteration !== undefined;
    const forecast = this.stopDb === undefined ? undefined : new Forecast(this.stopDb);
    for (; ; this.pass++) {
      const last = this.pass === this.iterations;
      if (watched || last || this.pass === forecast?.due) {
        const { pass, elapsed } = this;
        const inconsistencyDb = 10 * Math.log10(await this.complete(estimate.measure()));
        if (!projects) this.elapsed = elapsed;
        this.onIteration?.({ iteration: pass, inconsistencyDb, elapsed });
        if (last || (this.stopDb !== undefined && inconsistencyDb <= this.stopDb)) {
          this.job.finish();
          return { signal: estimate.signal(), inconsistencyDb, iterations: pass, elapsed };
        }
        forecast?.note(pass, inconsistencyDb);
      }
      await this.complete(estimate.improve());
    }
  }

  private async complete<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      const began = performance.now();
      const step = steps.next();
      this.elapsed += (performance.now() - began) / 1000;
      if (this.job.due) await this.job.pause(this.pass / (this.iterations + 1));
      if (step.done) return step.value;
    }
  }
}
