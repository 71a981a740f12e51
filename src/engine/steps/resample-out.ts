import { EASE, GOAL_STEP, LIMIT, POSITION, REACH, SPAN, STEP } from '../../runtime/interpolator.js';
import type { Hop } from '../hop.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import { SILENT, type Channels } from './channels.js';
import { MAX_TRIM } from './resample-in.js';

/** Web Audio's usual block. */
const QUANTUM = 128;

/** Reads the finished part of the sum at the speed that gives the pitch. */
export class ResampleOut {
  /** A view of each channel's first QUANTUM output samples, which copies faster than a loop. */
  private readonly quanta: Float32Array[];

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
    private readonly channels: Channels,
    private readonly outputRatio: number,
  ) {
    this.quanta = Array.from({ length: plan.channels }, (_, c) => {
      const first = memory.output.indexOf(c, 0);
      return memory.floats.subarray(first, first + QUANTUM);
    });
  }

  reset(): void {
    const { outHead, sumCentre } = this.memory;
    outHead[POSITION] = outHead[LIMIT] = sumCentre - this.plan.before + this.plan.hop - REACH;
  }

  /** Whether all that is finished has been read, so that it is time for a hop. */
  get dry(): boolean {
    const head = this.memory.outHead;
    return head[POSITION] >= head[LIMIT];
  }

  /** Takes up the hop's speed. With nothing to change, it drifts onto a whole sample, which makes the delay exact again. */
  run(hop: Hop): void {
    const { plan } = this;
    const head = this.memory.outHead;
    head[POSITION] -= plan.hop;
    let step = 1 / hop.outStep;
    if (hop.unchanged && step === 1) {
      const off = head[POSITION] - Math.round(head[POSITION]);
      if (Math.abs(off) < 1e-4 && Math.abs(head[STEP] - 1) < 1e-6) {
        head[POSITION] -= off;
        head[STEP] = 1;
      } else step -= Math.max(-MAX_TRIM, Math.min(MAX_TRIM, off / (2 * plan.hop)));
    }
    if (hop.fresh) head[STEP] = step;
    head[GOAL_STEP] = step;
    // Over a third of the hop, but no slower for a hop that a leap downwards has drawn out.
    head[EASE] = Math.min(1, (3 * Math.max(step, 0.6 / this.outputRatio)) / plan.hop);
  }

  /** Makes up to `count` samples, and returns how many. */
  make(count: number): number {
    const { kernels, outHead, interpolator, sum, output } = this.memory;
    return kernels.resample(outHead.byteOffset, interpolator, sum.offset, output.offset, Math.min(count, SPAN));
  }

  /** Copies the samples that were last made. */
  copyTo(output: Float32Array[], from: number, count: number): void {
    const { floats } = this.memory;
    const { origins } = this.channels;
    for (let c = 0; c < origins.length; c++) {
      const samples = output[c];
      if (origins[c] === SILENT) {
        samples.fill(0, from, from + count);
        continue;
      }
      const at = this.memory.output.indexOf(origins[c], 0);
      if (count === QUANTUM) samples.set(this.quanta[origins[c]], from);
      else for (let i = 0; i < count; i++) samples[from + i] = floats[at + i];
    }
  }
}
