import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Controls } from '../controls.js';
import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import { LowBand } from './low-band.js';

/** A little beyond the 60 to 1200 Hz that are promised. */
const LOWEST_HZ = 58;
const HIGHEST_HZ = 1250;
/** The band that is searched, and how much of it is compared with its past. */
const TOP_HZ = 1400;
const BOTTOM_HZ = 40;
const COMPARED_SECONDS = 0.018;
/** A pitch begins at the first clarity, and lasts down to the second. */
const CLEAR = 0.67;
const STILL_CLEAR = 0.5;
/** Sound that is weaker than the last notes is often their echo or a breath. It needs this much more for each dB, up to a limit. */
const CLEARER_PER_DB = 0.018;
const CLEAREST = 0.95;
/** −80 dB. */
const SILENCE = 1e-8;
/** A sound with this share of the power of the last notes is only their echo. Those are forgotten at this many dB a second. */
const ECHO = 0.001;
const FORGET_DB = 10;
/** The fit to the harmonics is measured up to here. */
const FIT_HZ = 3000;
const LEAST_FIT = 0.3;

/** Finds the period of the input, and says whether that is a pitch. */
export class Period {
  readonly band: LowBand;
  /** The samples that the last hop added to the band. */
  added = 0;
  /** How well one note's harmonics explain the frame, up to 1. */
  fit = UNSET_FRACTION;
  private notePower = UNSET_FRACTION;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
    private readonly controls: Controls,
  ) {
    const { future, before, hop, lookAhead, sampleRate } = plan;
    const shape = {
      sampleRate: 6800,
      topHz: TOP_HZ,
      bottomHz: BOTTOM_HZ,
      lowestHz: LOWEST_HZ,
      seconds: COMPARED_SECONDS,
    };
    // The pitch steers the next hop's output, so where the latency allows, it is measured at the middle of that.
    const behind = (future + before + (lookAhead - 1.5) * hop) / sampleRate - COMPARED_SECONDS / 2 - 0.003;
    this.band = new LowBand(memory, sampleRate, memory.staging.length, shape, Math.max(0, behind));
  }

  reset(hop: Hop): void {
    this.band.reset();
    hop.hz = hop.period = hop.clarity = this.fit = this.notePower = 0;
  }

  run(hop: Hop, frame: Frame): void {
    const { memory, band, plan } = this;
    memory.kernels.mixChannels(band.input.at(band.waiting), memory.staging.at(hop.stagedFrom), hop.staged);
    this.added = band.take(hop.staged);
    if (plan.material === 'music' && !this.controls.tune) band.forget();
    else band.search();
    const found = band.hz > LOWEST_HZ && band.hz < HIGHEST_HZ;
    hop.clarity = found ? band.clarity : 0;
    hop.period = found ? plan.sampleRate / band.hz / hop.inStep : 0;
    const single =
      hop.clarity > 0.2 && memory.kernels.isOneNote(frame.rows.address, frame.bins, plan.size / hop.period);
    const top = Math.min(frame.bins - 1, (FIT_HZ * hop.inStep * plan.size) / plan.sampleRate) | 0;
    this.fit = single ? memory.kernels.harmonicFit(hop.period, top) : 0;

    const weakerDb = 10 * Math.log10(Math.max(1, this.notePower / (band.power + SILENCE)));
    const needed = Math.min(CLEAREST, (hop.hz > 0 ? STILL_CLEAR : CLEAR) + CLEARER_PER_DB * weakerDb);
    const clear = hop.clarity > needed && this.fit > LEAST_FIT;
    hop.hz = clear && band.power > Math.max(SILENCE, ECHO * this.notePower) ? band.hz : 0;
    this.notePower *= 1 - 0.23 * FORGET_DB * hop.seconds;
    if (hop.hz > 0) this.notePower = Math.max(this.notePower, band.power);
  }
}
