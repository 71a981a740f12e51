import { clamp } from '../../math';

/** The pitch has turned when it has come back this many semitones. */
const TURN = 0.15;
/** A swing goes from one turn to the next. In a vibrato of 4 to 12 Hz it takes this long. */
const SHORTEST_SWING = 0.04;
const LONGEST_SWING = 0.135;
/** In semitones to each side. More is a melody. */
const DEEPEST = 1.4;
/** A pitch this far from its average over this long has jumped, which no vibrato does. */
const JUMP = 0.7;
const JUMP_SECONDS = 0.01;

/** Takes the vibrato out of a pitch, without the lag of an average over a whole cycle. Pitches are MIDI numbers. */
@unmanaged
export class Vibrato {
  /** How many swings have come in a row, and half the width of the last. */
  private swings: i32 = 0;
  private lastDepth: f64 = 0;
  /** The pitch moves within `depth` of `middle`, and drags that along when it goes further. */
  private depth: f64 = 0;
  private middle: f64 = 0;
  /** The swing that is under way: where it began, how far it has come, and how long it has taken. */
  private from: f64 = 0;
  private to: f64 = 0;
  private seconds: f64 = 0;
  private recent: f64 = 0;

  /** One swing may be a scoop, or the start of a vibrato. This is how far that would go on. */
  get suspected(): f64 {
    return this.swings == 1 ? this.lastDepth : 0;
  }

  start(pitch: f64): void {
    this.from = this.to = this.recent = pitch;
    this.seconds = this.swings = 0;
  }

  /** The last call was `seconds` ago. */
  remove(pitch: f64, seconds: f64): f64 {
    if (abs(pitch - this.recent) > JUMP) this.start(pitch);
    this.recent += (pitch - this.recent) * min(1, seconds / JUMP_SECONDS);
    // The first swing begins when the pitch leaves a steady note.
    const width = abs(this.to - this.from),
      back = this.to > this.from ? this.to - pitch : pitch - this.to;
    if (width > TURN) this.seconds += seconds;
    if (this.seconds > LONGEST_SWING) this.start(pitch);
    else if (back < 0 || width <= TURN) this.to = pitch;
    else if (back > TURN) this.turn(width / 2, pitch);
    const depth = this.swings > 1 ? this.depth : 0;
    return (this.middle = clamp(this.middle, pitch - depth, pitch + depth));
  }

  private turn(depth: f64, pitch: f64): void {
    // A swing that also goes to another note is wider than the vibrato.
    this.depth = this.swings > 0 ? min(depth, this.lastDepth) : depth;
    this.swings = this.seconds > SHORTEST_SWING && this.depth < DEEPEST ? min(2, this.swings + 1) : 0;
    this.middle = this.to + (pitch > this.to ? this.depth : -this.depth);
    this.lastDepth = depth;
    this.from = this.to;
    this.to = pitch;
    this.seconds = 0;
  }
}
