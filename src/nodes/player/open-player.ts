// What a clip's player and a stream's have in common.
import type { Change, ParamName } from '../../engine/controls.js';
import { engineModule } from '../../engine/module.js';
import { createPlan } from '../../engine/plan/plan.js';
import { playerWorklet } from '../../generated/worklet.js';
import type { Cue } from '../../playback/cues.js';
import { playbackModule } from '../../playback/module.js';
import { refuseWrites } from '../../runtime/refuse-writes.js';
import { frameOf, nativeContext, type AnyContext, type NodeOf, type ParamOf } from '../link/context.js';
import { Link, type NodeControls } from '../link/link.js';
import type { Setup } from '../link/protocol.js';
import { parameterData, soundControls, type SoundControls } from '../sound-controls.js';
import { Conductor } from './conductor.js';
import { heardPosition, statusBytes } from './heard.js';
import { playerAdvice } from './player-advice.js';
import type { readCommonOptions } from './player-options.js';
import type { PlayerCommand, PlayerSetup } from './player-protocol.js';

/**
 * `when` is a time of the context, in seconds; the default of 0, or any past time, means now. The commands that a context's
 * players get in one task take effect together. Await a command before you start an offline render.
 */
interface Transport<Param> {
  /** The pitch change, −24 to 24 semitones. */
  readonly semitones: Param;
  /**
   * The speed, −16 to 16. 0 freezes. Below 0 a clip plays backwards, and a stream freezes. With a negative rate a clip
   * starts from its end.
   */
  readonly rate: Param;
  /** Moves the formants by −12 to 12 semitones. */
  readonly formant: Param;
  /** With false the pitch follows the speed, as a tape's does, and `semitones` adds to it. Default true. */
  preservePitch: boolean;
  /**
   * The place that is leaving the node, in seconds of the source. A stream counts from its start, or its last `clear`.
   * It jumps over each pause that `skipPauses` cuts.
   */
  readonly position: number;
  /**
   * The place that is leaving the speaker: `position` as it was the context's output latency ago. It suits a cursor or
   * lyrics, and follows seeks, loops and pauses. It is only as right as the latency that the browser reports.
   */
  readonly heardPosition: number;
  /** Called with each `ended` event. Default null. */
  onended: ((event: Event) => unknown) | null;
  /**
   * Stops, fires `ended`, and withdraws the starts at or after `when`. A clip's next start is from its beginning. A
   * stream keeps what is queued.
   */
  stop(when?: number): Promise<void>;
  /** Stops, withdraws the starts at or after `when`, and keeps the place for the next start. */
  pause(when?: number): Promise<void>;
}

/** What every player has. */
export type PlayerBase<Context extends AnyContext> = NodeOf<Context> &
  Transport<ParamOf<Context>> &
  SoundControls &
  NodeControls;

/** @internal */
export interface PlayerTraits {
  sampleRate: number;
  channels: number;
  /** Whether its commands go out at once, and not with the others of their task. */
  eager?: boolean;
  /** Throws if a control may not have a value. */
  allow?(change: Change): void;
}

/**
 * Makes a player's node, which is silent until it is sent a clip or a stream.
 * @internal
 */
export async function openPlayer(
  context: AnyContext,
  options: ReturnType<typeof readCommonOptions>,
  traits: PlayerTraits,
) {
  const { settings, fixed, fade } = options;
  const native = nativeContext(context);
  const plan = createPlan(traits.sampleRate, traits.channels, fixed);
  const [module, playback] = await Promise.all([engineModule(), playbackModule()]);
  const setup: Omit<PlayerSetup, Exclude<keyof Setup, 'statusBytes'>> = {
    config: { module, playbackModule: playback, plan, settings, fade },
    // Random, since two copies of Rephase can share a context.
    id: Math.random(),
    statusBytes: statusBytes(),
  };
  const link = await Link.open<PlayerCommand>(context, playerWorklet, options, {
    numberOfInputs: 0,
    outputChannelCount: [traits.channels],
    parameterData: parameterData('player', settings),
    processorOptions: setup,
  });
  await Conductor.of(native).join(link, setup.id, traits.eager ?? false);

  const cue = async (action: Cue['action'], when = 0, details: Partial<Cue> = {}): Promise<void> =>
    link.send({ type: 'cue', cue: { ...details, action, frame: frameOf(context, when) } });
  let onended: Transport<AudioParam>['onended'] = null;
  const transport: Omit<Transport<AudioParam>, ParamName | 'preservePitch'> = {
    get position() {
      return link.status.time;
    },
    get heardPosition() {
      return heardPosition(native, link.status.doubles) ?? link.status.time;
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
  const controls = soundControls(context, link, 'player', settings, (change) => traits.allow?.(change));
  const node = link.expose(transport, controls);
  refuseWrites(node, playerAdvice(node));
  node.addEventListener('ended', (event) => onended?.call(node, event));
  return { link, node, cue, plan };
}
