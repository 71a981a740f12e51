// What a player's kernels share with TypeScript. It becomes src/generated/playback-boundary.ts, as hop/boundary.ts says.

/** How many straight stretches of its past a player remembers. */
export const MARKS = 32;
/** The doubles in a trail: the present frame, and then for each mark a frame, a position, and the seconds gained in a frame. */
export const TRAIL = 1 + 3 * MARKS;

/** A map's points stay with the host, which copies the one that is asked for to `x` and `y`. */
@unmanaged
export class Points {
  x: f64 = 0;
  y: f64 = 0;
  /** Two or more, or 0 if there is no map. */
  count: i32 = 0;
}

/** Where a player is in its track. Places and distances are in the track's samples. */
@unmanaged
export class Playhead {
  /** The place that is being heard, and the distance from there to the last frame's pivot. */
  at: f64 = 0;
  ahead: f64 = 0;
  /** The last place that is reported, and the place at which the sound is over when it plays forwards. */
  length: f64 = 0;
  end: f64 = Infinity;
  /** They are equal if there is no loop. */
  loopStart: i32 = 0;
  loopEnd: i32 = 0;
  /** How many more samples may be heard, in either direction. */
  allowance: f64 = Infinity;
  /** The rate is held between these. */
  slowest: f64 = 0;
  fastest: f64 = 0;
  /** The frames of the present span. */
  span: i32 = 0;
  /** The output frames that the engine still runs unheard, while the playhead waits. */
  early: i32 = 0;
  /** Set when what the engine has read ahead is no longer what comes next. */
  stale: bool = false;

  // The kernels write the rest.
  backwards: bool = false;
  /** Whether the playhead is in its loop, or on its way there. */
  looping: bool = false;
  /** The present rate, before it is held. */
  rate: f64 = 0;
  /** Output frames until the track's end, and until the allowance is spent. At most PLENTY. */
  untilEnd: i32 = 0;
  untilSpent: i32 = 0;
  /** Goes up each time that the loop's end is heard. */
  passes: i32 = 0;
}

/** A player's level: a smooth fade at every cut, times the linear fades that a cue asks for. Lengths are in frames. */
@unmanaged
export class Fade {
  /** The length of the fade at a cut, and how much of it the level has climbed. */
  cut: i32 = 0;
  height: i32 = 0;
  /** How many times faster than usual it falls to the end of an allowance. */
  haste: i32 = 1;
  level: f64 = 0;
  /** What `level` gains with each frame. */
  slope: f64 = 0;
  /** The length of the fall before the sound's own end. */
  fadeOut: f64 = 0;
  /** What that fall, and a tape that is stopping, leave of the level. Below 0 it has yet to be found. */
  ceiling: f64 = 0;
}

/** The front of a player's state, from which TypeScript reaches the rest. */
@unmanaged
export class Panel {
  head: Playhead = new Playhead();
  fade: Fade = new Fade();
  /** From places to the output frames that they would take at rate 1, and from places to semitones. */
  timeMap: Points = new Points();
  pitchMap: Points = new Points();
  trail: usize = 0;
}
