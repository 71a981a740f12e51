import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

/** Keeps the sum of the frames that were played. */
export class OverlapAdd {
  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
  ) {}

  /** Moves the sum on by a hop, which makes room for the next frame. */
  slide(): void {
    const { sum, sumCentre } = this.memory;
    const { hop, after } = this.plan;
    const kept = sumCentre + after - hop;
    sum.copyFrom(sum, hop, kept);
    sum.clear(kept, hop);
  }

  /** Turns the frame's spectrum in every channel, and adds its middle to the sum. */
  run(frame: Frame): void {
    const { memory } = this;
    memory.kernels.applyTurn(
      frame.rows.address,
      frame.analysed.offset,
      frame.turned.offset,
      frame.bins,
      memory.allBins,
    );
    memory.overlapAdd(frame.turned, memory.synthesis, memory.sum, memory.sumCentre - this.plan.before);
  }
}
