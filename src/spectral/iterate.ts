// Runs an estimate for its passes without freezing the thread.
import { checkInteger, checkNumber, describe } from '../runtime/check.js';
import { Job, type JobOptions } from '../runtime/job.js';
import type { Estimate } from './estimate.js';
import type { Steps } from './steps.js';
import type { Floats } from './transform.js';

/** The state of a run after `iteration` passes. */
export interface IterationReport {
  /** The passes that have been made. */
  iteration: number;
  /** How far the cells are from being those of any signal, in dB of their energy. */
  inconsistencyDb: number;
  /** Seconds of work so far, without pauses and without measurements that the method itself does not need. */
  elapsed: number;
}

/** How long to iterate, and who is told. */
export interface IterationOptions extends JobOptions {
  /** The most passes to make, from 0 to 10⁶. Default 100, or 200 in `decode`. */
  iterations?: number;
  /** Stops when the inconsistency is at or below this level, from −200 to 0 dB. Without `onIteration`, LWS may stop a little late. */
  stopDb?: number;
  /** Called before the first pass and after each one. */
  onIteration?: (report: IterationReport) => void;
}

/** What `reconstruct` and `decode` resolve to. */
export interface Reconstruction {
  /** The samples. */
  signal: Floats;
  /** How far the final cells are from being those of any signal, in dB of their energy. −Infinity for silence. */
  inconsistencyDb: number;
  /** The passes that were made. */
  iterations: number;
  /** Seconds of work, as in an `IterationReport`. */
  elapsed: number;
}

export const ITERATION_KEYS = ['iterations', 'stopDb', 'onIteration', 'onProgress', 'signal'];

const decibels = (ratio: number): number => 10 * Math.log10(ratio);

/** How far beyond the level a guess must be. One more pass costs less than a measurement that comes too early. */
const MARGIN_DB = 0.2;

/** Says when to measure a method that does not measure itself, since that costs more than most of its passes. */
class Forecast {
  /** The pass at which to guess next. */
  due = 0;
  private last?: { pass: number; guess: number };
  /** What a measurement has shown the guesses to be too low by. */
  private bias = 0;

  constructor(private readonly stopDb: number) {}

  /**
   * Whether a guess is low enough to be worth a measurement. The next guess comes where the latest slope meets the
   * level, but soon enough that a slope which steepens cannot carry the run far beyond it.
   */
  reached(pass: number, guess: number): boolean {
    const missing = guess + this.bias + MARGIN_DB - this.stopDb;
    const slope = this.last ? (this.last.guess - guess) / (pass - this.last.pass) : 0;
    const wait = slope > 0 ? Math.ceil(missing / slope) : Infinity;
    this.due = pass + Math.max(1, Math.min(wait, Math.max(3, pass >> 2)));
    this.last = { pass, guess };
    return !(missing > 0);
  }

  /** The measurement of the pass of the last guess was still above the level. */
  missed(level: number): void {
    if (this.last && Number.isFinite(this.last.guess)) this.bias = level - this.last.guess;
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

  /** Runs work in slices, and counts its time. */
  async complete<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      const began = performance.now();
      const step = steps.next();
      this.elapsed += (performance.now() - began) / 1000;
      if (this.job.due) {
        // Thrown into the work, so that its `finally` clauses give back its memory.
        await this.job.pause(this.pass / (this.iterations + 1)).catch((reason: unknown) => steps.throw(reason));
      }
      if (step.done) return step.value;
    }
  }

  /** `projects` says that each pass builds on a measurement. Other methods are measured only if somebody looks. */
  async solve(create: () => Estimate, projects: boolean): Promise<Reconstruction> {
    const began = performance.now();
    const estimate = create();
    this.elapsed = (performance.now() - began) / 1000;
    try {
      if (estimate.prepare) await this.complete(estimate.prepare());
      const { iteration, ...report } = await this.iterate(estimate, projects);
      const signal = await this.complete(estimate.signal());
      this.job.finish();
      return { signal, ...report, iterations: iteration };
    } finally {
      estimate.release?.();
    }
  }

  private async iterate(estimate: Estimate, projects: boolean): Promise<IterationReport> {
    const { stopDb = -Infinity } = this;
    const watched = projects || this.onIteration !== undefined;
    const forecast = this.stopDb === undefined ? undefined : new Forecast(stopDb);
    for (; ; this.pass++) {
      const { pass, elapsed } = this;
      const last = pass === this.iterations;
      let measures = watched || last;
      if (!measures && pass === forecast?.due) {
        const guess = estimate.sample ? decibels(await this.complete(estimate.sample())) : -Infinity;
        measures = forecast.reached(pass, guess);
      }
      if (measures) {
        const report = { iteration: pass, inconsistencyDb: decibels(await this.complete(estimate.measure())), elapsed };
        this.onIteration?.(report);
        if (last || (forecast && report.inconsistencyDb <= stopDb)) return report;
        forecast?.missed(report.inconsistencyDb);
      }
      if (!projects) this.elapsed = elapsed;
      await this.complete(estimate.improve());
    }
  }
}
