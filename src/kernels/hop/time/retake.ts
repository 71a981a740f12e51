import { Blocks, Signal } from '../../blocks';
import { add, bytes, mul, smoothStep, splat, sub } from '../../vector';
import { Placement, Plan } from '../boundary';
import { OverlapAdd } from '../io/overlap-add';
import { Store } from '../memory';

/** A swerve of less than this many hops only shortens or lengthens one hop, which loses nothing. */
const LEAST_SWERVE = 0.5;

/** Makes the `count` samples at `to`, a multiple of 4, begin as those at `from` and fade smoothly to their own. */
function fadeFrom(to: usize, from: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const share = smoothStep(f32x4.div(add(splat(f32(i)), f32x4(0.5, 1.5, 2.5, 3.5)), splat(f32(count)))),
      old = v128.load(from + bytes(i));
    v128.store(to + bytes(i), add(old, mul(share, sub(v128.load(to + bytes(i)), old))));
  }
}

/**
 * Frames are made ahead of the output, for the rate of the moment. A leap of the rate leaves them holding the wrong part
 * of the sound. So the frames that are not yet heard out are made again, and the output fades over to the new ones.
 */
@unmanaged
export class Retake {
  private readonly oldSum: Signal;
  private wanted: bool = false;
  /** Hops until the next retake may come. A rate that leaps all the time then costs at most twice the work. */
  private wait: i32 = 0;

  constructor(
    private readonly plan: Plan,
    store: Store,
    private readonly played: OverlapAdd,
  ) {
    this.oldSum = store.addSignal(played.sum.length);
  }

  /** Call on every hop, with its placement. After a reset or a cut there is nothing to mend. */
  isDue(placement: Placement, fresh: bool): bool {
    const wrong = placement.swerve > LEAST_SWERVE * this.plan.hop || placement.takenBack > 0;
    this.wanted = !fresh && !placement.cut && (this.wanted || wrong);
    this.wait = fresh ? 0 : max(0, this.wait - 1);
    return this.wanted && this.wait == 0;
  }

  /** Sets the sum aside, so that the new frames add up alone. */
  begin(active: Blocks): void {
    const sum = this.played.sum;
    active.copy(this.oldSum, sum, 0, sum.length);
    active.clear(sum, 0, sum.length);
    this.wanted = false;
    this.wait = this.plan.unfinished;
  }

  /** Puts back the part of the sum that was finished, and fades from the old frames to the new over the next hop. */
  end(active: Blocks): void {
    const sum = this.played.sum,
      finished = this.played.finished,
      hop = this.plan.hop;
    active.copy(sum, this.oldSum, 0, finished);
    for (let c = 0; c < active.count; c++)
      fadeFrom(active.at(c) + sum.at(finished, hop), active.at(c) + this.oldSum.at(finished, hop), hop);
  }
}
