import type { Hop } from '../hop.js';
import type { Line } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

/** The step begins when sound becomes this many times longer, and is at full strength at the second figure. */
const SLOWER_FROM = 1.3;
const SLOWER_TO = 2;
/** The most that an angle is moved either way, in turns, and the share of the power that the frames then cancel. */
const SPREAD = 0.2;
const LOSS = 0.25;
/** How far a region's power is moved towards that of its neighbours. */
const FLATTEN = 0.65;
/** About the least unsteadiness that white noise has between two frames, scaled to frames that are a window apart. */
const WHITE_UNSTEADY = 4;
/** A voice's partials below this are not noise, however they waver. */
const VOICE_TOP_HZ = 5000;

/** Keeps slowed noise from ringing. */
export class Noise {
  private readonly random: Line;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
  ) {
    this.random = memory.reserveLine(4);
  }

  reset(): void {
    this.memory.kernels.resetNoise(this.random.address);
  }

  run(hop: Hop): void {
    const { size, past, future, sampleRate } = this.plan;
    const amount = Math.min(1, (1 / hop.rate - SLOWER_FROM) / (SLOWER_TO - SLOWER_FROM));
    if (amount <= 0) return;
    const from = hop.hz > 0 ? (VOICE_TOP_HZ * hop.inStep * size) / sampleRate : 0;
    const scale = ((past + future) / hop.distance) ** 2 / WHITE_UNSTEADY;
    this.memory.kernels.scatterNoise(
      this.random.address,
      amount * SPREAD,
      from,
      scale,
      LOSS * amount * amount,
      FLATTEN * amount,
    );
  }
}
