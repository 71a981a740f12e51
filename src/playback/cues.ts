import { PLENTY } from '../generated/boundary.js';
import type { Loop, MendedLoop } from './clip/loop-seam.js';

/** One command to a player, for one moment. Times are in seconds. */
export interface Cue {
  /** `release` is a pause that begins its `fadeOut` at `frame`, where a pause is already silent. `loop` sets the loop. */
  action: 'start' | 'stop' | 'pause' | 'release' | 'seek' | 'loop';
  /** The output frame at which it takes effect, unless that is too soon. */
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

/** A cue as the render callback meets it: always of one shape, and in whole samples of the track and frames of the output. */
export interface QueuedCue {
  readonly action: Cue['action'];
  readonly frame: number;
  readonly offset: number | null;
  readonly place: number | null;
  readonly length: number | null;
  readonly fadeIn: number;
  readonly fadeOut: number;
  readonly loop: MendedLoop | null;
  /** Whether it was meant for as soon as possible. */
  readonly urgent: boolean;
  /** Whether it withdrew a start. */
  readonly withdrew: boolean;
  /** Whether it goes to where the sound will be anyway, which then plays on. The transport finds that out. */
  joins: boolean;
}

const silences = ({ action }: Cue): boolean => action === 'stop' || action === 'pause' || action === 'release';

/** Whether `cue`, which falls on `frame`, takes the place of one that was asked for earlier. */
function withdraws(cue: Cue, frame: number, earlier: QueuedCue): boolean {
  // The two ends of a loop are often set one after the other, and the loop in between must not move the player.
  if (cue.action === 'loop') return earlier.action === 'loop' && earlier.frame === frame;
  if (!silences(cue) || earlier.frame < cue.frame) return false;
  // An urgent start counts as done, so its place holds however soon the pause comes.
  if (earlier.action === 'start') return !earlier.urgent;
  return cue.action === 'release' && earlier.action === 'release' && earlier.frame > cue.frame;
}

/** The cues that wait for their frames. */
export class CueQueue {
  /** In order of time. */
  readonly waiting: QueuedCue[] = [];
  /** The frame of the last urgent cue. No later one may overtake it. */
  settledAt = 0;

  constructor(
    private readonly trackRate: number,
    private readonly outputRate: number,
  ) {}

  /** Between blocks: adds a cue, no sooner than `earliest`, and after the cues that are at its frame. */
  add(cue: Cue, earliest: number, loop: MendedLoop | null): void {
    const { waiting, trackRate } = this;
    const { action, offset = null, duration = null, fadeIn = 0, fadeOut = 0 } = cue;
    const urgent = cue.frame <= earliest;
    const frame = urgent ? (this.settledAt = earliest) : cue.frame;
    let withdrew = false;
    for (let i = waiting.length - 1; i >= 0 && waiting[i].frame >= cue.frame; i--) {
      if (!withdraws(cue, frame, waiting[i])) continue;
      withdrew ||= waiting[i].action === 'start';
      waiting.splice(i, 1);
    }
    let at = waiting.length;
    // A loop goes first, since it decides where a start or a seek of that frame lands.
    const latest = action === 'loop' ? frame - 1 : frame;
    while (at > 0 && waiting[at - 1].frame > latest) at--;
    const framesIn = (seconds: number): number => Math.min(PLENTY, Math.round(seconds * this.outputRate)) | 0;
    waiting.splice(at, 0, {
      action,
      frame,
      offset,
      place: offset === null ? null : Math.round(offset * trackRate) | 0,
      length: duration === null ? null : Math.round(duration * trackRate),
      fadeIn: framesIn(fadeIn),
      fadeOut: framesIn(fadeOut),
      loop,
      urgent,
      withdrew,
      joins: false,
    });
  }
}
