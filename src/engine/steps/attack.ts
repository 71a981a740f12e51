import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Channels } from './channels.js';
import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import { AttackShape } from './attack-shape.js';

const BLOCK_SECONDS = 0.00033;
/** Longer than a low voice's period, so that its pulses are not attacks. */
const PEAK_SECONDS = 0.02;
/** How far a region's own time may lie from an attack's, and still belong to it. */
const NEAR_SECONDS = 0.0015;
const NEAR_SHARE = 0.2;
/** While the attack is played, its decay belongs to it too. */
const DECAY_SECONDS = 0.008;
/** An attack that is not yet heard gives way to one with this many times its energy. */
const STRONGER = 4;

// The fields of the kernel's state.
const PEAK = 0;
const DECAY = 1;
const ENERGY = 2;
const PLACE = 3;

/**
 * Keeps attacks sharp and single. Every frame that holds an attack would play it at a different time. Here the regions
 * that the attack brought are delayed in each frame so that the copies coincide; older sound keeps its seed.
 */
export class Attack {
  /** Engine samples from the newest frame's centre to the sound's start, and to its anchor. */
  private start = -Infinity;
  private offset = -Infinity;
  private judged = true;
  private energy = UNSET_FRACTION;
  /** Engine samples at the signal's end that were not yet searched. */
  private unsearched = 0;
  private readonly block: number;
  private readonly shape: AttackShape;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
    channels: Channels,
  ) {
    this.shape = new AttackShape(memory, channels, plan);
    this.block = 4 * Math.ceil((BLOCK_SECONDS * plan.sampleRate) / 4);
    memory.attackState[DECAY] = Math.exp(-this.block / (PEAK_SECONDS * plan.sampleRate));
  }

  reset(): void {
    this.start = this.offset = -Infinity;
    this.judged = true;
    this.unsearched = 0;
    this.memory.attackState[PEAK] = 0;
  }

  /** Searches the new samples. `previous` is the last frame, which is taken as the sound before an attack. */
  search(hop: Hop, previous: Frame): void {
    const { memory, plan, block } = this;
    const state = memory.attackState;
    const length = Math.min(this.unsearched + hop.made, memory.signal.length - 1);
    const blocks = Math.floor(length / block) | 0;
    this.start -= hop.made;
    this.unsearched = length - blocks * block;
    memory.kernels.findAttack(state.byteOffset, memory.signal.at(memory.signal.length - length), blocks, block);
    const over = this.start < -plan.before || !this.shape.isAttack;
    if (state[ENERGY] > 0 && (over || (this.start > plan.after && state[ENERGY] > STRONGER * this.energy))) {
      if (over) memory.beforeAttack.copyFrom(previous.magnitudes);
      this.start = plan.future - length + state[PLACE];
      this.energy = state[ENERGY];
      this.judged = false;
    }
    const first = memory.signal.length - plan.future + this.start;
    if (!this.judged && first >= 1) this.shape.judge(first | 0, hop);
    this.judged = this.judged || first + this.shape.length <= memory.signal.length;
    this.offset = this.start + this.shape.anchor;
  }

  /** Whether the newest frame holds an attack. A frozen one is sustained like any other sound. */
  private isIn(hop: Hop): boolean {
    return this.shape.isAttack && this.offset > -this.plan.past && hop.stretch < Infinity && !hop.unchanged;
  }

  /** Takes the attack's regions from the seed. */
  claim(hop: Hop, frame: Frame): void {
    if (!this.isIn(hop)) return;
    const { memory, offset } = this;
    const { kernels } = memory;
    const { size, past, future, before, after, pivot, sampleRate } = this.plan;
    const { anchor } = this.shape;
    const wanted =
      pivot + (hop.warp ? hop.warp((offset - pivot) * hop.inStep) / hop.outStep : (offset - pivot) * hop.stretch);

    const coming = Math.min(offset, wanted) - anchor >= after;
    const gone = Math.max(offset, wanted) + anchor <= -before;
    // An attack that this frame does not play only has to stay out of it. A note that it began must keep its seed.
    const near =
      coming || gone ? Math.max(NEAR_SECONDS * sampleRate, NEAR_SHARE * Math.abs(offset)) : DECAY_SECONDS * sampleRate;
    const earliest = Math.min(gone ? -past : offset, offset - near);
    const latest = Math.max(coming ? future : offset, offset + near);
    kernels.attackTerms(
      frame.analysed.offset,
      frame.magnitudes.address,
      memory.beforeAttack.address,
      memory.terms.address,
      frame.bins,
    );
    kernels.sumRegions(memory.terms.address, memory.regionOf.address, memory.regionSums.address, frame.bins);
    kernels.markAttack(memory.regions.address, memory.regionSums.address, hop.regions, earliest / size, latest / size);
  }

  /** Delays the claimed bins to where the attack belongs, or just out of the synthesis window if that is beyond it. */
  place(hop: Hop, frame: Frame): void {
    if (!this.isIn(hop)) return;
    const { offset } = this;
    const { size, before, after, pivot } = this.plan;
    const { anchor } = this.shape;
    const distance = offset - pivot - Math.min(1, hop.shortfall);
    const wanted = pivot + (hop.warp ? hop.warp(distance * hop.inStep) / hop.outStep : distance * hop.stretch);
    const place = Math.max(Math.min(-before - anchor, offset), Math.min(Math.max(after + anchor, offset), wanted));
    this.memory.kernels.placeAttack(frame.turn.address, frame.bins, (place - offset) / size);
  }
}
