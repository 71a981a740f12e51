import { REACH } from '../runtime/interpolator.js';
import type { Memory } from './memory.js';
import type { Plan } from './plan/plan.js';

export const SILENT = -1;

/**
 * Decides which channels need work. One that has long been silent needs none, and one that has long equalled the first
 * takes the first's output. So silence is nearly free, and mono costs what mono costs however it was mixed up.
 */
export class Channels {
  /** The blocks of the channels that are processed; the first `count` are valid. */
  readonly blocks: Int32Array;
  count = 0;
  /** For each channel, the channel whose output it plays, or SILENT. */
  readonly origins: Int32Array;

  /** For each channel, the engine samples until its last sound, or its last difference, has left the engine. */
  private readonly soundLeft: Int32Array;
  private readonly differenceLeft: Int32Array;
  private readonly throughFrames: number;
  private readonly throughAll: number;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
  ) {
    this.blocks = new Int32Array(memory.floats.buffer, memory.blockList, plan.channels);
    this.origins = new Int32Array(plan.channels);
    this.soundLeft = new Int32Array(plan.channels);
    this.differenceLeft = new Int32Array(plan.channels);
    this.throughFrames = memory.sumLength + 2 * plan.hop;
    this.throughAll = this.throughFrames + memory.signalLength + 8 * REACH;
    this.reset();
  }

  reset(): void {
    this.memory.clear(this.memory.firstBlock, (this.plan.channels * this.memory.blockBytes) >> 2);
    this.origins.fill(SILENT);
    this.soundLeft.fill(0);
    this.differenceLeft.fill(0);
    this.count = 0;
  }

  /** Call on every hop, with the `count` new source samples at `offset` and the engine samples that they will make. */
  review(offset: number, count: number, made: number): void {
    const { memory, origins, soundLeft, differenceLeft } = this;
    const first = memory.firstBlock + offset;
    this.count = 0;
    for (let c = 0; c < origins.length; c++) {
      const samples = memory.block(c) + offset;
      soundLeft[c] = memory.kernels.isSilent(samples, count) ? this.drain(soundLeft[c], made) : this.throughAll;
      const same = c === 0 || memory.kernels.areEqual(first, samples, count);
      differenceLeft[c] = same ? this.drain(differenceLeft[c], made) : this.throughAll;
      const origin = soundLeft[c] === 0 ? SILENT : differenceLeft[c] === 0 ? 0 : c;
      if (origin !== origins[c]) this.handOver(c, origin);
      if (origin === c) this.blocks[this.count++] = memory.block(c);
    }
    memory.kernels.setLayout(memory.rowBytes, memory.blockList, this.count);
  }

  /** A sample leaves the signal as fast as the source moves, which may be not at all, and the frames a hop at a time. */
  private drain(left: number, made: number): number {
    const { throughFrames } = this;
    return left > throughFrames ? Math.max(throughFrames, left - made) : Math.max(0, left - this.plan.hop);
  }

  private handOver(channel: number, origin: number): void {
    const { memory } = this;
    const state = memory.block(channel) + memory.signal;
    const length = (memory.blockBytes - memory.signal) >> 2;
    if (origin !== channel) memory.clear(state, length);
    else if (this.origins[channel] === 0) memory.copy(state, memory.firstBlock + memory.signal, length);
    this.origins[channel] = origin;
  }
}
