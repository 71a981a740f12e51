import { PLENTY } from '../hop/boundary';
import { Port } from '../hop/port';
import { clamp } from '../math';
import { Playhead } from './boundary';
import { Course } from './course';
import { Curve } from './curve';

/** The share of a frame that is put down to the rounding of the rate. */
const SLACK = 0.01;

/** Moves a playhead at the rate, and places the engine's frames ahead of it. An `index` is a frame of the span. */
@unmanaged
export class Clock {
  /** The track's samples that an output frame takes at the last `look`, before the time map. */
  speed: f64 = 0;
  /** Whether the playhead has gone round its loop since this was last cleared. */
  lapped: bool = false;
  /** The speed that the last frame was placed for. */
  private placedSpeed: f64 = 0;

  constructor(
    private readonly port: Port,
    private readonly head: Playhead,
    private readonly course: Course,
    private readonly pitchMap: Curve,
    /** The track's samples for each output sample at rate 1. */
    private readonly step: f64,
  ) {}

  /** Tells the playhead the present rate, and how long the sound would last. */
  look(index: i32): void {
    const head = this.head,
      course = this.course;
    head.rate = this.port.controls.rate.at(index);
    this.speed = this.follow(index) * this.step;
    head.untilEnd = this.framesFor(course.timeFor(course.toEnd), index, false);
    head.untilSpent = this.framesFor(course.timeFor(head.allowance), index, true);
  }

  /** Says how the sound that is heard `lead` samples from now is to be played. */
  hear(index: i32): void {
    const placement = this.port.placement,
      course = this.course,
      rate = this.follow(index),
      place = course.placeAfter(course.distanceIn((placement.lead - this.head.early) * rate * this.step));
    placement.rate = rate * course.speedAt(place);
    placement.bend = this.pitchMap.points.count > 0 ? this.pitchMap.yAt(place) : 0;
  }

  place(index: i32): void {
    const placement = this.port.placement,
      head = this.head,
      course = this.course,
      rate = this.follow(index),
      speed = rate * this.step,
      tape = !this.port.controls.preservePitch,
      lead = placement.lead - head.early,
      ahead = tape
        ? course.distanceIn(-head.early * speed) + placement.lead * placement.rate * this.step
        : course.distanceIn(lead * speed),
      leaps = !tape && head.early == 0 && speed != this.placedSpeed;
    if (!tape) placement.rate = rate * course.speedAt(course.placeAfter(ahead));
    placement.advance = ahead - head.ahead;
    placement.swerve = leaps ? abs(ahead - course.distanceIn(lead * this.placedSpeed)) : 0;
    placement.warped = !tape && (placement.warped || course.mapped);
    head.ahead = ahead;
    head.looping = course.looping;
    this.placedSpeed = speed;
  }

  /** Makes the placement a cut, and returns the pivot's sample. Backwards that counts from the track's end. */
  cut(): i32 {
    const head = this.head,
      pivot = (head.backwards ? head.length - head.at : head.at) + head.ahead,
      whole = floor(pivot + 1e-6);
    this.port.placement.advance = pivot - whole;
    this.port.placement.cut = true;
    head.stale = false;
    return i32(whole);
  }

  warp(): void {
    const placement = this.port.placement,
      ahead = this.head.ahead;
    placement.distance =
      (this.course.timeFor(ahead + placement.distance) - this.course.timeFor(ahead)) / this.placedSpeed;
  }

  /** Adds up the rate sample by sample, so that tracks with the same automation stay together whatever their hops. */
  elapse(index: i32, count: i32): void {
    const head = this.head;
    if (head.early > 0) {
      head.early -= count;
      return;
    }
    if (!this.port.controls.rate.varies) return this.pass(count * this.follow(index));
    let time: f64 = 0;
    for (let i = index; i < index + count; i++) {
      if (this.heldRate(i) * this.course.direction < 0) {
        this.pass(time);
        time = 0;
      }
      time += this.follow(i);
    }
    this.pass(time);
  }

  /** Moves the playhead on, and with it the last frame's pivot. */
  jump(distance: f64): void {
    const head = this.head,
      straight = head.at + this.course.direction * distance;
    head.at = this.course.placeAfter(distance);
    head.allowance -= distance;
    if (head.at == straight) return;
    head.passes++;
    this.lapped = true;
  }

  /** The distance from where the playhead will be in `frames` output frames, at the present speed, to a place. */
  missBy(frames: i32, place: i32): f64 {
    const course = this.course,
      loop: f64 = course.looping ? this.head.loopEnd - this.head.loopStart : 0,
      landing = course.wrap(place),
      miss = course.direction * (landing - course.placeAfter(course.distanceIn(frames * this.speed))),
      inLoop = loop > 0 && landing >= this.head.loopStart && landing <= this.head.loopEnd;
    // The loop's end is next to its start.
    return inLoop && abs(miss) <= loop ? miss - loop * nearest(miss / loop) : miss;
  }

  /** The frames that it takes to cover `time`, `eitherWay` or forwards. Past the span the rate is taken to stay. */
  private framesFor(time: f64, index: i32, eitherWay: bool): i32 {
    if (time == Infinity) return PLENTY;
    const last = this.port.controls.rate.varies ? this.head.span - 1 : index;
    let speed: f64 = 0;
    for (let i = index; i <= last; i++) {
      const rate = this.heldRate(i);
      speed = this.step * (eitherWay ? abs(rate) : rate * this.course.direction);
      if (time <= max(1e-6, SLACK * speed)) return i - index;
      time -= speed;
    }
    return speed > 0 ? i32(min<f64>(PLENTY, last + 1 - index + max(0, ceil(time / speed - SLACK)))) : PLENTY;
  }

  private pass(time: f64): void {
    const distance = this.course.distanceIn(time * this.step);
    this.head.ahead -= distance;
    this.jump(distance);
  }

  private heldRate(index: i32): f64 {
    return clamp(this.port.controls.rate.at(index), this.head.slowest, this.head.fastest);
  }

  /** Turns the playhead round if the rate is against it, and returns the rate's size. */
  private follow(index: i32): f64 {
    const head = this.head,
      rate = this.heldRate(index);
    if (rate * this.course.direction < 0) {
      head.backwards = !head.backwards;
      head.stale = true;
    }
    return abs(rate);
  }
}
