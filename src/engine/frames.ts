import type { Channels } from './channels.js';
import type { Hop } from './hop.js';
import type { Frame, Memory } from './memory.js';
import type { Plan } from './plan/plan.js';
import { Attacks } from './steps/attack.js';
import { Meter } from './steps/meter.js';

/** With nothing to change, angles return to zero at this speed: from anywhere in a quarter of a second. */
const RETURN_HZ = 2;
/** A partial hides what lies under a skirt of this slope from the formant envelope. */
const SKIRT_DB_PER_HZ = 0.05;
/** The top of the band is rolled off between these shares of it, once the pitch has moved a semitone or more. */
const ROLL_OFF_FROM = 0.88;
const ROLL_OFF_TO = 0.96;

/** One hop's spectral work: analyse and seed a new frame, sweep the open ones, and emit the oldest. */
export class Frames {
  readonly meter: Meter;
  private readonly attacks: Attacks;
  /** Oldest first. */
  private readonly open: Frame[];
  private readonly thresholds: Float64Array;
  private rollOffFrom = 0;
  private rollOffTo = 0;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
    private readonly channels: Channels,
  ) {
    this.open = memory.frames;
    this.thresholds = Float64Array.from(plan.thresholds);
    this.attacks = new Attacks(memory, plan, channels);
    this.meter = new Meter(memory, plan, channels);
  }

  reset(): void {
    this.attacks.reset();
    for (let i = 0; i < this.open.length; i++) this.memory.clear(this.open[i].magnitudes, this.memory.allBins);
  }

  step(hop: Hop): void {
    const { open } = this;
    const newest = open.length - 1;
    if (this.channels.count === 0) {
      this.attacks.reset();
      this.meter.rest();
      return;
    }
    const previous = open[newest];
    const frame = open[0];
    for (let i = 0; i < newest; i++) open[i] = open[i + 1];
    open[newest] = frame;

    this.attacks.search(hop, previous);
    this.chooseBand(frame, hop);
    this.analyse(frame);
    this.seed(frame, previous, hop);
    this.shiftSum();
    // With look-ahead the newest frame keeps its seed: nothing yet holds its far end.
    for (let i = Math.max(0, newest - 1); i >= 0 && !hop.unchanged; i--) this.sweep(i);
    this.emit(open[0]);
    this.meter.follow(open[0]);
  }

  /** Above the lower of the source's and the output's Nyquist frequencies there are only images and future aliases. */
  private chooseBand(frame: Frame, hop: Hop): void {
    const { allBins } = this.memory;
    const band = Math.min(1, hop.inStep, hop.outStep);
    const depth = Math.min(1, 16 * Math.abs(1 - hop.outStep / hop.heardInStep));
    const top = (band * this.plan.size) / 2;
    const whole = depth < 1e-3 && band > 0.999;
    this.rollOffFrom = whole ? allBins : Math.floor(top * (1 - depth * (1 - ROLL_OFF_FROM))) - 1;
    this.rollOffTo = whole ? allBins : Math.floor(top * (1 - depth * (1 - ROLL_OFF_TO)));
    // Formants that move down come from above the band.
    frame.bins = Math.min(allBins, 4 * Math.ceil((this.rollOffTo * Math.max(1, hop.formantRatio) + 1) / 4)) | 0;
  }

  private analyse(frame: Frame): void {
    const { memory, channels } = this;
    for (let i = 0; i < channels.count; i++) {
      const block = channels.blocks[i];
      memory.analyse(block + memory.signal, block + memory.spareSpectrum);
      memory.analyse(block + memory.signal + 4 * this.plan.hop, block + frame.analysed);
    }
    frame.meanMagnitude = memory.kernels.measure(frame.analysed, frame.magnitudes, frame.bins);
  }

  private seed(frame: Frame, previous: Frame, hop: Hop): void {
    const { memory, plan, attacks } = this;
    const { kernels, terms, regionOf, regions } = memory;
    const { bins } = frame;
    const ease = hop.unchanged ? (Math.PI * RETURN_HZ * plan.hop) / plan.sampleRate : 0;
    const count = kernels.cutRegions(frame.magnitudes, regionOf, bins);
    kernels.seedTerms(previous.turned, memory.spareSpectrum, terms, bins);
    kernels.sumRegions(terms, regionOf, regions, bins);
    kernels.seedRegions(regions, count, plan.freedom, plan.widest, ease);
    kernels.keepOffset(frame.magnitudes, regions);

    const attack = attacks.isIn(hop);
    if (attack) attacks.claim(frame, hop, count);
    if (hop.formantRatio !== 1) this.moveFormants(frame, hop, count);
    kernels.spreadRegions(regions, regionOf, frame.turn, bins);
    if (attack) attacks.place(frame, hop);
    if (this.rollOffFrom < bins) kernels.rollOff(frame.turn, Math.max(0, this.rollOffFrom), this.rollOffTo, bins);
    kernels.applyTurn(frame.analysed, frame.turn, frame.turned, bins, memory.allBins);
  }

  private moveFormants(frame: Frame, hop: Hop, count: number): void {
    const { memory, plan } = this;
    const { kernels, terms, regionSums } = memory;
    const hzPerBin = plan.sampleRate / hop.inStep / plan.size;
    kernels.formantTerms(frame.magnitudes, terms, frame.bins);
    kernels.sumRegions(terms, memory.regionOf, regionSums, frame.bins);
    kernels.moveFormants(
      memory.regions,
      regionSums,
      count,
      terms,
      frame.bins,
      hop.formantRatio,
      (SKIRT_DB_PER_HZ / 3) * hzPerBin,
    );
  }

  private shiftSum(): void {
    const { memory, channels } = this;
    const { hop, after } = this.plan;
    const kept = memory.sumCentre + after - hop;
    for (let i = 0; i < channels.count; i++) {
      const sum = channels.blocks[i] + memory.sum;
      memory.copy(sum, sum + 4 * hop, kept);
      memory.clear(sum + 4 * kept, hop);
    }
  }

  private sweep(index: number): void {
    const { memory, thresholds } = this;
    const { analysed, turned, turn, magnitudes, bins, meanMagnitude } = this.open[index];
    if (thresholds.length === 0) return;
    for (let i = 0; i < this.channels.count; i++) this.analyseOthers(index, this.channels.blocks[i]);
    for (let pass = 0; pass < thresholds.length; pass++) {
      const threshold = thresholds[pass] * meanMagnitude;
      this.meter.countSweep(
        memory.kernels.sweep(
          analysed,
          turned,
          memory.spareSpectrum,
          turn,
          magnitudes,
          memory.weights[index],
          this.plan.order,
          bins,
          threshold,
        ),
      );
    }
  }

  /**
   * The terms of the update that come from all other frames. They stay fixed while this frame is swept, so one FFT of
   * their overlap-add gives them exactly, for less than the truncated sum over five to eight frames would cost.
   */
  private analyseOthers(index: number, block: number): void {
    const { memory, open } = this;
    const { size, hop, past, future, lookAhead } = this.plan;
    let signal = block + memory.sum + 4 * (memory.sumCentre - past);
    if (lookAhead > 0) {
      memory.copy(memory.estimate, signal, past + future + lookAhead * hop);
      signal = memory.estimate;
    }
    for (let other = 0; other <= lookAhead; other++) {
      if (other === index) continue;
      const re = block + open[other].turned;
      memory.kernels.overlapAddInverse(
        memory.fft,
        re,
        re + memory.rowBytes,
        memory.estimates[other],
        size - past,
        past + future,
        signal + 4 * other * hop,
      );
    }
    memory.analyse(signal + 4 * index * hop, block + memory.spareSpectrum);
  }

  private emit(frame: Frame): void {
    const { memory, channels } = this;
    const { size, before, after } = this.plan;
    for (let i = 0; i < channels.count; i++) {
      const re = channels.blocks[i] + frame.turned;
      const sum = channels.blocks[i] + memory.sum + 4 * (memory.sumCentre - before);
      memory.kernels.overlapAddInverse(
        memory.fft,
        re,
        re + memory.rowBytes,
        memory.synthesis,
        size - before,
        before + after,
        sum,
      );
    }
  }
}
