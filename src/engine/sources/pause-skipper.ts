import { UNSET_FRACTION } from '../../runtime/fraction.js';
import { FORESIGHT, PauseFinder } from './pause-finder.js';
import type { Placement } from './source.js';

/** The blocks that one hop may scout beyond those that it plays, which bounds its work. */
const EXTRA_BLOCKS = 24;

/** A source that can be read ahead of the engine. Distances are in its frames, from the newest frame's pivot. */
export interface Scoutable {
  /** Puts the scout at the pivot or soon after it, and returns how far after. */
  placeScout(): number;
  /** Reads the scout's next `count` frames, channel c to `c * count`. False if they are not there. */
  scout(floats: Float32Array, count: number): boolean;
  /** How far the source may jump now. */
  spare(): number;
}

/** Tells a playing source how far to jump to leave out a pause. The engine's overlapping frames hide the jump. */
export class PauseSkipper {
  /** Set it when the source has gone on without the skipper, or from another place. */
  lost = true;
  private readonly finder: PauseFinder;
  /** From the pivot to the first block that is not yet decided. */
  private untilNext = UNSET_FRACTION;

  constructor(
    private readonly source: Scoutable,
    sampleRate: number,
    channels: number,
  ) {
    this.finder = new PauseFinder(sampleRate, channels);
  }

  /** Follows the source to a new placement, and returns the frames to jump from there. */
  follow(placement: Placement): number {
    const { source, finder } = this;
    const { judge } = finder;
    const { block } = judge;
    if (this.lost) {
      finder.jump();
      this.untilNext = source.placeScout();
    } else this.untilNext -= placement.advance;

    let budget = (EXTRA_BLOCKS + Math.max(0, Math.ceil(placement.advance / block))) | 0;
    while (budget-- > 0 && finder.ahead < FORESIGHT && source.scout(judge.input, block)) judge.hear();

    const spare = source.spare();
    let jump = 0;
    while (this.untilNext <= 0 && finder.ahead > 0) {
      if (finder.cutsNext() && jump + block <= spare) jump += block;
      else this.untilNext += block;
    }
    this.lost = this.untilNext < 0;
    return jump;
  }
}
