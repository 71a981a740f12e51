import { INCONSISTENCY, UPDATED_SHARE } from '../../runtime/status.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

/** Readings are averages over about this long. */
const SECONDS = 0.5;
/** One frame in this many is measured, which keeps the meter near 1 % of the work. */
const PROBE_HOPS = 32;

/**
 * Measures the sweeps and their result. The inconsistency is that of Le Roux 2010, equation 4, untruncated: a frame is
 * kept until the output around it is finished, and then compared with the analysis of that output.
 */
export class Meter {
  private updated = 1e-30;
  private offered = 1e-30;
  private sinceProbe = 0;
  private readonly decay: number;
  private readonly wait: number;
  /** The sums of the squared error and of the energy. */
  private readonly misfit: Float64Array;

  constructor(
    private readonly memory: Memory,
    plan: Plan,
  ) {
    this.decay = Math.exp(-plan.hop / plan.sampleRate / SECONDS);
    this.misfit = memory.reserveRecord(2);
    this.wait = (memory.sumCentre - plan.past) / plan.hop;
  }

  report(status: Float64Array): void {
    const { misfit } = this;
    status[UPDATED_SHARE] = this.updated >= 1 ? this.updated / this.offered : 0;
    status[INCONSISTENCY] = misfit[1] > 0 ? misfit[0] / misfit[1] : 0;
  }

  countSweep(updated: number): void {
    this.updated += updated;
    this.offered += this.memory.allBins - 3;
  }

  rest(): void {
    this.updated = this.offered = this.misfit[0] = this.misfit[1] = 0;
  }

  /** Call on every hop, with the frame that was just played. */
  run(frame: Frame): void {
    const { memory, decay, misfit } = this;
    const { probe, spare } = memory;
    // The constant keeps a long decay out of the denormal range.
    this.updated = this.updated * decay + 1e-30;
    this.offered = this.offered * decay + 1e-30;
    misfit[0] = misfit[0] * decay + 1e-30;
    misfit[1] *= decay;
    this.sinceProbe = (this.sinceProbe + 1) % Math.max(PROBE_HOPS, this.wait + 1);
    if (this.sinceProbe === 0) probe.copyFrom(frame.turned, 0, probe.length);
    if (this.sinceProbe !== this.wait) return;
    memory.analyse(memory.sum, 0, spare);
    memory.kernels.addMisfit(probe.offset, spare.offset, memory.allBins, misfit.byteOffset);
  }
}
