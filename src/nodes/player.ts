import { checkBoolean, checkKeys, checkNumber } from '../runtime/check.js';
import { createPlan } from '../engine/plan/plan.js';
import { engineModule } from '../engine/module.js';
import {
  RELAXED_LATENCY,
  SOUND_KEYS,
  checkChannelCount,
  checkRingSeconds,
  checkSampleRate,
  readSoundOptions,
} from '../engine/plan/options.js';
import type { Cue } from '../engine/sources/transport.js';
import { TIME } from '../runtime/status.js';
import { streamReserve } from '../engine/sources/stream-source.js';
import { rawContext, type AnyContext, type NodeOf, type ParamOf } from './context.js';
import { Link, type NodeControls } from './link.js';
import {
  checkPlace,
  readClip,
  readLoop,
  type LoopOption,
  type PlayerOptions,
  type StreamPlayerOptions,
} from './player-options.js';
import { PLAYER_RATES, type PlayerCommand, type PlayerSetup } from './player-protocol.js';
import type { Setup } from './protocol.js';
import { createStream, type StreamHandle } from './stream.js';

/** `when` is a time of the context; 0 or the past means now. Await a command before you start an offline render. */
interface Transport<Param> {
  readonly semitones: Param;
  /** 0 freezes. Below 0 a clip plays backwards, and a stream freezes. */
  readonly rate: Param;
  readonly formant: Param;
  preserveFormants: boolean;
  /** The place that is being heard, in seconds. */
  readonly position: number;
  /** Stops, and fires `ended`. A clip's next start is from its beginning. */
  stop(when?: number): Promise<void>;
  /** Stops, and keeps the place for the next start. */
  pause(when?: number): Promise<void>;
}

interface ClipControls {
  readonly duration: number;
  /** Plays from `offset` seconds into the clip, or else from where it was paused. The first sample sounds exactly at `when`. */
  start(when?: number, offset?: number): Promise<void>;
  /** Moves to `offset` seconds, playing or not. */
  seek(offset: number): Promise<void>;
  setLoop(loop: LoopOption): Promise<void>;
}

interface StreamControls {
  /** Pass it to `openStream`, here or in a worker. */
  readonly stream: StreamHandle;
  /** Plays as soon after `when` as enough has been written. */
  start(when?: number): Promise<void>;
}

type PlayerBase<Context extends AnyContext> = NodeOf<Context> & Transport<ParamOf<Context>> & NodeControls;

/** A node that plays a clip. It fires `ended` after the last sample. */
export type PlayerNode<Context extends AnyContext = BaseAudioContext> = PlayerBase<Context> & ClipControls;
/** A node that plays a stream. It fires `ended` after the last sample. */
export type StreamPlayerNode<Context extends AnyContext = BaseAudioContext> = PlayerBase<Context> & StreamControls;

const COMMON_KEYS = [...SOUND_KEYS, 'workletUrl', 'sampleRate'];

async function openPlayer(
  context: AnyContext,
  options: PlayerOptions | StreamPlayerOptions,
  sampleRate: number,
  channels: number,
) {
  const settings = readSoundOptions(options, RELAXED_LATENCY, PLAYER_RATES);
  const plan = createPlan(sampleRate, channels, settings);
  const { semitones, rate, formant } = settings;
  const link = await Link.open<PlayerCommand>(context, 'player', options, {
    numberOfInputs: 0,
    outputChannelCount: [channels],
    parameterData: { semitones, rate, formant },
    processorOptions: { module: await engineModule(), plan, settings } satisfies Omit<PlayerSetup, keyof Setup>,
  });
  const cue = async (action: Cue['action'], when = 0, offset = NaN): Promise<void> => {
    await link.send({
      type: 'cue',
      cue: { action, frame: Math.round(checkNumber('when', when, 0) * context.sampleRate), offset },
    });
  };
  let { preserveFormants } = settings;
  const node = link.expose<Transport<AudioParam>>({
    semitones: link.param('semitones'),
    rate: link.param('rate'),
    formant: link.param('formant'),
    get preserveFormants() {
      return preserveFormants;
    },
    set preserveFormants(value) {
      preserveFormants = checkBoolean('preserveFormants', value);
      link.post({ type: 'preserveFormants', value });
    },
    get position() {
      return link.status[TIME];
    },
    stop: (when) => cue('stop', when),
    pause: (when) => cue('pause', when),
  });
  return { link, node, cue, plan };
}

async function createClipPlayer(context: AnyContext, options: PlayerOptions): Promise<PlayerNode> {
  checkKeys('options', options, [...COMMON_KEYS, 'buffer', 'loop']);
  const { channels, sampleRate } = readClip(options, context.sampleRate);
  const { length } = channels[0];
  const loop = readLoop(options.loop === undefined ? false : options.loop, length, sampleRate);
  // Copied here and then moved, so that the audio thread copies nothing.
  const copies = channels.map((samples) => samples.slice());
  const { link, node, cue } = await openPlayer(context, options, sampleRate, channels.length);
  await link.first(
    { type: 'clip', channels: copies },
    copies.map((samples) => samples.buffer),
  );
  if (loop) await link.first({ type: 'loop', loop });
  const place = (offset: number): number => checkPlace('offset', offset, length, sampleRate);
  return Object.assign<typeof node, ClipControls>(node, {
    duration: length / sampleRate,
    start: async (when, offset) => cue('start', when, offset === undefined ? NaN : place(offset)),
    seek: async (offset) => cue('seek', 0, place(offset)),
    setLoop: async (next) => link.send({ type: 'loop', loop: readLoop(next, length, sampleRate) }),
  });
}

async function createStreamPlayer(context: AnyContext, options: StreamPlayerOptions): Promise<StreamPlayerNode> {
  checkKeys('options', options, [...COMMON_KEYS, 'stream', 'channels', 'maxBuffered']);
  const { channels = 2, sampleRate = context.sampleRate, maxBuffered = 2 } = options;
  const frames = checkRingSeconds(
    'maxBuffered',
    maxBuffered,
    0.05,
    checkSampleRate(sampleRate),
    checkChannelCount(channels),
  );
  const { link, node, cue, plan } = await openPlayer(context, options, sampleRate, channels);
  const [stream, inlet, abandon] = createStream(channels, Math.max(frames, streamReserve(plan, context.sampleRate)));
  link.onEnd = abandon;
  await link.first({ type: 'stream', inlet }, [inlet.port]);
  return Object.assign<typeof node, StreamControls>(node, { stream, start: (when) => cue('start', when) });
}

/** Makes a node that plays a clip, or a stream, at any pitch and speed. */
export function createPlayer<Context extends AnyContext>(
  context: Context,
  options: PlayerOptions,
): Promise<PlayerNode<Context>>;
export function createPlayer<Context extends AnyContext>(
  context: Context,
  options: StreamPlayerOptions,
): Promise<StreamPlayerNode<Context>>;
export async function createPlayer(
  context: AnyContext,
  options: PlayerOptions | StreamPlayerOptions,
): Promise<unknown> {
  rawContext(context);
  checkKeys('options', options, [...COMMON_KEYS, 'buffer', 'loop', 'stream', 'channels', 'maxBuffered']);
  if (!('stream' in options)) return createClipPlayer(context, options);
  const stream: unknown = options.stream;
  if (stream !== true) throw new TypeError('stream must be true, or be left out in favour of buffer');
  return createStreamPlayer(context, options);
}
