import type { Hop } from '../hop.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import type { Meter } from './meter.js';

/** The consistency update: turns the open frames' bins towards what the output around them will be. */
export class Sweep {
  private readonly thresholds: Float64Array;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
    private readonly meter: Meter,
  ) {
    this.thresholds = Float64Array.from(plan.thresholds);
  }

  run(hop: Hop): void {
    if (hop.unchanged || this.thresholds.length === 0) return;
    // With look-ahead the newest frame keeps its seed: nothing yet holds its far end.
    for (let index = Math.max(0, this.plan.lookAhead - 1); index >= 0; index--) this.sweepFrame(index);
  }

  private sweepFrame(index: number): void {
    const { memory, thresholds } = this;
    const { analysed, turned, turn, magnitudes, bins, meanMagnitude } = memory.frames[index];
    this.analyseOthers(index);
    for (let pass = 0; pass < thresholds.length; pass++) {
      const updated = memory.kernels.sweep(
        analysed.offset,
        turned.offset,
        memory.spare.offset,
        turn.address,
        magnitudes.address,
        memory.weights[index],
        this.plan.order,
        bins,
        thresholds[pass] * meanMagnitude,
      );
      this.meter.countSweep(updated);
    }
  }

  /**
   * The terms of the update that come from all other frames. They stay fixed while this frame is swept, so one FFT of
   * their overlap-add gives them exactly, for less than the truncated sum over five to eight frames would cost.
   */
  private analyseOthers(index: number): void {
    const { memory } = this;
    const { sum, sumCentre, estimate, spare, frames } = memory;
    const { hop, past, lookAhead } = this.plan;
    if (lookAhead === 0) return memory.analyse(sum, sumCentre - past, spare);
    estimate.copyFrom(sum, sumCentre - past, estimate.length);
    for (let other = 0; other <= lookAhead; other++) {
      if (other !== index) memory.overlapAdd(frames[other].turned, memory.estimates[other], estimate, other * hop);
    }
    memory.analyse(estimate, index * hop, spare);
  }
}
