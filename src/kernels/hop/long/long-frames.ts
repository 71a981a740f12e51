import { Blocks, Signal } from '../../blocks';
import { Regions } from '../analysis/regions';
import { measure } from '../analysis/spectrum';
import { Plan } from '../boundary';
import { Frame, Frames } from '../frames';
import { Store } from '../memory';
import { Seed } from '../phase/seed';
import { Delay, turnBins } from '../phase/turn';
import { Timing } from '../time/timer';
import { Transform } from '../transform';
import { Decimator, FLAT_BAND } from './decimator';
import { Join } from './join';
import { claimSteady, followShort } from './share';

/**
 * A second view of the low band, through a window that is long enough to part the notes of a low chord. Each long frame has the
 * centre of a short one, and gets its regions and its seed in the same way. It works at a low sample rate, so it is cheap.
 */
@unmanaged
export class LongFrames {
  private readonly long: Plan;
  private readonly decimator: Decimator;
  private readonly transform: Transform;
  private readonly frames: Frames;
  private readonly regions: Regions;
  private readonly seed: Seed;
  private readonly joiner: Join;
  private claimed: bool = false;

  constructor(
    private readonly plan: Plan,
    store: Store,
    private readonly input: Signal,
  ) {
    const long = changetype<Plan>(plan.long),
      transform = new Transform(long);
    this.long = long;
    this.transform = transform;
    this.decimator = new Decimator(plan.factor, long, store);
    this.frames = new Frames(long, store);
    this.regions = new Regions(long);
    this.seed = new Seed(long, store, transform);
    this.joiner = new Join(long, changetype<Plan>(plan.lowShort), store);
  }

  reset(): void {
    this.decimator.early = 0;
    this.frames.reset();
  }

  /** Takes `count` new samples, and claims a share of the `short` regions. A `gliding` voice is mostly left to those. */
  claim(
    active: Blocks,
    count: i32,
    timing: Timing,
    gliding: f64,
    attack: Delay | null,
    shortFrame: Frame,
    short: Regions,
  ): void {
    const long = this.long,
      decimator = this.decimator,
      lastEarly = decimator.early,
      made = decimator.run(active, this.input, count),
      spacing = f32(timing.spacing + lastEarly - decimator.early) / f32(this.plan.factor),
      shortBins = f32(this.plan.size) / f32(this.plan.factor * long.size),
      previous = this.frames.newest,
      frame = this.frames.next();
    // At a low sample rate and a high pitch, the short frame's own band ends first.
    frame.bins = frame.rollOffFrom =
      i32(min<f64>(FLAT_BAND * long.size, f32(shortFrame.rollOffFrom - 1) / shortBins)) & ~3;
    this.transform.analyse(active, decimator.signal, long.hop, frame.analysed);
    measure(active, frame);
    const regions = this.regions.cut(frame);
    this.seed.run(active, decimator.signal, made, spacing, 0, frame, previous, regions);
    this.claimed = !timing.unstretched && claimSteady(long, regions, short, shortBins, gliding);
    followShort(regions, short, shortBins, attack);
    turnBins(regions, null, null, frame);
  }

  /** Puts what was claimed into the short `frame`, once that has its turn. */
  join(active: Blocks, frame: Frame): void {
    if (!this.claimed) return;
    this.joiner.run(active, this.frames.newest, this.transform, f64(this.decimator.early) / this.plan.factor, frame);
  }
}
