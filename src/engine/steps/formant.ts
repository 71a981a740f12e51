import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

/** A region counts as a partial unless a louder one is near: one that is still louder after losing this much a hertz. */
const MASKING_DB_PER_HZ = 0.05;

/** Scales each region, so that the formants move by their own amount and not with the pitch. */
export class Formant {
  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
  ) {}

  run(hop: Hop, frame: Frame): void {
    if (hop.formantRatio === 1) return;
    const slope = (MASKING_DB_PER_HZ / 3) * (this.plan.sampleRate / hop.inStep / this.plan.size);
    this.memory.kernels.moveFormants(frame.bins, hop.formantRatio, slope);
  }
}
