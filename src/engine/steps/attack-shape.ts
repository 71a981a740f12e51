import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Channels } from './channels.js';
import type { Hop } from '../hop.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

/** How much of a sound is judged. */
const SECONDS = 0.006;
const MOST_SECONDS = 0.016;
const PARTS = 6;
/** A sound is sharp when its first part has this share of the energy of its strongest. */
const SHARP = 0.3;
/** A sound is short when its last part has under this share. */
const SHORT = 0.25;

/**
 * Judges the start of a new sound. A short one is moved as a whole, by its centre of energy, and a sharp one by
 * its start. One that swells has no attack to save, and moving it by its start would put the rest of it out of time.
 */
export class AttackShape {
  /** The engine samples that the last judgement wanted. */
  length = 0;
  isAttack = false;
  /** Samples from the sound's start to the point that is to be on time. */
  anchor = UNSET_FRACTION;
  private readonly energies = new Float64Array(PARTS);

  constructor(
    private readonly memory: Memory,
    private readonly channels: Channels,
    private readonly plan: Plan,
  ) {}

  /** Judges the sound from sample `start` of the signal. Until all of it is there, it counts as short. */
  judge(start: number, hop: Hop): void {
    const { memory, channels, energies, plan } = this;
    const { floats } = memory;
    // A shift downwards draws a sound out and spreads the frames. What fits in the gap that it opens is short.
    const gap = Math.min((2 * (1 / hop.pitch - 1) * plan.hop) / plan.sampleRate, MOST_SECONDS);
    const part = Math.round((Math.max(SECONDS / Math.min(1, hop.inStep), gap) * plan.sampleRate) / PARTS) | 0;
    this.length = PARTS * part;
    const length = Math.min(this.length, memory.signal.length - start);
    let total = 1e-30;
    let moment = 0;
    energies.fill(0);
    for (let c = 0; c < channels.count; c++) {
      const first = memory.signal.indexOf(channels.active[c], start);
      for (let i = 0; i < length; i++) {
        const energy = (floats[first + i] - floats[first + i - 1]) ** 2;
        energies[(i / part) | 0] += energy;
        total += energy;
        moment += (i - 0.5) * energy;
      }
    }
    let most = 0;
    for (let i = 0; i < PARTS; i++) most = Math.max(most, energies[i]);
    const short = energies[PARTS - 1] < SHORT * most;
    this.isAttack = short || energies[0] >= SHARP * most;
    this.anchor = short ? moment / total : Math.min(moment / total, 2 * part);
  }
}
