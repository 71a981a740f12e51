import { PLENTY } from '../../generated/boundary.js';
import { copyReversed, copySamples, samplesOf, type Samples } from '../../runtime/samples.js';
import type { MendedLoop } from './loop-seam.js';

/**
 * Reads a clip as an endless stream: silent outside it, and round its loop. Backwards it reads a mirrored clip, and all
 * places count from the clip's end.
 */
export class ClipReader {
  readonly length: number;
  /** The loop's length is 0 when there is none. */
  loopEnd = 0;
  loopLength = 0;
  private readonly channels: readonly Samples[];
  private backwards = false;
  private cursor = 0;
  /** How often the cursor has gone round the loop, or PLENTY if more. */
  private laps = 0;
  private tail: MendedLoop['tail'] = null;

  constructor(channels: readonly Float32Array[]) {
    this.channels = channels.map(samplesOf);
    this.length = channels[0].length;
  }

  orient(backwards: boolean, loop: MendedLoop | null): void {
    this.backwards = backwards;
    this.loopLength = loop ? loop.end - loop.start : 0;
    this.loopEnd = loop ? (backwards ? this.length - loop.start : loop.end) : 0;
    this.tail = loop?.tail ?? null;
  }

  moveTo(cursor: number): void {
    this.cursor = cursor;
    this.laps = 0;
    this.skip(0);
  }

  /** Goes back for a negative `count`, round the loop as often as it came. */
  skip(count: number): void {
    const { loopEnd, loopLength } = this;
    this.cursor += count;
    if (loopLength === 0) return;
    // Rounded down by its remainder, since a quotient with a fraction would be allocated.
    const beyond = this.cursor - loopEnd + loopLength;
    const rest = beyond < 0 ? loopLength - 1 - ((-1 - beyond) % loopLength) : beyond % loopLength;
    const laps = Math.max(0 - this.laps, (beyond - rest) / loopLength);
    this.cursor -= laps * loopLength;
    this.laps = Math.min(PLENTY, this.laps + laps);
  }

  read(to: Samples, at: number, stride: number, count: number): void {
    while (count > 0) {
      const run = this.loopLength > 0 ? Math.min(count, this.loopEnd - this.cursor) : count;
      for (let c = 0; c < this.channels.length; c++) {
        this.copy(this.channels[c], to, at + c * stride, run);
        if (this.tail) this.mend(this.tail[c], to, at + c * stride, run);
      }
      this.skip(run);
      at += run;
      count -= run;
    }
  }

  private index(place: number): number {
    return this.backwards ? this.length - 1 - place : place;
  }

  private copy(samples: Samples, to: Samples, at: number, count: number): void {
    const early = Math.max(0, Math.min(count, 0 - this.cursor));
    const inside = Math.max(0, Math.min(count, this.length - this.cursor) - early);
    if (inside < count) to.floats.fill(0, at, at + count);
    (this.backwards ? copyReversed : copySamples)(to, at + early, samples, this.index(this.cursor + early), inside);
  }

  /** Backwards the tail comes first, and does not join the sound on the way into the loop. */
  private mend(tail: Samples, to: Samples, at: number, count: number): void {
    const { cursor, backwards } = this;
    const { length } = tail.floats;
    const start = this.loopEnd - (backwards ? this.loopLength : length);
    const from = Math.max(cursor, start);
    const shared = Math.min(cursor + count, start + length) - from;
    if (shared <= 0) return;
    if (!backwards) copySamples(to, at + from - cursor, tail, from - start, shared);
    else if (this.laps > 0) copyReversed(to, at + from - cursor, tail, length - 1 - (from - start), shared);
  }
}
