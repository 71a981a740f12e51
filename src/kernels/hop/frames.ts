import { bytes } from '../vector';
import { Plan } from './boundary';
import { List, Spectrum, Store, allBinsOf, reserveRows, rowBytesOf } from './memory';

/** One windowed stretch of the sound, from its analysis until it is played. All channels share its rows. */
@unmanaged
export class Frame {
  /** Each bin's magnitude over all channels. */
  readonly magnitudes: usize;
  // The next four rows are evenly spaced, so that they can be written together.
  /** Each bin is multiplied by cos + j·sin, which holds its angle and its gain. */
  readonly cos: usize;
  readonly sin: usize;
  /** How far a sweep may move the turn from its seed. */
  readonly leeway: usize;
  /** The bin's owner, as in `Regions`, and half of that at the edge of a region. */
  readonly owner: usize;
  /** The turn as it was before any sweep. It is `cos` and `sin` themselves if the frame is swept only once. */
  readonly seedCos: usize;
  readonly seedSin: usize;

  /** The bins that are in use, a multiple of 4. Those above would not be heard. */
  bins: i32 = 0;
  /** The bins between which the top of the band fades out. */
  rollOffFrom: i32 = 0;
  rollOffTo: i32 = 0;
  meanMagnitude: f32 = 0;
  /** The spectrum that is to be turned: `analysed`, or `filtered` once a long frame or the formants have changed it. */
  shaped: Spectrum;

  constructor(
    private readonly plan: Plan,
    readonly analysed: Spectrum,
    readonly filtered: Spectrum,
    /** The spectrum as it will be played. */
    readonly turned: Spectrum,
  ) {
    const first = reserveRows(plan, 5),
      row = rowBytesOf(plan),
      sweptAgain = plan.passes > 1 || plan.lookAhead > 1;
    this.shaped = analysed;
    this.magnitudes = first;
    this.cos = first + row;
    this.sin = first + 2 * row;
    this.leeway = first + 3 * row;
    this.owner = first + 4 * row;
    this.seedCos = sweptAgain ? reserveRows(plan) : this.cos;
    this.seedSin = sweptAgain ? reserveRows(plan) : this.sin;
  }

  /** Call once its turn is complete. */
  keepSeed(): void {
    if (this.seedCos == this.cos) return;
    memory.copy(this.seedCos, this.cos, bytes(this.bins));
    memory.copy(this.seedSin, this.sin, bytes(this.bins));
  }

  clear(): void {
    memory.fill(this.magnitudes, 0, this.owner + bytes(allBinsOf(this.plan)) - this.magnitudes);
  }
}

/** The frame that was played last, and the open ones, which may still change. */
@unmanaged
export class Frames {
  /** Oldest first. */
  private readonly list: List<Frame>;

  constructor(plan: Plan, store: Store) {
    const list = new List<Frame>(plan.lookAhead + 2),
      turned = store.addSpectrum(plan);
    for (let i = 0; i < list.length; i++)
      list[i] = new Frame(
        plan,
        store.addSpectrum(plan),
        store.addSpectrum(plan),
        plan.lookAhead > 0 && i > 0 ? store.addSpectrum(plan) : turned,
      );
    this.list = list;
  }

  get newest(): Frame {
    return this.list[this.list.length - 1];
  }

  /** Open frame 0 is the oldest, which is played in this hop. */
  open(index: i32): Frame {
    return this.list[1 + index];
  }

  /** Returns a new frame, in the memory of the one that was played last. */
  next(): Frame {
    const list = this.list,
      frame = list[0];
    for (let i = 1; i < list.length; i++) list[i - 1] = list[i];
    list[list.length - 1] = frame;
    return frame;
  }

  reset(): void {
    for (let i = 0; i < this.list.length; i++) this.list[i].clear();
  }
}
