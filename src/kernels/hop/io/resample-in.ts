import { Blocks, Signal } from '../../blocks';
import { clamp } from '../../math';
import { Resampler, sharedFilter } from '../../resampler';
import { bytes, splat } from '../../vector';
import { LOUDEST, Placement, Plan, REACH } from '../boundary';
import { Store } from '../memory';
import { Rewinder } from './rewinder';
import { MAX_IN_STEP, MAX_TRIM } from './step-bounds';

/** Keeps a position that is whole in theory from rounding down. */
const SLACK = 1e-6;
/** −180 dB. Anything quieter would turn into denormal numbers further on. */
const QUIETEST: f32 = 1e-9;

/** Silences samples that are not finite, too loud or too quiet, and counts the first two kinds. Three more must be zero. */
export function clean(samples: usize, count: i32): i32 {
  let bad = 0;
  for (const end = samples + bytes(count); samples < end; samples += 16) {
    const x = v128.load(samples),
      size = f32x4.abs(x),
      sane = f32x4.le(size, splat(f32(LOUDEST)));
    bad += 4 - popcnt(i32x4.bitmask(sane));
    v128.store(samples, v128.and(x, v128.and(sane, f32x4.ge(size, splat(QUIETEST)))));
  }
  return bad;
}

/** What was read for one frame. */
@unmanaged
export class Intake {
  /** The offset of the new source samples in each channel's block, and their number. Three zeros follow them. */
  samples: usize = 0;
  count: i32 = 0;
  /** The engine samples that they add to the signal, and the fraction of one by which it falls short of its place. */
  made: i32 = 0;
  shortfall: f64 = 0;
  /** Engine samples from the previous frame to this one in the source. In a retake it goes back. */
  moved: f64 = 0;
}

/** Reads the source, and resamples it so that the signal ends where the next frame must. */
@unmanaged
export class ResampleIn {
  readonly last: Intake = new Intake();
  /** Source samples that wait to be resampled. Positions count from its start. */
  readonly staging: Signal;
  /** The resampled input, and the part of it that holds a hop and then the newest frame. */
  readonly whole: Signal;
  readonly signal: Signal;
  /** The source samples before a frame's pivot that a fresh start may read. */
  readonly preRoll: i32;
  badSamples: f64 = 0;

  private readonly source: Rewinder;
  private readonly head: Resampler = new Resampler(sharedFilter());
  /** The samples in `staging`. */
  private held: i32 = 0;
  private pivot: f64 = 0;
  /** How far the head has gone back since the last frame. */
  private rewound: f64 = 0;

  constructor(
    private readonly plan: Plan,
    private readonly store: Store,
  ) {
    const length = plan.hop + plan.readPast + plan.readFuture;
    this.staging = store.addSignal(i32(ceil(MAX_IN_STEP * length + 4 * REACH)));
    const whole = store.addSignal(length),
      short = plan.hop + plan.past + plan.future;
    this.whole = whole;
    this.signal = new Signal(whole.at(plan.readPast - plan.past, short), short);
    this.preRoll = i32(ceil(MAX_IN_STEP * length)) + REACH;
    this.source = new Rewinder(plan);
  }

  reset(): void {
    this.source.reset();
    this.restart();
  }

  /** Call with every placement, also one that no frame is made for. */
  follow(placement: Placement): Placement {
    if (placement.cut) this.restart();
    this.source.forget(placement.takenBack);
    this.pivot += placement.advance;
    placement.available += this.source.behind;
    return placement;
  }

  /** Goes back, so that the whole signal is read afresh for this placement. */
  rewind(placement: Placement): Placement {
    const start = i32(floor(this.pivot + SLACK)) - this.preRoll;
    this.source.skip(start - this.held);
    placement.available -= start - this.held;
    this.rewound = this.head.position - (start + REACH - 1);
    this.held = 0;
    this.pivot -= start;
    this.head.position = REACH - 1;
    return placement;
  }

  /** Reads as far as the placed frame needs, in every channel. */
  read(placement: Placement, inStep: f64, unchanged: bool): Intake {
    const intake = this.last,
      head = this.head,
      length = this.whole.length,
      wanted = (this.pivot - head.position) / inStep + this.plan.readFuture - this.plan.pivot,
      possible = ceil((f64(this.held + placement.available - REACH) - head.position) / inStep - 1e-3),
      count = max(0, min(floor(wanted + SLACK), possible));
    intake.shortfall = wanted - count;
    intake.moved = count - this.rewound / inStep;
    intake.made = i32(min<f64>(count, length));
    this.rewound = 0;
    if (count > length) head.position += (count - length) * inStep;
    this.dropUsed();
    head.step = head.goal = unchanged ? inStep - this.trim(intake.made) : inStep;
    this.stage(intake);
    return intake;
  }

  /** Adds what was read to the signal. */
  run(active: Blocks, intake: Intake): Signal {
    const whole = this.whole,
      made = intake.made,
      kept = whole.length - made;
    active.copy(whole, whole, made, kept);
    this.head.run(active, this.staging.offset, whole.at(kept, made), made);
    return this.signal;
  }

  private restart(): void {
    this.held = 0;
    this.rewound = 0;
    this.pivot = this.preRoll;
    this.head.position = REACH - 1;
  }

  private dropUsed(): void {
    const used = max(0, i32(floor(this.head.position)) - (REACH - 1));
    if (used > this.held) this.source.skip(used - this.held);
    this.held = max(0, this.held - used);
    if (this.held > 0) this.store.all.copy(this.staging, this.staging, used, this.held);
    this.head.position -= used;
    this.pivot -= used;
  }

  /** With nothing to change, the position drifts onto a whole sample, where the resampler copies exactly. */
  private trim(made: i32): f64 {
    const off = this.head.position - Math.round(this.head.position);
    if (abs(off) >= SLACK) return clamp(off / max(1, made), -MAX_TRIM, MAX_TRIM);
    this.head.position -= off;
    return 0;
  }

  private stage(intake: Intake): void {
    const all = this.store.all,
      last = this.head.position + (intake.made - 1) * this.head.step,
      count = intake.made > 0 ? max(0, i32(floor(last + SLACK)) + REACH + 1 - this.held) : 0;
    intake.samples = this.staging.at(this.held, count);
    intake.count = count;
    this.source.read(all.at(0) + intake.samples, this.store.blockBytes, count);
    this.held += count;
    all.clear(this.staging, this.held, 3);
    for (let c = 0; c < all.count; c++) this.badSamples += clean(all.at(c) + intake.samples, count);
  }
}
