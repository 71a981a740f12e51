import { SPAN } from '../hop/boundary';
import { Port } from '../hop/port';
import { clamp } from '../math';
import { Panel, TRAIL } from './boundary';
import { Clock } from './clock';
import { Course } from './course';
import { Curve } from './curve';
import { Fader } from './fade';
import { Trail } from './trail';

/** A move to within this many seconds of the playhead is a rounding of the same place. */
const SAME_PLACE = 0.00025;

/** All of a player that needs fractions. It works on the port of the player's core, in the same memory. */
@unmanaged
export class Deck extends Panel {
  // These need the panel, and so are made late.
  clock: Clock = changetype<Clock>(0);
  fader: Fader = changetype<Fader>(0);
  private course: Course = changetype<Course>(0);
  private past: Trail = changetype<Trail>(0);

  constructor(
    private readonly port: Port,
    channels: i32,
    private readonly sampleRate: f64,
    outputRate: f64,
  ) {
    super();
    this.course = new Course(this.head, new Curve(this.timeMap));
    this.clock = new Clock(port, this.head, this.course, new Curve(this.pitchMap), sampleRate / outputRate);
    this.fader = new Fader(this.fade, port, channels, outputRate);
    this.trail = heap.alloc(8 * TRAIL);
    this.past = new Trail(this.trail, outputRate);
  }

  /** In seconds. */
  private get position(): f64 {
    return clamp<f64>(this.head.at, 0, this.head.length) / this.sampleRate;
  }

  /** Brings the playhead into its loop if it is past it. */
  enterLoop(): void {
    this.head.at = this.course.wrap(this.head.at);
  }

  /** Whether the playhead will be at `place` in `frames` output frames. */
  reaches(frames: i32, place: i32): bool {
    return abs(this.clock.missBy(frames, place)) <= SAME_PLACE * this.sampleRate + this.clock.speed;
  }

  /** Moves to a place that is close by, while the engine plays on. */
  slideTo(place: i32): void {
    if (this.reaches(0, place)) this.head.ahead -= this.clock.missBy(0, place);
    else this.head.stale = true;
    this.head.at = this.course.wrap(place);
  }

  /** Adds to the trail what the player does from a frame of the context on. Call it after `look`. */
  note(frame: f64, sounding: bool): void {
    const head = this.head,
      course = this.course,
      speed = sounding && head.untilEnd > 0 ? course.direction * this.clock.speed * course.speedAt(head.at) : 0,
      // A lap is marked where it began, so that no line leaves the loop.
      edge: f64 = head.backwards ? head.loopEnd : head.loopStart,
      since = this.clock.lapped && speed != 0 ? (head.at - edge) / speed : -1;
    if (since >= 0 && since <= SPAN) this.past.note(frame - since, edge / this.sampleRate, speed / this.sampleRate);
    this.past.note(frame, this.position, speed / this.sampleRate);
    this.clock.lapped = false;
  }

  report(frame: f64): void {
    this.port.status.time = this.position;
    this.past.reach(frame);
  }
}
