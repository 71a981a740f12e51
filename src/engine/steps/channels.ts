import { REACH } from '../../runtime/interpolator.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

export const SILENT = -1;

/**
 * Decides which channels are active, that is, need work. One that has long been silent needs none, and one that has long
 * equalled the first takes the first's output. So silence is nearly free, and mono in two channels costs what mono costs.
 */
export class Channels {
  /** The first `count` entries are the active channels. */
  readonly active: Int32Array;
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
    this.active = new Int32Array(plan.channels);
    this.origins = new Int32Array(plan.channels);
    this.soundLeft = new Int32Array(plan.channels);
    this.differenceLeft = new Int32Array(plan.channels);
    this.throughFrames = memory.sum.length + 2 * plan.hop;
    this.throughAll = this.throughFrames + memory.signal.length + 8 * REACH;
  }

  reset(): void {
    const { staging, state } = this.memory;
    for (let c = 0; c < this.origins.length; c++) {
      staging.clearChannel(c, 0, staging.length);
      state.clearChannel(c, 0, state.length);
    }
    this.origins.fill(SILENT);
    this.soundLeft.fill(0);
    this.differenceLeft.fill(0);
    this.count = 0;
  }

  /** Call on every hop, with the `count` new samples at `from` in the staging area, and the engine samples that they make. */
  review(from: number, count: number, made: number): void {
    const { memory, origins, soundLeft, differenceLeft } = this;
    const first = memory.staging.addressOf(0, from);
    this.count = 0;
    for (let c = 0; c < origins.length; c++) {
      const samples = memory.staging.addressOf(c, from);
      soundLeft[c] = memory.kernels.isSilent(samples, count) ? this.drain(soundLeft[c], made) : this.throughAll;
      const same = c === 0 || memory.kernels.areEqual(first, samples, count);
      differenceLeft[c] = same ? this.drain(differenceLeft[c], made) : this.throughAll;
      const origin = soundLeft[c] === 0 ? SILENT : differenceLeft[c] === 0 ? 0 : c;
      if (origin !== origins[c]) this.handOver(c, origin);
      if (origin === c) this.active[this.count++] = c;
    }
    memory.activate(this.active, this.count);
  }

  /** A sample leaves the signal as fast as the source moves, which may be not at all, and the frames a hop at a time. */
  private drain(left: number, made: number): number {
    const { throughFrames } = this;
    return left > throughFrames ? Math.max(throughFrames, left - made) : Math.max(0, left - this.plan.hop);
  }

  private handOver(channel: number, origin: number): void {
    const { state } = this.memory;
    if (origin !== channel) state.clearChannel(channel, 0, state.length);
    else if (this.origins[channel] === 0) state.copyChannel(channel, 0, 0, state.length);
    this.origins[channel] = origin;
  }
}
