import { SPAN } from '../runtime/interpolator.js';
import type { RingStorage } from '../runtime/sample-ring.js';
import type { Controls } from './controls.js';
import { DryPath } from './dry-path.js';
import { Pipeline } from './pipeline.js';
import type { Plan } from './plan/plan.js';
import { LiveSource } from './sources/live-source.js';

/** All that a live engine is built from, besides its memory. It survives `postMessage`. */
export interface LiveConfig {
  module: WebAssembly.Module;
  plan: Plan;
  /** In frames. */
  maxBacklog: number;
  ringFrames: number;
  skipPauses: boolean;
}

/** Equal blocks in and out, with no checks: what `createEngine` and the shifter's processor both run. */
export class LiveShifter {
  readonly source: LiveSource;
  private readonly pipeline: Pipeline;
  private readonly dry: DryPath;

  constructor(config: LiveConfig, controls: Controls, storage: RingStorage) {
    this.source = new LiveSource(config.plan, controls, storage, config.maxBacklog);
    this.pipeline = new Pipeline(config.module, config.plan, this.source, controls);
    this.dry = new DryPath(config.plan, controls);
    this.source.skipPauses = config.skipPauses;
    this.source.begin(this.pipeline.preRoll);
  }

  /** `output` may be `input`. */
  process(input: readonly Float32Array[], output: Float32Array[]): void {
    const { length } = output[0];
    for (let from = 0; from < length; from += SPAN) {
      const count = Math.min(SPAN, length - from);
      this.source.write(input, from, count);
      this.dry.write(input, from, count);
      this.pipeline.render(output, from, from + count);
      this.dry.mix(output, from, count);
    }
  }

  release(): void {
    this.pipeline.release();
  }

  report(status: Float64Array): void {
    this.source.report(status);
    this.pipeline.report(status);
  }
}
