import type { Design } from './design.js';
import { DryPath } from './dry-path.js';
import type { RingStorage } from './frame-ring.js';
import { LiveSource } from './live-source.js';
import { SPAN } from './memory.js';
import type { Controls } from './source.js';
import { Stretcher } from './stretcher.js';

/** All that a live engine is built from, besides its memory. It survives `postMessage`. */
export interface LivePlan {
  module: WebAssembly.Module;
  design: Design;
  /** In frames. */
  maxBacklog: number;
  ringFrames: number;
  skipPauses: boolean;
}

/** Equal blocks in and out, with no checks: what `createEngine` and the shifter's processor both run. */
export class Live {
  readonly source: LiveSource;
  private readonly stretcher: Stretcher;
  private readonly dry: DryPath;

  constructor(plan: LivePlan, controls: Controls, storage: RingStorage) {
    this.source = new LiveSource(plan.design, controls, storage, plan.maxBacklog);
    this.stretcher = new Stretcher(plan.module, plan.design, this.source, controls);
    this.dry = new DryPath(plan.design, controls);
    this.source.skipPauses = plan.skipPauses;
    this.source.begin(this.stretcher.runway);
  }

  /** `output` may be `input`. */
  process(input: readonly Float32Array[], output: Float32Array[]): void {
    const { length } = output[0];
    for (let from = 0; from < length; from += SPAN) {
      const count = Math.min(SPAN, length - from);
      this.source.write(input, from, count);
      this.dry.write(input, from, count);
      this.stretcher.render(output, from, from + count);
      this.dry.mix(output, from, count);
    }
  }

  report(status: Float64Array): void {
    this.source.report(status);
    this.stretcher.report(status);
  }
}
