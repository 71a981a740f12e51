import type { Loop, MendedLoop } from './clip/loop-seam.js';

/** One command to a player, for one moment. Times are in seconds. */
export interface Cue {
  /** `release` is a pause that begins its `fadeOut` at `frame`, where a pause is already silent. `loop` sets the loop. */
  action: 'start' | 'stop' | 'pause' | 'release' | 'seek' | 'loop';
  /** The output frame at which it takes effect. */
  frame: number;
  /** Where a start or a seek goes. */
  offset?: number;
  /** How much of the clip a start plays, counting every pass of a loop. */
  duration?: number;
  /** A start's linear rise. */
  fadeIn?: number;
  /** A release's linear fall, or that before a start's own end. */
  fadeOut?: number;
  loop?: Loop | null;
}

/** A cue with every field, so that the render callback meets one shape of object. */
export interface QueuedCue extends Required<Omit<Cue, 'offset' | 'duration' | 'loop'>> {
  loop: MendedLoop | null;
  offset: number | null;
  duration: number | null;
  /** How many frames ago other players obeyed the same command. */
  behind: number;
  /** Whether it withdrew a start. */
  withdrew: boolean;
}

const silences = ({ action }: Cue): boolean => action === 'stop' || action === 'pause' || action === 'release';

/** Whether `cue` takes the place of one that was asked for earlier. */
function withdraws(cue: Cue, frame: number, earlier: QueuedCue): boolean {
  // The two ends of a loop are often set one after the other, and the loop in between must not move the player.
  if (cue.action === 'loop') return earlier.action === 'loop' && earlier.frame === frame;
  if (!silences(cue) || earlier.frame < cue.frame) return false;
  return (
    earlier.action === 'start' ||
    (cue.action === 'release' && earlier.action === 'release' && earlier.frame > cue.frame)
  );
}

/** Puts a cue into a queue that is in order of time, at `frame` and after the cues that are there. Between blocks only. */
export function enqueue(queue: QueuedCue[], cue: Cue, frame: number, behind: number, loop: MendedLoop | null): void {
  const { action, offset = null, duration = null, fadeIn = 0, fadeOut = 0 } = cue;
  let withdrew = false;
  for (let i = queue.length - 1; i >= 0 && queue[i].frame >= cue.frame; i--) {
    if (!withdraws(cue, frame, queue[i])) continue;
    withdrew ||= queue[i].action === 'start';
    queue.splice(i, 1);
  }
  let at = queue.length;
  // A loop goes first, since it decides where a start or a seek of that frame lands.
  const latest = action === 'loop' ? frame - 1 : frame;
  while (at > 0 && queue[at - 1].frame > latest) at--;
  queue.splice(at, 0, { action, frame, offset, duration, fadeIn, fadeOut, loop, behind, withdrew });
}
