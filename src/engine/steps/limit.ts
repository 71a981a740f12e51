import type { Line } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import type { Channels } from './channels.js';

/** A deep cut is gone soon after its peak, so that loud music stays loud. The last of it lingers, as in the kernel. */
const FAST_SECONDS = 0.001;
const SLOW_SECONDS = 0.05;

// The fields of the kernel's state.
const FAST_CUT = 0;
const SLOW_CUT = 1;
const FAST_DECAY = 2;
const SLOW_DECAY = 3;

/** Turns all channels down together, just before and after a peak that would pass the ceiling. */
export class Limit {
  /** For each sample of `Memory.output`, the share that must be taken off it. */
  private readonly cuts: Line;
  private readonly state: Line;
  /** Whether any of the cuts is not zero. */
  private pending = false;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
    private readonly channels: Channels,
    outputRatio: number,
  ) {
    this.cuts = memory.reserveLine(memory.output.length + 4);
    this.state = memory.reserveLine(4);
    this.state.floats[FAST_DECAY] = Math.exp(-1 / (FAST_SECONDS * plan.sampleRate * outputRatio));
    this.state.floats[SLOW_DECAY] = Math.exp(-1 / (SLOW_SECONDS * plan.sampleRate * outputRatio));
  }

  reset(): void {
    this.cuts.floats.fill(0);
    this.state.floats[FAST_CUT] = this.state.floats[SLOW_CUT] = 0;
    this.pending = false;
  }

  /** Looks at the `count` samples that were just made, and finishes as many, starting with those that were held back. */
  run(count: number): void {
    if (!this.plan.limit) return;
    const { cuts, state } = this;
    const { kernels, output, heldBack } = this.memory;
    output.clear(heldBack + count, 8);
    const found = kernels.planCuts(output.at(heldBack), count, Math.max(1, this.channels.peak), cuts.at(1), heldBack);
    if (!found && !this.pending && state.floats[FAST_CUT] === 0) return;
    kernels.applyCuts(output.offset, count, cuts.address, state.address);
    cuts.floats.copyWithin(0, count, count + heldBack);
    cuts.floats.fill(0, heldBack, heldBack + count);
    this.pending = found || (this.pending && count < heldBack);
  }
}
