import { TRAIL } from '../../generated/playback-boundary.js';
import { TRAIL_AT } from './player-protocol.js';

/** The bytes of a player's status. */
export const statusBytes = (): number => 8 * (TRAIL_AT + TRAIL);

/** Where a player was on a frame of its context, by the trail in its status: see src/kernels/playback/trail.ts. */
function positionAt(status: Float64Array, wanted: number): number {
  const frame = Math.max(0, Math.min(wanted, status[TRAIL_AT]));
  let [before, oldest] = [0, TRAIL_AT + 1];
  for (let mark = TRAIL_AT + 1; mark < TRAIL_AT + TRAIL; mark += 3) {
    if (status[mark] <= frame && (before === 0 || status[mark] > status[before])) before = mark;
    if (status[mark] < status[oldest]) oldest = mark;
  }
  return before === 0 ? status[oldest + 1] : status[before + 1] + (frame - status[before]) * status[before + 2];
}

/** The position whose sound is leaving the speaker. Null if the context has played all that it has made. */
export function heardPosition(context: BaseAudioContext, status: Float64Array): number | null {
  const live = context as Partial<AudioContext> & BaseAudioContext;
  const { baseLatency = 0, outputLatency = 0 } = live;
  if (live.state !== 'running' || baseLatency + outputLatency === 0) return null;
  // `currentTime` moves in steps of `baseLatency`. The timestamp says how far into one the speaker is, but Firefox's leaves
  // the output latency out.
  const { contextTime = 0, performanceTime = 0 } = live.getOutputTimestamp?.() ?? {};
  const stamped = performanceTime > 0 ? contextTime + (performance.now() - performanceTime) / 1000 : 0;
  const latest = live.currentTime - outputLatency;
  const time = Math.max(latest - baseLatency, Math.min(latest, stamped));
  return Math.max(0, positionAt(status, Math.round(time * live.sampleRate)));
}
