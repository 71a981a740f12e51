import { Blocks } from '../../blocks';
import { exp } from '../../math';
import { add, bytes, dot, splat, sub, sumOfLanes } from '../../vector';
import { Plan, Status } from '../boundary';
import { Frame } from '../frames';
import { OverlapAdd } from '../io/overlap-add';
import { Spectrum, Store, allBinsOf } from '../memory';
import { Effort } from '../phase/sweep';
import { Transform } from '../transform';

/** Readings are averages over about this long. */
const SECONDS = 0.5;
/** One frame in this many is measured, which keeps the meter near 1 % of the work. */
const PROBE_HOPS = 32;

/**
 * Measures the sweeps and their result. The inconsistency is that of Le Roux 2010, equation 4, untruncated: a frame is
 * kept until the output around it is finished, and then compared with the analysis of that output.
 */
@unmanaged
export class Meter {
  /** Decaying sums. */
  private updated: f64 = 0;
  private offered: f64 = 0;
  private error: f64 = 0;
  private energy: f64 = 0;
  private readonly decay: f64;
  /** The frame that is being watched, and what it has become `wait` hops later. */
  private readonly probe: Spectrum;
  private readonly result: Spectrum;
  private readonly wait: i32;
  private sinceProbe: i32 = 0;

  constructor(
    private readonly plan: Plan,
    store: Store,
    private readonly transform: Transform,
    private readonly played: OverlapAdd,
  ) {
    this.decay = exp(-f64(plan.hop) / plan.sampleRate / SECONDS);
    this.wait = (played.centre - plan.past) / plan.hop;
    this.probe = store.addSpectrum(plan);
    this.result = store.addSpectrum(plan);
  }

  reset(): void {
    this.updated = this.offered = this.error = this.energy = 0;
  }

  report(status: Status): void {
    status.updatedShare = this.updated >= 1 ? this.updated / this.offered : 0;
    status.inconsistency = this.energy > 0 ? this.error / this.energy : 0;
  }

  /** Call on every hop, with the frame that was just played. */
  run(active: Blocks, frame: Frame, effort: Effort): void {
    const decay = this.decay;
    // The constant keeps a long decay out of the denormal range.
    this.updated = (this.updated + effort.updated) * decay + 1e-30;
    this.offered = (this.offered + effort.offered) * decay + 1e-30;
    this.error = this.error * decay + 1e-30;
    this.energy *= decay;
    this.sinceProbe = (this.sinceProbe + 1) % max(PROBE_HOPS, this.wait + 1);
    if (this.sinceProbe == 0) active.copy(this.probe.whole, frame.turned.whole, 0, this.probe.whole.length);
    if (this.sinceProbe != this.wait) return;
    this.transform.analyse(active, this.played.sum, 0, this.result);
    this.addMisfit(active, this.probe, this.result);
  }

  /** Adds Σ|got − wanted|² to the error, and Σ|wanted|² to the energy. */
  addMisfit(active: Blocks, wanted: Spectrum, got: Spectrum): void {
    let error = splat(0),
      energy = splat(0);
    for (let c = 0; c < active.count; c++) {
      for (let at = active.at(c), end = at + bytes(allBinsOf(this.plan)); at < end; at += 16) {
        const re = v128.load(at + wanted.re),
          im = v128.load(at + wanted.im),
          offRe = sub(v128.load(at + got.re), re),
          offIm = sub(v128.load(at + got.im), im);
        error = add(error, dot(offRe, offRe, offIm, offIm));
        energy = add(energy, dot(re, re, im, im));
      }
    }
    this.error += sumOfLanes(error);
    this.energy += sumOfLanes(energy);
  }
}
