import { checkBoolean, checkKeys, checkNumber } from '../../runtime/check.js';
import { nextTask } from '../../runtime/job.js';
import { refuseWrites } from '../../runtime/refuse-writes.js';
import { controlsOn, type ParamName } from '../../engine/controls.js';
import { createPlan } from '../../engine/plan/plan.js';
import { engineModule } from '../../engine/module.js';
import { checkChannelCount, checkRingSeconds, checkSampleRate, soundKeys } from '../../engine/plan/options.js';
import type { Cue } from '../../playback/cues.js';
import { playerWorklet } from '../../generated/worklet.js';
import { smallestRing } from '../../playback/stream/stream-source.js';
import { copyClip } from './clip-copy.js';
import { frameOf, nativeContext, rawContext, type AnyContext, type NodeOf, type ParamOf } from '../link/context.js';
import { Link, type NodeControls, type Opening } from '../link/link.js';
import { loadWorklet } from '../link/load.js';
import { CLIP_ADVICE, playerAdvice, streamAdvice } from './player-advice.js';
import {
  checkPlace,
  readClip,
  readCommonOptions,
  readLoop,
  type LoopOption,
  type PlayerOptions,
  type StreamPlayerOptions,
} from './player-options.js';
import type { PlayerCommand, PlayerSetup } from './player-protocol.js';
import type { Setup } from '../link/protocol.js';
import { parameterData, soundControls, type SoundControls } from '../sound-controls.js';
import { createStream, playsInRealTime, type StreamHandle } from '../stream/stream.js';

/**
 * `when` is a time of the context, in seconds; the default of 0, or any past time, means now.
 * Await a command before you start an offline render.
 */
interface Transport<Param> {
  /** The pitch change, −24 to 24 semitones. */
  readonly semitones: Param;
  /** The speed, −16 to 16. 0 freezes. Below 0 a clip plays backwards, and a stream freezes. */
  readonly rate: Param;
  /** Moves the formants by −12 to 12 semitones. */
  readonly formant: Param;
  /** The place that is being heard, in seconds of the source. A stream counts from its start, or its last `clear`. */
  readonly position: number;
  /** Called with each `ended` event. Default null. */
  onended: ((event: Event) => unknown) | null;
  /** Stops, fires `ended`, and withdraws the starts at or after `when`. A clip's next start is from its beginning. */
  stop(when?: number): Promise<void>;
  /** Stops, withdraws the starts at or after `when`, and keeps the place for the next start. */
  pause(when?: number): Promise<void>;
}

interface ClipControls {
  /** The clip's length in seconds. */
  readonly duration: number;
  /**
   * Plays from `offset` seconds into the clip, or else from where it was paused. The first sample sounds exactly at `when`.
   * It ends after `duration` seconds of the clip, counting every pass of a loop. By default it plays to the end.
   */
  start(when?: number, offset?: number, duration?: number): Promise<void>;
  /** Moves to `offset` seconds at `when`, playing or not. */
  seek(offset: number, when?: number): Promise<void>;
  /** Changes the loop at once. The node fires `loop` at the end of each pass. */
  setLoop(loop: LoopOption): Promise<void>;
}

interface StreamControls {
  /** Pass it to `openStream`, here or in a worker. */
  readonly stream: StreamHandle;
  /** Plays as soon after `when` as enough has been written. */
  start(when?: number): Promise<void>;
}

type PlayerBase<Context extends AnyContext> = NodeOf<Context> &
  Transport<ParamOf<Context>> &
  SoundControls &
  NodeControls;

/** A node that plays a clip. It fires `ended` after the last sample, and `loop` at the end of each pass of its loop. */
export type PlayerNode<Context extends AnyContext = BaseAudioContext> = PlayerBase<Context> & ClipControls;
/** A node that plays a stream. It fires `drained` when all that was flushed has been heard, and `ended` after the last sample. */
export type StreamPlayerNode<Context extends AnyContext = BaseAudioContext> = PlayerBase<Context> & StreamControls;

const commonKeys = (): string[] => [...soundKeys(controlsOn('player')), 'workletUrl', 'sampleRate'];
const CLIP_KEYS = ['buffer', 'loop'];
const STREAM_KEYS = ['stream', 'channels', 'maxBuffered', 'live'];

let currentTask: number | undefined;

/** A number that stays the same until the calling code returns or awaits. Random, since two copies of Rephase can share a context. */
function taskId(): number {
  if (currentTask === undefined) queueMicrotask(() => (currentTask = undefined));
  return (currentTask ??= Math.random());
}

async function openPlayer(
  context: AnyContext,
  options: ReturnType<typeof readCommonOptions>,
  sampleRate: number,
  channels: number,
  opening?: Opening<PlayerCommand>,
) {
  const { settings, fixed } = options;
  const plan = createPlan(sampleRate, channels, fixed);
  const link = await Link.open<PlayerCommand>(
    context,
    playerWorklet,
    options,
    {
      numberOfInputs: 0,
      outputChannelCount: [channels],
      parameterData: parameterData('player', settings),
      processorOptions: { module: await engineModule(), plan, settings } satisfies Omit<PlayerSetup, keyof Setup>,
    },
    opening,
  );
  const cue = async (action: Cue['action'], when = 0, details: Partial<Cue> = {}): Promise<void> => {
    const frame = frameOf(context, when);
    await link.send({ type: 'cue', cue: { ...details, action, frame }, task: taskId() });
  };
  let onended: Transport<AudioParam>['onended'] = null;
  const transport: Omit<Transport<AudioParam>, ParamName> = {
    get position() {
      return link.status.time;
    },
    get onended() {
      return onended;
    },
    set onended(handler) {
      onended = typeof handler === 'function' ? handler : null;
    },
    stop: (when) => cue('stop', when),
    pause: (when) => cue('pause', when),
  };
  const node = link.expose(transport, soundControls(context, link, 'player', settings));
  refuseWrites(node, playerAdvice(node));
  node.addEventListener('ended', (event) => onended?.call(node, event));
  return { link, node, cue, plan };
}

/**
 * A clip's player, with what the Tone classes need besides.
 * @internal
 */
export interface ClipPlayer {
  node: PlayerNode;
  /** Sends any cue, unchecked. */
  send: (cue: Cue) => Promise<void>;
  /** Makes another player that shares this one's copy of the clip. */
  twin(): Promise<ClipPlayer>;
}

/** @internal */
export async function openClipPlayer(context: AnyContext, options: PlayerOptions): Promise<ClipPlayer> {
  checkKeys('options', options, [...commonKeys(), ...CLIP_KEYS]);
  const clip = readClip(options, context.sampleRate);
  const { length, sampleRate, channels: channelCount } = clip;
  const loop = readLoop(options.loop === undefined ? false : options.loop, length, sampleRate);
  // Read now, so that a bad option is refused before a long copy, and a later change to `options` has no effect.
  const settings = readCommonOptions(options);
  const key = Math.random();
  const place = (offset: number): number => checkPlace('offset', offset, length, sampleRate);

  const open = async (channels?: Float32Array<ArrayBuffer>[]): Promise<ClipPlayer> => {
    const { link, node, cue } = await openPlayer(context, settings, sampleRate, channelCount, [
      { type: 'clip', key, channels },
      channels?.map((samples) => samples.buffer),
    ]);
    if (loop) await link.first({ type: 'cue', cue: { action: 'loop', frame: 0, loop } });
    const controls: ClipControls = {
      duration: length / sampleRate,
      start: async (when, offset, duration) =>
        cue('start', when, {
          offset: offset === undefined ? undefined : place(offset),
          duration: duration === undefined ? undefined : checkNumber('duration', duration, 0),
        }),
      seek: async (offset, when) => cue('seek', when, { offset: place(offset) }),
      setLoop: async (next) => cue('loop', 0, { loop: readLoop(next, length, sampleRate) }),
    };
    const player = Object.assign(node, controls);
    refuseWrites(player, CLIP_ADVICE);
    return { node: player, send: (cue) => link.send({ type: 'cue', cue }), twin: () => open() };
  };
  // Copied here and then moved, so that the audio thread copies nothing. Meanwhile the worklet loads, and the plan is
  // made in a task of its own and kept for later.
  const loading = loadWorklet(nativeContext(context), playerWorklet, settings);
  const planning = nextTask().then(() => createPlan(sampleRate, channelCount, settings.fixed));
  const [copy] = await Promise.all([copyClip(clip), loading, engineModule(), planning]);
  return open(copy);
}

/** A stream must have this much before it can begin, so it does not get a clip's long frames unless it asks. */
const STREAM_LATENCY = 0.045;

async function createStreamPlayer(context: AnyContext, options: StreamPlayerOptions): Promise<StreamPlayerNode> {
  checkKeys('options', options, [...commonKeys(), ...STREAM_KEYS]);
  const { channels = 2, sampleRate = context.sampleRate, maxBuffered = 2, live = false } = options;
  checkBoolean('live', live);
  const frames = checkRingSeconds(
    'maxBuffered',
    maxBuffered,
    0.05,
    checkSampleRate(sampleRate),
    checkChannelCount(channels),
  );
  const { link, node, cue, plan } = await openPlayer(
    context,
    readCommonOptions(options, STREAM_LATENCY),
    sampleRate,
    channels,
  );
  const { renderQuantumSize = 128 } = nativeContext(context) as { renderQuantumSize?: number };
  const size = Math.max(frames, smallestRing(plan, context.sampleRate, renderQuantumSize));
  const [stream, inlet, abandon] = createStream(channels, size, 'sound', { realTime: playsInRealTime(context) });
  link.onEnd = abandon;
  await link.first({ type: 'stream', inlet, live }, [inlet.port]);
  const player = Object.assign<typeof node, StreamControls>(node, { stream, start: (when) => cue('start', when) });
  refuseWrites(player, streamAdvice());
  return player;
}

/** Makes a node that plays a clip at any pitch and speed. */
export function createPlayer<Context extends AnyContext>(
  context: Context,
  options: PlayerOptions,
): Promise<PlayerNode<Context>>;
/** Makes a node that plays a stream at any pitch and speed. */
export function createPlayer<Context extends AnyContext>(
  context: Context,
  options: StreamPlayerOptions,
): Promise<StreamPlayerNode<Context>>;
export async function createPlayer(
  context: AnyContext,
  options: PlayerOptions | StreamPlayerOptions,
): Promise<unknown> {
  rawContext(context);
  checkKeys('options', options, [...commonKeys(), ...CLIP_KEYS, ...STREAM_KEYS]);
  if (!('stream' in options)) return (await openClipPlayer(context, options)).node;
  const stream: unknown = options.stream;
  if (stream !== true) throw new TypeError('stream must be true, or be left out in favour of buffer');
  return createStreamPlayer(context, options);
}
