import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Attack } from './attack.js';
import type { Bass } from './bass.js';

/** Hands each region's angle and gain to its bins. */
export class Turn {
  constructor(
    private readonly memory: Memory,
    private readonly attack: Attack,
    private readonly bass: Bass,
  ) {}

  run(hop: Hop, frame: Frame): void {
    const { kernels } = this.memory;
    const { bins, rows, seeds } = frame;
    kernels.spreadRegions(rows.address, bins);
    this.attack.place(frame);
    this.bass.place(frame);
    if (hop.rollOffFrom < bins) kernels.rollOff(rows.address, Math.max(0, hop.rollOffFrom), hop.rollOffTo, bins);
    if (seeds !== rows) seeds.copyFrom(rows);
  }
}
