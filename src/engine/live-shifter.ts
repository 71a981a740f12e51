import { SPAN } from '../generated/boundary.js';
import type { RingStorage } from '../runtime/sample-ring.js';
import { paramsOn, type Settings } from './controls.js';
import { Core, type Params } from './core.js';
import type { Plan } from './plan/plan.js';
import { LiveSource } from './live-source.js';

/** All that a live engine is built from, besides its memory. It survives `postMessage`. */
export interface LiveConfig {
  module: WebAssembly.Module;
  plan: Plan;
  settings: Settings;
  /** In frames. */
  maxBacklog: number;
  ringFrames: number;
}

/** Equal blocks in and out, with no checks: what `createEngine` and the shifter's processor both run. */
export class LiveShifter {
  readonly core: Core;
  readonly source: LiveSource;
  readonly #paramNames = paramsOn('live');

  /** `block` is the usual length of a block. */
  constructor({ module, plan, settings, maxBacklog }: LiveConfig, storage: RingStorage, block?: number) {
    this.core = new Core(module, plan, settings, { holder: 'live', oneWay: true, block });
    this.source = new LiveSource(this.core, plan, storage, maxBacklog);
  }

  /** `output` may be `input`. Without `params`, they keep the values that they were last set to. */
  process(input: readonly Float32Array[], output: Float32Array[], params?: Params): void {
    const { core } = this;
    const { length } = output[0];
    for (let from = 0; from < length; from += SPAN) {
      const count = Math.min(SPAN, length - from);
      if (params) core.loadParams(this.#paramNames, params, from, count);
      this.source.write(input, from, count);
      core.loadInput(input, from, count);
      core.render(0, count);
      core.take(output, from, count);
    }
  }
}
