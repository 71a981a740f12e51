import type { BaseContext, Unit } from 'tone';
import { SAME_TIME, type Note, type Point } from './note.js';
import type { Score } from './score.js';

/** An event of a synced source's timeline, as Tone keeps it. Its time is the Transport's. */
export interface SyncedEvent {
  time: number;
  state: string;
  offset?: number;
  duration?: number;
}

/** What a follower needs from its player. */
interface Followed {
  /** Of the buffer as it is now, in seconds. */
  length(): number | undefined;
  eventAt(seconds: number): SyncedEvent | null;
  /** Where a note that was started `elapsed` seconds ago has got to, at the rate that holds at `time`. */
  pointOf(event: SyncedEvent, elapsed: number, time: number): Point;
  play(from: Point): Note | undefined;
}

/** A Transport that goes on within this many ticks of where it paused has not been moved. */
const SAME_TICKS = 0.5;
const REMEMBERED_HALTS = 16;

/** Stops and starts a synced player with the Transport. It stands in for Tone's own `sync`, which loses the place when the rate is not 1. */
export class Follower {
  /** The latest note that was played. */
  private note?: Note;
  private paused?: { time: number; ticks: number; event: SyncedEvent | null };
  /** When the Transport has lately stopped, paused or jumped. */
  private readonly halts: number[] = [];

  constructor(
    private readonly context: BaseContext,
    private readonly score: Score,
    private readonly player: Followed,
  ) {
    this.listen('on');
  }

  /** Plays a start that the Transport has reached. */
  start(from: Point): void {
    this.note = this.player.play(from);
    // Tone reports a stop of the Transport before the starts that shortly precede it.
    const halt = this.halts.find((time) => time > from.time + SAME_TIME);
    if (this.note && halt !== undefined) this.score.stopNote(this.note, halt);
  }

  /** Joins in with the note that is under way at the Transport's `seconds`. */
  readonly join = (time: Unit.Seconds, seconds: Unit.Seconds): void => {
    const { transport } = this.context;
    const { paused, note } = this;
    const event = this.player.eventAt(seconds);
    const ticks = transport.getTicksAtTime(time);
    this.paused = undefined;
    // A start on this very tick is still to come from the Transport.
    if (event?.state !== 'started' || Math.floor(transport.toTicks(event.time)) >= ticks - 1e-6) return;
    const unmoved = paused?.event === event && Math.abs(ticks - paused.ticks) < SAME_TICKS;
    const resumes = unmoved && note?.course.length === this.player.length();
    const { place, left } =
      resumes && note ? note.at(paused.time) : this.player.pointOf(event, seconds - event.time, time);
    this.start({ time, place, left });
  };

  dispose(): void {
    this.listen('off');
  }

  private readonly halt = (time: Unit.Seconds): void => {
    this.paused = undefined;
    if (this.halts.push(time) > REMEMBERED_HALTS) this.halts.shift();
    this.score.stop(time);
  };

  private readonly pause = (time: Unit.Seconds): void => {
    const { transport, sampleRate } = this.context;
    this.halt(time);
    // Just before, since the Transport may have been moved at the moment of the pause.
    const before = Math.max(0, time - 1 / sampleRate);
    const event = this.player.eventAt(transport.getSecondsAtTime(before));
    this.paused = { time, ticks: transport.getTicksAtTime(before), event };
  };

  private listen(method: 'on' | 'off'): void {
    const { transport } = this.context;
    transport[method]('start', this.join);
    transport[method]('loopStart', this.join);
    transport[method]('stop', this.halt);
    transport[method]('loopEnd', this.halt);
    transport[method]('pause', this.pause);
  }
}
