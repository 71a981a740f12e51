// Tone's `state` and `onstop` run on Tone's clock, which is ahead of the sound, and offline is over before the sound begins.
// So they cannot wait to hear from the processor. A note works out on this thread where the processor will be.
import type { Signal } from 'tone';

/** Times that are closer than this are the same, as in Tone. */
export const SAME_TIME = 1e-6;
/** The rate is read at least this often, in seconds, unless that would take over `MOST_STEPS`. */
const STEP = 0.05;
const MOST_STEPS = 2000;
const SHORTEST_STEP = 1e-5;
/** A rate that is this close to a straight line over a step counts as one. */
const STRAIGHT = 1e-4;

/** In seconds of the buffer. */
export interface Span {
  start: number;
  end: number;
}

/** What a note plays. */
export interface Course {
  /** In seconds. Unknown while the buffer is loading. */
  readonly length: number | undefined;
  readonly loop: Span | null;
}

/** Where a note is at a time of the context. */
export interface Point {
  time: number;
  /** In seconds of the buffer. Infinity stands for its end, or its loop's. */
  place: number;
  /** How many more seconds of the buffer may be played. */
  left: number;
  /** Whether the note ran out at `time`. */
  ended?: boolean;
}

/** In seconds. */
export interface Fades {
  fadeIn: number;
  fadeOut: number;
}

/** One start of a player, from its first sample to its last. */
export class Note {
  readonly start: number;
  /** When it is told to stop, and its fade begins. At or before `start`, it never sounds. */
  stop = Infinity;
  /** When another note takes its node. */
  cut = Infinity;

  /** `point` is the latest that can no longer change. It never passes `stop`, so that a paused note knows its place. */
  constructor(
    readonly course: Course,
    private readonly rate: Signal,
    public point: Point,
    readonly fades: Fades,
  ) {
    this.start = point.time;
  }

  get withdrawn(): boolean {
    return this.stop <= this.start + SAME_TIME;
  }

  /** Whether it has begun by `time`, and has neither been stopped nor run out. */
  playsAt(time: number): boolean {
    const later = time + SAME_TIME;
    return this.start <= later && later < Math.min(this.stop, this.cut) && !this.runsOutBy(later);
  }

  /** Whether its last sample has sounded by `time`. */
  isOverBy(time: number): boolean {
    const later = time + SAME_TIME;
    if (later >= Math.min(this.stop + this.fades.fadeOut, this.cut)) return true;
    return !this.withdrawn && this.start <= later && this.runsOutBy(later);
  }

  /** Fixes its course up to `time`. */
  advance(time: number): void {
    if (time > this.point.time) this.point = this.at(Math.min(time, this.stop));
  }

  /** As in Tone, a place past the end goes round the loop, or else plays nothing. */
  at(time: number): Point {
    const { length, loop } = this.course;
    const point = { ...this.point };
    if (length === undefined) return point;
    if (!loop || point.place === Infinity) point.place = Math.min(point.place, loop?.end ?? length);
    else if (point.place > loop.end || point.place < 0) point.place = around(loop, point.place);
    point.place = Math.max(0, point.place);
    const longest = Math.max(STEP, (time - point.time) / MOST_STEPS);
    while (point.time < time && !point.ended) {
      const step = this.straightStep(point.time, Math.min(longest, time - point.time));
      const rate = this.rate.getValueAtTime(point.time + step / 2);
      const room = Math.min(point.left, loop ? Infinity : rate < 0 ? point.place : length - point.place);
      const distance = Math.min(room, Math.abs(rate) * step);
      point.ended = distance === room;
      point.time += point.ended ? distance / Math.abs(rate) || 0 : step;
      point.place += Math.sign(rate) * distance;
      point.left -= distance;
      if (loop && (rate < 0 ? point.place < loop.start : point.place >= loop.end))
        point.place = around(loop, point.place);
    }
    return point;
  }

  private runsOutBy(time: number): boolean {
    if (this.point.ended) return true;
    return !(this.course.loop && this.point.left === Infinity) && this.at(time).ended === true;
  }

  /** Shortens a step until the rate's middle value is its mean. */
  private straightStep(time: number, step: number): number {
    const rateAfter = (seconds: number): number => this.rate.getValueAtTime(time + seconds);
    const first = rateAfter(0);
    while (step > SHORTEST_STEP && Math.abs(first + rateAfter(step) - 2 * rateAfter(step / 2)) > STRAIGHT) step /= 2;
    return step;
  }
}

function around({ start, end }: Span, place: number): number {
  const length = end - start;
  return start + ((((place - start) % length) + length) % length);
}
