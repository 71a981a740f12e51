import { SPAN } from '../runtime/interpolator.js';
import { valueAt, type Controls } from './controls.js';
import type { Plan } from './plan/plan.js';

/** A jump of `wet` is spread over this long, so that it makes no click. */
const FADE_SECONDS = 0.005;
/** As in kernels/shift/samples.ts. */
const LOUDEST = 65536;

export function saneOrSilent(sample: number): number {
  return Math.abs(sample) <= LOUDEST ? sample : 0;
}

/** The input, delayed by the latency and mixed under the shifted sound. */
export class DryPath {
  private readonly lines: Float32Array[];
  private readonly mask: number;
  private readonly delay: number;
  private readonly slew: number;
  private readonly gains = new Float32Array(SPAN);
  private end = 0;
  private wet = NaN;

  constructor(
    plan: Plan,
    private readonly controls: Controls,
  ) {
    const length = 2 ** Math.ceil(Math.log2(plan.latencyFrames + SPAN));
    this.lines = Array.from({ length: plan.channels }, () => new Float32Array(length));
    this.mask = (length - 1) | 0;
    this.delay = plan.latencyFrames;
    this.slew = 1 / (FADE_SECONDS * plan.sampleRate);
  }

  /** Takes at most SPAN frames. */
  write(input: readonly Float32Array[], from: number, count: number): void {
    const { end, mask } = this;
    for (let c = 0; c < input.length; c++) {
      const line = this.lines[c];
      const samples = input[c];
      if (count === samples.length && end + count <= line.length) line.set(samples, end);
      else for (let i = 0; i < count; i++) line[(end + i) & mask] = samples[from + i];
    }
    this.end = (end + count) & mask;
  }

  /** Mixes under the frames that were last written. */
  mix(output: Float32Array[], from: number, count: number): void {
    const { gains, mask, slew } = this;
    const param = this.controls.wet;
    if (Number.isNaN(this.wet)) this.wet = param[0];
    let { wet } = this;
    if (wet === 1 && param.length === 1 && param[0] === 1) return;
    for (let i = 0; i < count; i++)
      gains[i] = wet = Math.max(wet - slew, Math.min(wet + slew, valueAt(param, from + i)));
    this.wet = wet;

    const start = this.end - count - this.delay;
    for (let c = 0; c < this.lines.length; c++) {
      const line = this.lines[c];
      const samples = output[c];
      for (let i = 0; i < count; i++) {
        samples[from + i] = gains[i] * samples[from + i] + (1 - gains[i]) * saneOrSilent(line[(start + i) & mask]);
      }
    }
  }
}
