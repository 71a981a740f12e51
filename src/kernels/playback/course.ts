import { Playhead } from './boundary';
import { Curve } from './curve';

/**
 * The way that lies before a playhead: in its direction, round its loop and along its time map. A distance is in the
 * track's samples, and a time is what the map makes of one.
 */
@unmanaged
export class Course {
  constructor(
    private readonly head: Playhead,
    private readonly map: Curve,
  ) {}

  get mapped(): bool {
    return this.map.points.count > 0;
  }

  get direction(): f64 {
    return this.head.backwards ? -1 : 1;
  }

  /** A playhead that has its loop behind it plays on to the end of the track. */
  get looping(): bool {
    const head = this.head;
    return head.loopEnd > head.loopStart && (head.backwards ? head.at >= head.loopStart : head.at <= head.loopEnd);
  }

  get toEnd(): f64 {
    const head = this.head;
    return this.looping ? Infinity : head.backwards ? head.at : head.end - head.at;
  }

  /** Brings a place that lies past the loop back into it. */
  wrap(place: f64): f64 {
    const start: f64 = this.head.loopStart,
      end: f64 = this.head.loopEnd;
    return end > start ? place - this.lapsTo(place, start, end) * (end - start) : place;
  }

  placeAfter(distance: f64): f64 {
    const place = this.head.at + this.direction * distance;
    return this.looping ? this.wrap(place) : place;
  }

  /** How fast the map moves the track at a place. */
  speedAt(place: f64): f64 {
    if (!this.mapped) return 1;
    this.map.yAt(place);
    return 1 / this.map.slope;
  }

  distanceIn(time: f64): f64 {
    if (!this.mapped) return time;
    const head = this.head,
      map = this.map,
      goal = map.yAt(head.at) + this.direction * time;
    if (!this.looping) return this.direction * (map.xAt(goal) - head.at);
    const start = map.yAt(head.loopStart),
      end = map.yAt(head.loopEnd),
      laps = this.lapsTo(goal, start, end);
    return this.direction * (map.xAt(goal - laps * (end - start)) + laps * (head.loopEnd - head.loopStart) - head.at);
  }

  timeFor(distance: f64): f64 {
    if (!this.mapped || distance == Infinity) return distance;
    const head = this.head,
      map = this.map,
      laps = this.looping ? this.lapsTo(head.at + this.direction * distance, head.loopStart, head.loopEnd) : 0,
      inLaps = laps == 0 ? 0 : laps * (map.yAt(head.loopEnd) - map.yAt(head.loopStart));
    return this.direction * (map.yAt(this.placeAfter(distance)) + inLaps - map.yAt(head.at));
  }

  /** How often the way to `goal` goes round a loop with these ends. Backwards it is negative. */
  private lapsTo(goal: f64, start: f64, end: f64): f64 {
    return this.direction * max(0, floor((this.head.backwards ? end - goal : goal - start) / (end - start)));
  }
}
