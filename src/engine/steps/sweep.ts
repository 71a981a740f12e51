import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import type { Meter } from './meter.js';

/**
 * The consistency update: turns the open frames' bins towards what the output around them will be. All channels share
 * their angles, so it works on their mix.
 */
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
    const { memory } = this;
    const { frames, allBins } = memory;
    for (let i = 1; i < frames.length; i++) memory.mix(frames[i].analysed, frames[i].analysed, 0);
    // With look-ahead the newest frame keeps its seed: nothing yet holds its far end.
    const newest = Math.max(0, this.plan.lookAhead - 1);
    for (let index = newest; index >= 0; index--) {
      memory.mix(memory.estimate, memory.sum, memory.sumCentre - this.plan.past);
      memory.workOnMix(true);
      for (let i = 1; index === newest && i < frames.length; i++) {
        const { rows, analysed, turned, bins } = frames[i];
        memory.kernels.applyTurn(rows.address, analysed.offset, turned.offset, bins, allBins);
      }
      this.analyseOthers(index);
      this.sweepFrame(frames[1 + index], memory.weights[index]);
      memory.workOnMix(false);
    }
  }

  private sweepFrame({ rows, seeds, analysed, turned, bins, meanMagnitude }: Frame, weights: number): void {
    const { memory, thresholds } = this;
    for (let pass = 0; pass < thresholds.length; pass++) {
      const updated = memory.kernels.sweep(
        rows.address,
        seeds.address,
        analysed.offset,
        turned.offset,
        memory.spare.offset,
        weights,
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
    const { estimate, spare, frames } = memory;
    const { hop, lookAhead } = this.plan;
    for (let other = 0; other <= lookAhead; other++) {
      if (other !== index) memory.overlapAdd(frames[1 + other].turned, memory.estimates[other], estimate, other * hop);
    }
    memory.analyse(estimate, index * hop, spare);
  }
}
