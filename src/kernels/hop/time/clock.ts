import { exp2, log2 } from '../../math';
import { PLENTY, Placement, Plan, SLOWEST_TAPE } from '../boundary';
import { elapse, hear, place, warp } from '../host';
import { Port } from '../port';
import { LiveClock } from './live-clock';

/** A map is read at this many moments of a stretch of time. */
const MOMENTS = 8;

/** Says where each frame belongs. It adds up a live input's rate. Any other source keeps its own time. */
@unmanaged
export class Clock {
  /** What the source adds to the coming hop's pitch, in semitones: by its pitch map, and as a tape by its speed. */
  bend: f64 = 0;
  tape: f64 = 0;
  readonly placement: Placement;
  /** The same as ratios. */
  private ratio: f64 = 1;
  private tapeRate: f64 = 1;
  /** The frame of the span at which the hop began, and the output samples from there to the last frame's pivot. */
  private index: i32 = 0;
  private lead: f64 = 0;
  private readonly live: LiveClock;

  constructor(
    private readonly plan: Plan,
    private readonly port: Port,
  ) {
    this.placement = port.placement;
    this.live = new LiveClock(port.controls.rate, port.backlog);
  }

  /**
   * Finds `bend` and `tape` for a hop of `length` output samples that begins `lead` after frame `index` of the span. They
   * are means over the hop, so that a step in a map takes no time from the sound.
   */
  listen(lead: f64, length: f64, index: i32): void {
    const placement = this.placement,
      isTape = !this.port.controls.preservePitch;
    this.index = index;
    // The output eases into a new pitch over a third of the hop.
    this.ratio = isTape || placement.bends ? this.average(lead + length / 3, length) : 1;
    this.tapeRate = placement.rate;
    this.bend = 12 * log2(this.ratio);
    this.tape = isTape ? 12 * log2(max(SLOWEST_TAPE, placement.rate)) : 0;
  }

  /** Places the frame whose pivot would be heard `lead` output samples after frame `index` of the span, at the present pitch. */
  place(lead: f64, index: i32): Placement {
    const placement = this.placement;
    // Sound cannot pass unchanged if it will still be in the engine when the pitch moves.
    placement.warped = placement.bends && this.average(0, 2 * lead) != 1;
    placement.lead = this.lead = placement.bends ? this.foresee(lead) : lead;
    placement.rate = this.tapeRate;
    placement.available = PLENTY;
    placement.takenBack = 0;
    placement.cut = false;
    if (this.plan.isLive) this.live.place(placement, index);
    place(index);
    return placement;
  }

  /** Turns source samples from the last frame's pivot into the output samples that they would take at the present pitch. */
  warp(distance: f64): f64 {
    const placement = this.placement;
    placement.distance = distance;
    warp();
    const length = placement.distance;
    return placement.bends ? (length * this.average(this.lead, length)) / this.ratio : length;
  }

  /** Says that `count` output samples were made, from frame `index` of the span on. */
  elapse(index: i32, count: i32): void {
    if (this.plan.isLive) this.live.elapse(index, count);
    elapse(index, count);
  }

  /** Sound on its way to the output gets there sooner if the pitch is going to rise. */
  private foresee(lead: f64): f64 {
    const part = lead / (2 * MOMENTS);
    let foreseen: f64 = 0;
    for (let n = 0, length = part; n < 2 * MOMENTS; n++) {
      length = (part * this.ratio) / this.ratioAt(foreseen + length / 2);
      foreseen += length;
    }
    return min<f64>(this.port.longestLead, foreseen);
  }

  /** Returns the pitch map's mean ratio over a stretch of the output, and leaves the mean rate in the placement. */
  private average(lead: f64, length: f64): f64 {
    let ratio: f64 = 0,
      rate: f64 = 0;
    for (let n = 0; n < MOMENTS; n++) {
      ratio += this.ratioAt(lead + ((n + 0.5) * length) / MOMENTS);
      rate += this.placement.rate;
    }
    this.placement.rate = rate / MOMENTS;
    return ratio / MOMENTS;
  }

  private ratioAt(lead: f64): f64 {
    this.placement.lead = lead;
    hear(this.index);
    return exp2(this.placement.bend / 12);
  }
}
