import { abortable, dispose } from '../runtime/abort.js';
import { checkKeys } from '../runtime/check.js';
import { giveTo, refuseWrites } from '../runtime/refuse-writes.js';
import { canShareMemory, createRingStorage } from '../runtime/sample-ring.js';
import { configureLive } from '../engine/plan/live-config.js';
import { FIXED_KEYS, liveKeys, type LiveOptions } from '../engine/plan/options.js';
import { shifterWorklet } from '../generated/worklet.js';
import { nativeContext, rawContext, type AnyContext, type NodeOf, type ParamOf } from './link/context.js';
import { Link, type NodeControls } from './link/link.js';
import { NODE_KEYS, loadWorklet, type NodeOptions } from './link/load.js';
import type { Setup, ShifterCommand, ShifterSetup } from './link/protocol.js';
import { parameterData, soundAdvice, soundControls, type SoundControls } from './sound-controls.js';

/** The options of `createShifter`. */
export interface ShifterOptions extends LiveOptions, NodeOptions {}

interface ShifterControls<Param> extends SoundControls {
  /**
   * The pitch change, −24 to 24 semitones. Default 0. A change is heard almost at once, and so about `latency` − 0.005
   * s ahead of the sound that went in with it. To line a curve up with the input, schedule it that much later.
   */
  readonly semitones: Param;
  /** Speed without a change of pitch, 0 to 4. Below 1 a backlog builds up, and above 1 it is used up. Default 1. */
  readonly rate: Param;
  /** Moves the formants by −12 to 12 semitones, without changing the pitch. Default 0. */
  readonly formant: Param;
  /** The shifted share of the output, 0 to 1. The rest is the input, delayed by `latency`. Default 1. */
  readonly wet: Param;
  /** The delay in seconds, exact and constant, and never more than was asked for. It is a whole number of frames. */
  readonly latency: number;
  /** The seconds by which a `rate` below 1 has fallen behind, on top of `latency`. */
  readonly backlog: number;
  /** Drops the backlog, with a crossfade. */
  goLive(): Promise<void>;
}

/**
 * A node that shifts its input live. It fires `backlogfull` when the backlog reaches `maxBacklog`.
 *
 * @interface
 */
export type ShifterNode<Context extends AnyContext = BaseAudioContext> = NodeOf<Context> &
  ShifterControls<ParamOf<Context>> &
  NodeControls;

async function openShifter(context: AnyContext, options: ShifterOptions): Promise<ShifterNode> {
  const { sampleRate } = rawContext(context);
  // The browser loads the worklet while the plan is made.
  const loading = loadWorklet(nativeContext(context), shifterWorklet, options);
  const [config] = await Promise.all([configureLive(sampleRate, options), loading]);
  const { channels, latencyFrames } = config.plan;
  const ring = canShareMemory() ? createRingStorage(channels, config.ringFrames, true) : null;
  const link = await Link.open<ShifterCommand>(context, shifterWorklet, options, {
    channelCount: channels,
    channelCountMode: 'explicit',
    outputChannelCount: [channels],
    parameterData: parameterData('live', config.settings),
    processorOptions: { config, ring } satisfies Omit<ShifterSetup, keyof Setup>,
  });

  const controls = {
    get latency() {
      return latencyFrames / sampleRate;
    },
    get backlog() {
      return link.status.time;
    },
    goLive: () => link.send({ type: 'goLive' }),
  };
  const node: ShifterNode = link.expose(controls, soundControls(context, link, 'live', config.settings));
  refuseWrites(node, {
    ...soundAdvice('live'),
    ...giveTo('createShifter', [...FIXED_KEYS, 'maxBacklog']),
    backlog: 'call goLive() to drop it',
  });
  return node;
}

/** Makes a node that changes the pitch and the speed of a live input. */
export async function createShifter<Context extends AnyContext>(
  context: Context,
  options: ShifterOptions = {},
): Promise<ShifterNode<Context>> {
  checkKeys('options', options, [...liveKeys(), ...NODE_KEYS]);
  const node = await abortable(options, () => openShifter(context, options), dispose);
  return node as unknown as ShifterNode<Context>;
}
