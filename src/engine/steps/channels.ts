import { UNSET_FRACTION } from '../../runtime/fraction.js';
import { REACH } from '../../runtime/interpolator.js';
import type { Hop } from '../hop.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

export const SILENT = -1;
/** The time over which a channel's polarity is judged. */
const POLARITY_SECONDS = 0.2;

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
  /** The loudest sample that may still be inside the engine. */
  peak = UNSET_FRACTION;

  /** The loudest sample of the present span, which is as long as a sample's way through, and what is left of the span. */
  private newPeak = UNSET_FRACTION;
  private spanLeft = 0;
  private readonly polarityKept: number;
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
    this.polarityKept = Math.exp(-plan.hop / plan.sampleRate / POLARITY_SECONDS);
    this.throughFrames = memory.sum.length + 2 * plan.hop;
    this.throughAll = this.throughFrames + memory.signal.length + 8 * REACH;
  }

  reset(): void {
    const { whole } = this.memory;
    for (let c = 0; c < this.origins.length; c++) whole.clearChannel(c, 0, whole.length);
    this.origins.fill(SILENT);
    this.soundLeft.fill(0);
    this.differenceLeft.fill(0);
    this.count = this.spanLeft = this.peak = this.newPeak = 0;
  }

  /** Call on every hop, once its samples are in the staging area. */
  review({ stagedFrom: from, staged: count, made }: Hop): void {
    const { memory, origins, soundLeft, differenceLeft } = this;
    const first = memory.staging.addressOf(0, from);
    this.count = 0;
    for (let c = 0; c < origins.length; c++) {
      const samples = memory.staging.addressOf(c, from);
      const peak = memory.kernels.peakOf(samples, count);
      this.newPeak = Math.max(this.newPeak, peak);
      soundLeft[c] = peak === 0 ? this.drain(soundLeft[c], made) : this.throughAll;
      const same = c === 0 || memory.kernels.areEqual(first, samples, count);
      differenceLeft[c] = same ? this.drain(differenceLeft[c], made) : this.throughAll;
      const origin = soundLeft[c] === 0 ? SILENT : differenceLeft[c] === 0 ? 0 : c;
      if (origin !== origins[c]) this.handOver(c, origin);
      if (origin === c) this.active[this.count++] = c;
    }
    memory.activate(this.active, this.count);
    if (this.count > 1) memory.kernels.followPolarity(memory.staging.at(from), count, this.polarityKept);
    this.followPeak(made);
  }

  private followPeak(made: number): void {
    this.peak = Math.max(this.peak, this.newPeak);
    this.spanLeft = this.drain(this.spanLeft, made);
    if (this.spanLeft > 0) return;
    this.peak = this.newPeak;
    this.newPeak = 0;
    this.spanLeft = this.throughAll;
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
