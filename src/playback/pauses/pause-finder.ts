import { MOST_SHORTEST, type PausePlan } from './options.js';
import { QuietJudge } from './quiet-judge.js';

// Lengths are in blocks of 10 ms.

/** How far the finder likes to hear ahead. With less it is later to find a pause, and never cuts more. */
export const foresightFor = (plan: PausePlan): number => Math.max(200, plan.shortest);
/** What is kept by default of a pause of up to a second, after the sound before it and ahead of the sound after it. A pause of two seconds or more keeps twice as much. */
const TAIL = 4;
const HEAD = 3;
const SECOND = 100;
/** The judge takes the first blocks of a pause for sound, until its filters have died away. */
const BLUR = 2;
/** A word's faint edge is kept too, up to this length. */
const LONGEST_EDGE = 15;

/** Walks through a sound block by block, and says which blocks `skipPauses` cuts. It allocates nothing. */
export class PauseFinder {
  readonly judge: QuietJudge;
  /** The next block to be decided. */
  #next = 0;
  /** The blocks around it that are known not to be sound. */
  #quietFrom = 0;
  #quietTo = 0;
  /** The length of the faint edge at their start. */
  #faintTail = 0;

  constructor(sampleRate: number, channels: number) {
    this.judge = new QuietJudge(sampleRate, channels, MOST_SHORTEST + 2);
  }

  /** The blocks that the judge has heard and that are not yet decided. Keep it within the foresight. */
  get ahead(): number {
    return this.judge.heard - this.#next;
  }

  /** Drops what is undecided, because the sound goes on from another place. */
  jump(): void {
    this.#next = this.#quietFrom = this.#quietTo = this.judge.heard;
    this.#faintTail = 0;
  }

  /** Decides the next block, which must have been heard: true if it is cut. */
  cutsNext({ shortest, keep }: PausePlan): boolean {
    const { judge } = this;
    const n = this.#next++;
    while (this.#quietTo < judge.heard && judge.verdictOn(this.#quietTo) !== 'sound') this.#quietTo++;
    if (this.#quietTo === n) {
      this.#quietFrom = this.#quietTo = n + 1;
      this.#faintTail = 0;
      return false;
    }
    const past = n - this.#quietFrom;
    if (past === this.#faintTail && past < LONGEST_EDGE && judge.verdictOn(n) === 'faint') this.#faintTail++;
    const length = this.#quietTo - this.#quietFrom;
    const scale = keep === null ? Math.max(1, Math.min(2, length / SECOND)) : Math.max(1, keep - BLUR) / (TAIL + HEAD);
    if (length < shortest || past + 1 <= Math.max(scale * TAIL, this.#faintTail + 1)) return false;
    return this.#quietTo - n > scale * HEAD && !this.#leadsIntoSound(n);
  }

  /** Whether only a faint edge lies between the next sound and block `n`, or the block after it, which a cut fades. */
  #leadsIntoSound(n: number): boolean {
    if (this.#quietTo - n > LONGEST_EDGE) return false;
    for (let m = n + 2; m < this.#quietTo; m++) if (this.judge.verdictOn(m) === 'quiet') return false;
    return true;
  }
}
