// Every player has its own port, so commands that were given together can arrive in different blocks.
// The processors of a context share this module, and use it to agree on one frame.
import type { Cue } from '../src/playback/cues.js';

/** A command that comes this long after another was not meant to go with it: its thread was busy in between. */
const LONGEST_GAP_SECONDS = 0.25;
const REMEMBERED = 256;

const firstFrames = new Map<string, number>();

/** By how many frames a player that obeys `cue` at `frame` is behind the first that was told the same in that task, or ahead if negative. */
export function framesBehind(task: number, cue: Cue, frame: number): number {
  const key = [task, cue.action, cue.frame].join();
  const first = firstFrames.get(key);
  if (first !== undefined && frame - first <= LONGEST_GAP_SECONDS * sampleRate) return frame - first;
  firstFrames.set(key, frame);
  for (const oldest of firstFrames.keys()) {
    if (firstFrames.size <= REMEMBERED) break;
    firstFrames.delete(oldest);
  }
  return 0;
}
