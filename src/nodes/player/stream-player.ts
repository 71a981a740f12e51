import { checkChannelCount, checkRingSeconds, checkSampleRate } from '../../engine/plan/options.js';
import { smallestRing } from '../../playback/stream/stream-track.js';
import { checkBoolean, checkKeys } from '../../runtime/check.js';
import { refuseWrites } from '../../runtime/refuse-writes.js';
import { nativeContext, type AnyContext } from '../link/context.js';
import { createStream, playsInRealTime, type StreamHandle } from '../stream/stream.js';
import { openPlayer, type PlayerBase } from './open-player.js';
import { streamAdvice } from './player-advice.js';
import { STREAM_KEYS, commonKeys, readCommonOptions, type StreamPlayerOptions } from './player-options.js';

interface StreamControls {
  /** Pass it to `openStream`, here or in a worker. */
  readonly stream: StreamHandle;
  /**
   * Plays as soon after `when` as enough has been written. That is `latency`, `fade` and 45 ms more, or 95 ms by
   * default, and above `rate` 1 it is `rate` times as much. After a `flush` or `end` any amount is played. So that a
   * very short sound is not lost, it is not sped up to less than about 16 ms.
   */
  start(when?: number): Promise<void>;
}

/**
 * A node that plays a stream. It fires `drained` when all that was flushed has been heard, and `ended` after the last
 * sample. If its ring runs dry with no `flush` or `end`, the sound fades out at the last sample that came in time, and
 * goes on from there at least 0.1 s later. `stats().underruns` counts that.
 *
 * @interface
 */
export type StreamPlayerNode<Context extends AnyContext = BaseAudioContext> = PlayerBase<Context> & StreamControls;

/** A stream must have this much before it can begin, so it does not get a clip's long frames unless it asks. */
const STREAM_LATENCY = 0.045;

/** @internal */
export async function openStreamPlayer(context: AnyContext, options: StreamPlayerOptions): Promise<StreamPlayerNode> {
  checkKeys('options', options, [...commonKeys(), ...STREAM_KEYS]);
  const { channels = 2, sampleRate = context.sampleRate, maxBuffered = 2, live = false } = options;
  checkBoolean('live', live);
  checkSampleRate(sampleRate);
  const frames = checkRingSeconds('maxBuffered', maxBuffered, 0.05, sampleRate, checkChannelCount(channels));
  const common = readCommonOptions(options, STREAM_LATENCY);
  const { link, node, cue, plan } = await openPlayer(context, common, { sampleRate, channels });
  const { renderQuantumSize = 128 } = nativeContext(context) as { renderQuantumSize?: number };
  const size = Math.max(frames, smallestRing(plan, common.fade, context.sampleRate, renderQuantumSize));
  const [stream, inlet, abandon] = createStream(channels, size, 'sound', { realTime: playsInRealTime(context) });
  link.onEnd.push(abandon);
  await link.first({ type: 'stream', inlet, live }, [inlet.port]);
  const player = Object.assign<typeof node, StreamControls>(node, { stream, start: (when) => cue('start', when) });
  refuseWrites(player, streamAdvice());
  return player;
}
