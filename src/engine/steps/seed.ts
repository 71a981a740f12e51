import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

/** With nothing to change, angles return to zero at this speed: from anywhere in a quarter of a second. */
const RETURN_HZ = 2;

/** Cuts the frame into regions, and gives each the angle that best continues the previous frame. */
export class Seed {
  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
  ) {}

  run(hop: Hop, frame: Frame, previous: Frame): void {
    const { memory, plan } = this;
    const { kernels, terms, regionOf, regions, spare } = memory;
    const { bins, magnitudes } = frame;
    const ease = hop.unchanged ? (Math.PI * RETURN_HZ * plan.hop) / plan.sampleRate : 0;
    memory.analyse(memory.signal, 0, spare);
    hop.regions = kernels.cutRegions(magnitudes.address, regionOf.address, bins);
    kernels.seedTerms(previous.turned.offset, spare.offset, terms.address, bins);
    kernels.sumRegions(terms.address, regionOf.address, regions.address, bins);
    kernels.seedRegions(regions.address, hop.regions, plan.freedom, plan.widest, ease);
    kernels.keepOffset(magnitudes.address, regions.address);
  }
}
