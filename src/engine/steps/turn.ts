import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Attack } from './attack.js';

/** Hands each region's angle and gain to its bins, and applies them to every channel. */
export class Turn {
  constructor(
    private readonly memory: Memory,
    private readonly attack: Attack,
  ) {}

  run(hop: Hop, frame: Frame): void {
    const { kernels, regions, regionOf, allBins } = this.memory;
    const { bins, turn } = frame;
    kernels.spreadRegions(regions.address, regionOf.address, turn.address, bins);
    this.attack.place(hop, frame);
    if (hop.rollOffFrom < bins) kernels.rollOff(turn.address, Math.max(0, hop.rollOffFrom), hop.rollOffTo, bins);
    kernels.applyTurn(frame.analysed.offset, turn.address, frame.turned.offset, bins, allBins);
  }
}
