import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Line, Rows } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

/** A new sound is judged by the energies of this many parts, each of about a millisecond. */
const PARTS = 12;
/** It has risen in the first part that has this share of the energy of its strongest. */
const RISEN = 0.3;
/** It is short when its last part has under this share. */
const SHORT = 0.1;
/** It is steep when the part that is two before it has risen has under this share. */
const STEEP = 0.05;

/**
 * The start of a new sound. A sharp one is moved in time by the point where it rises, and a short swell as a whole, by its
 * centre of energy. A long swell has no edge to save, and moving it by its start would put the rest of it out of time.
 */
export class Onset {
  /** Engine samples from the newest frame's centre to the sound's start, or −Infinity if there is no sound. */
  start = -Infinity;
  /** Samples from the start to the point that is to be on time. */
  anchor = UNSET_FRACTION;
  energy = UNSET_FRACTION;
  isAttack = false;
  judged = true;
  /** The magnitudes of the last frame before it. */
  readonly before: Rows;

  /** In vectors of four samples. */
  private readonly part: number;
  private readonly slopes: Line;
  private readonly energies = new Float64Array(PARTS);

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
  ) {
    this.part = Math.round(plan.sampleRate / 4000);
    this.slopes = memory.reserveLine(PARTS * this.part);
    this.before = memory.reserveRows(1);
  }

  /** Judges as much of the sound as has come. Until all of it is there, it counts as short. */
  judge(): void {
    const { memory, energies, part, slopes } = this;
    const first = (memory.signal.length - this.plan.future + this.start) | 0;
    if (this.judged || first < 1) return;
    const count = Math.min(PARTS * part, (memory.signal.length - first) >> 2);
    this.judged = count === PARTS * part;
    memory.kernels.slopeEnergies(slopes.address, memory.signal.at(first), count);

    let total = 1e-30;
    let moment = 0;
    let most = 0;
    for (let p = 0; p < PARTS; p++) {
      let energy = 0;
      for (let i = p * part; i < Math.min(count, (p + 1) * part); i++) {
        energy += slopes.floats[i];
        moment += (4 * i + 1) * slopes.floats[i];
      }
      energies[p] = energy;
      total += energy;
      most = Math.max(most, energy);
    }
    let risen = 0;
    while (energies[risen] < RISEN * most) risen++;
    const steep = risen < 2 || energies[risen - 2] < STEEP * most;
    const short = energies[PARTS - 1] < SHORT * most;
    this.isAttack = steep || short;
    this.anchor = short && risen > 0 ? moment / total : Math.min(moment / total, 4 * part * (risen + 0.3));
  }
}
