import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Hop } from '../hop.js';
import type { Frame, Line } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import { Onset } from './onset.js';

const BLOCK_SECONDS = 0.00033;
/** An attack has this many times the energy of the recent peak, which decays with this time constant. */
const JUMP = 3.5;
const PEAK_SECONDS = 0.02;
/** While a voice sounds it takes more, so that its pulses are not attacks. */
const JUMP_IN_VOICE = 20;
/** How far a region's own time may lie from an attack's and still belong to it: before, while and after it is played. */
const COMING_SECONDS = 0.008;
const PLAYED_SECONDS = 0.03;
const GONE_SECONDS = 0.0015;
const NEAR_SHARE = 0.2;
/** An attack that is not yet heard gives way to one with this many times its energy. */
const STRONGER = 4;
/** Two onsets closer than this are one. */
const APART_SECONDS = 0.012;

// The fields of the kernel's state, after its four peaks.
const DECAY = 4;
const ENERGY = 5;
const PLACE = 6;

/**
 * Keeps attacks sharp and single. Every frame that holds an attack would play it at a different time. Here the regions
 * that the attack brought are delayed in each frame so that the copies coincide; older sound keeps its seed.
 */
export class Attack {
  /** The attack that is being placed, and the one after it. */
  private current: Onset;
  private next: Onset;
  /** Whether the newest frame holds the current one, and the engine samples by which it is to be delayed there. */
  private held = false;
  private delay = UNSET_FRACTION;
  /** Engine samples at the signal's end that were not yet searched. */
  private unsearched = 0;
  private readonly state: Line;
  private readonly block: number;
  private readonly wide: number;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
  ) {
    this.current = new Onset(memory, plan);
    this.next = new Onset(memory, plan);
    this.block = 4 * Math.ceil((BLOCK_SECONDS * plan.sampleRate) / 4);
    this.wide = this.block / 2;
    this.state = memory.reserveLine(7);
    this.state.floats[DECAY] = Math.exp(-this.block / (PEAK_SECONDS * plan.sampleRate));
  }

  reset(): void {
    this.current.start = this.next.start = -Infinity;
    this.current.judged = this.next.judged = true;
    this.unsearched = 0;
    this.state.floats.fill(0, 0, DECAY);
  }

  /** Searches the new samples. `previous` is the last frame, which is taken as the sound before an attack. */
  search(hop: Hop, previous: Frame): void {
    const { memory, plan, block, state } = this;
    const length = Math.min(this.unsearched + hop.made, memory.signal.length - this.wide);
    const blocks = (length / block) | 0;
    const jump = JUMP + (JUMP_IN_VOICE - JUMP) * hop.voiced;
    this.current.start -= hop.made;
    this.next.start -= hop.made;
    this.unsearched = length - blocks * block;
    memory.kernels.findAttack(
      state.address,
      memory.signal.at(memory.signal.length - length),
      blocks,
      block,
      this.wide,
      jump,
    );
    if (state.floats[ENERGY] > 0) this.note((plan.future - length + state.floats[PLACE]) | 0, previous);
    this.current.judge();
    this.next.judge();

    const { current, next } = this;
    const due =
      current.start + current.anchor < 0 || (current.start > plan.after && next.energy > STRONGER * current.energy);
    if (next.start > -Infinity && (due || !current.isAttack)) {
      this.current = next;
      this.next = current;
      current.start = -Infinity;
    }
  }

  private note(start: number, previous: Frame): void {
    const { current, next, plan } = this;
    const energy = this.state.floats[ENERGY];
    const latest = next.start > -Infinity ? next : current;
    const close = latest.isAttack && start - latest.start < APART_SECONDS * plan.sampleRate;
    if ((close || latest === next) && (energy < STRONGER * latest.energy || latest.start < plan.after)) return;
    const onset = close ? latest : next;
    if (!close) onset.before.copyFrom(previous.rows);
    onset.start = start;
    onset.energy = energy;
    onset.judged = false;
  }

  /** Takes the attack's regions from the seed. A frozen attack is sustained like any other sound. */
  claim(hop: Hop, frame: Frame): void {
    const { size, past, future, before, after, pivot, sampleRate } = this.plan;
    const { start, anchor, isAttack } = this.current;
    const offset = start + anchor;
    this.held = isAttack && offset > -past && hop.stretch < Infinity && !hop.unchanged;
    if (!this.held) return;
    const distance = offset - pivot - Math.min(1, hop.shortfall);
    const wanted = pivot + (hop.warp ? hop.warp(distance * hop.inStep) / hop.outStep : distance * hop.stretch);
    // It goes to where it belongs, or just out of the synthesis window if that is beyond it.
    this.delay =
      Math.max(Math.min(-before - anchor, offset), Math.min(Math.max(after + anchor, offset), wanted)) - offset;

    const coming = Math.min(offset, wanted) - anchor >= after;
    const gone = Math.max(offset, wanted) + anchor <= -before;
    // An attack that this frame does not play only has to stay out of it. A note that it began must keep its seed.
    const seconds = coming ? COMING_SECONDS : gone ? GONE_SECONDS : PLAYED_SECONDS;
    const near = Math.max(seconds * sampleRate, NEAR_SHARE * Math.abs(offset));
    const earliest = Math.min(gone ? -past : offset, offset - near);
    const latest = Math.max(coming ? future : offset, offset + near);
    this.memory.kernels.claimAttack(
      frame.analysed.offset,
      this.current.before.address,
      frame.bins,
      earliest / size,
      latest / size,
    );
  }

  /** Delays the claimed bins. */
  place(frame: Frame): void {
    if (this.held) this.memory.kernels.delayBins(frame.rows.address, frame.bins, this.delay / this.plan.size, 1);
  }
}
