import type { Placement } from '../../generated/boundary.js';
import type { Samples } from '../../runtime/samples.js';
import type { PausePlan } from './options.js';
import { PauseFinder, foresightFor } from './pause-finder.js';

/** The blocks that one hop may scout beyond those that it plays, which bounds its work. */
const EXTRA_BLOCKS = 24;
/** The most blocks that the engine reads ahead of its pivot. */
const ENGINE_BLOCKS = 16;
/** A live input's pivot is so near the present that the block there may not be whole yet. */
const LATEST_BLOCKS = 2;

/** A source that can be read ahead of the engine. Distances are in its frames, from the newest frame's pivot. */
export interface Scoutable {
  /** Puts the scout at the pivot or soon after it, and returns how far after. */
  placeScout(): number;
  /** Reads up to `count` of the scout's next frames, channel c to `at + c * stride`, and returns how many were there. */
  scout(to: Samples, at: number, stride: number, count: number): number;
  /** How far the source may jump now. */
  spare(): number;
}

/** Tells a playing source how far to jump to leave out a pause. The engine's overlapping frames hide the jump. */
export class PauseSkipper {
  /** Set it when the source has gone on without the skipper, or from another place. */
  lost = true;
  readonly #finder: PauseFinder;
  /** From the pivot to the first block that is not yet decided. */
  #untilNext = 0;
  /** The frames of the next block that have been scouted. */
  #filled = 0;

  constructor(
    private readonly source: Scoutable,
    sampleRate: number,
    channels: number,
  ) {
    this.#finder = new PauseFinder(sampleRate, channels);
  }

  /** Forgets the levels that it has heard, because another sound comes next. */
  reset(): void {
    this.#finder.judge.reset();
    this.lost = true;
  }

  /** Call with every placement. With a `plan`, it moves that past the part of a pause that is cut, and returns how far. */
  follow(placement: Placement, plan: PausePlan | false): number {
    if (!plan) {
      this.lost = true;
      return 0;
    }
    const { source } = this;
    const finder = this.#finder;
    const { judge } = finder;
    const { block } = judge;
    if (this.lost) {
      finder.jump();
      this.#filled = 0;
      this.#untilNext = source.placeScout();
    } else this.#untilNext -= placement.advance;

    let budget = (EXTRA_BLOCKS + Math.max(0, Math.ceil(placement.advance / block))) | 0;
    while (budget-- > 0 && finder.ahead < foresightFor(plan)) {
      this.#filled += source.scout(judge.input, this.#filled, block, block - this.#filled);
      if (this.#filled < block) break;
      judge.hear();
      this.#filled = 0;
    }

    // A jump must not take the engine past a scout that has only run out of time.
    const spare = Math.min(source.spare(), budget < 0 ? (finder.ahead - ENGINE_BLOCKS) * block : Infinity);
    let jump = 0;
    while (this.#untilNext <= 0 && finder.ahead > 0) {
      if (finder.cutsNext(plan) && jump + block <= spare) jump += block;
      else this.#untilNext += block;
    }
    this.lost = this.#untilNext < -LATEST_BLOCKS * block;
    placement.advance += jump;
    return jump;
  }
}
