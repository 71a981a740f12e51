// What the nodes and their processors say to each other. All of it survives structured cloning.
import type { Change } from '../../engine/controls.js';
import type { LiveConfig } from '../../engine/live-shifter.js';
import { BUILD } from '../../generated/build.js';
import type { VocoderPlan } from '../../lws/vocoder/playback.js';
import type { RingStorage } from '../../runtime/sample-ring.js';

export type ProcessorKind = 'shifter' | 'player' | 'recorder' | 'vocoder' | 'tap';

/** The text that registers one kind of processor, in parts that it shares with the other kinds. */
export interface WorkletScript {
  readonly kind: ProcessorKind;
  readonly parts: readonly string[];
}

/** The build is part of the name, so two versions can share a context, and a stale `workletUrl` is noticed. */
export const processorName = (kind: ProcessorKind): string => `rephase-${kind}-${BUILD}`;

/** What a processor is built from. It comes in `processorOptions`, or where a node can have none, as the first command. */
export interface Setup {
  /** Where the processor keeps its status, if memory can be shared. Otherwise it posts copies. */
  status: SharedArrayBuffer | null;
  statusBytes: number;
  /** The frames that the context will render: Infinity, unless it is offline. */
  length: number;
}

export interface ShifterSetup extends Setup {
  config: LiveConfig;
  /** Without shared memory the processor makes a ring of its own. */
  ring: RingStorage | null;
}

export interface VocoderSetup extends Setup {
  plan: VocoderPlan;
}

/** What the shifter and the players both obey. */
export type SoundCommand = Change & { type: 'set' };

export type ShifterCommand = SoundCommand | { type: 'goLive' };

/** Each take is room for a reference and then a return of the same length. It comes back through `port` when full. */
export interface RecorderCommand {
  type: 'record';
  takes: Float32Array<ArrayBuffer>[];
  port: MessagePort;
}

/** Every processor answers these. It is silent until `begin`, which follows its set-up and its rehearsal. */
export type CommonCommand =
  | { type: 'begin' }
  | { type: 'setup'; setup: Setup }
  | { type: 'rehearse'; channels: number; left: number }
  | { type: 'dispose' };

export type NodeEvent = 'ended' | 'loop' | 'drained' | 'backlogfull';

/** From a processor: its status, an event, or the answer to the oldest unanswered command. */
export type Notice = Float64Array | NodeEvent | { done: true } | { done: false; reason: string };
