import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';

/** The top of the band is rolled off between these shares of it, once the pitch has moved a semitone or more. */
const ROLL_OFF_FROM = 0.88;
const ROLL_OFF_TO = 0.96;

/** Takes the newest frame's spectrum, and the magnitude of each bin. */
export class Analyse {
  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
  ) {}

  run(hop: Hop, frame: Frame): void {
    const { memory } = this;
    this.chooseBand(hop, frame);
    memory.analyse(memory.signal, this.plan.hop, frame.analysed);
    frame.meanMagnitude = memory.kernels.measure(frame.analysed.offset, frame.rows.address, frame.bins);
  }

  /** Above the lower of the source's and the output's Nyquist frequencies there are only images and future aliases. */
  private chooseBand(hop: Hop, frame: Frame): void {
    const { allBins } = this.memory;
    const band = Math.min(1, hop.inStep, hop.outStep);
    const depth = Math.min(1, 16 * Math.abs(1 - hop.outStep / hop.heardInStep));
    const top = (band * this.plan.size) / 2;
    const whole = depth < 1e-3 && band > 0.999;
    hop.rollOffFrom = (whole ? allBins : Math.floor(top * (1 - depth * (1 - ROLL_OFF_FROM))) - 1) | 0;
    hop.rollOffTo = (whole ? allBins : Math.floor(top * (1 - depth * (1 - ROLL_OFF_TO)))) | 0;
    // Formants that move down come from above the band.
    frame.bins = Math.min(allBins, 4 * Math.ceil((hop.rollOffTo * Math.max(1, hop.formantRatio) + 1) / 4)) | 0;
  }
}
