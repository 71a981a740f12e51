// What the nodes and their processors say to each other. All of it survives structured cloning.
import type { Loop } from '../engine/clip.js';
import type { Design } from '../engine/design.js';
import type { RingStorage } from '../engine/frame-ring.js';
import type { LivePlan } from '../engine/live.js';
import type { Cue } from '../engine/playback.js';
import type { Settings } from '../engine/source.js';
import type { VocoderPlan } from '../engine/vocoder/playback.js';
import { BUILD } from '../generated/build.js';

export type ProcessorKind = 'shifter' | 'player' | 'recorder' | 'vocoder' | 'tap';

/** The build is part of the name, so two versions can share a context, and a stale `workletUrl` is noticed. */
export const processorName = (kind: ProcessorKind): string => `rephase-${kind}-${BUILD}`;

export const PLAYER_RATES = [-4, 4] as const;

/** `processorOptions`: whatever the first block needs, since messages can come after it. */
export interface Setup {
  /** Where the processor keeps its status, if memory can be shared. Otherwise it posts copies. */
  status: SharedArrayBuffer | null;
}

export interface ShifterSetup extends Setup {
  plan: LivePlan;
  settings: Settings;
  /** Without shared memory the processor makes a ring of its own. */
  ring: RingStorage | null;
}

export interface PlayerSetup extends Setup {
  module: WebAssembly.Module;
  design: Design;
  settings: Settings;
}

export interface VocoderSetup extends Setup {
  plan: VocoderPlan;
}

/** What a stream carries: sound to a node, sound from a tap, or magnitude frames of this many values to a vocoder. */
export type Cargo = 'sound' | 'tap' | number;

/** One end of a stream. */
export interface InletSetup {
  channels: number;
  frames: number;
  cargo: Cargo;
  /** Null without shared memory: then the frames and the end come through the port. */
  shared: { ring: RingStorage; ended: SharedArrayBuffer } | null;
  port: MessagePort;
}

export type ShifterCommand =
  { type: 'goLive' } | { type: 'skipPauses'; value: boolean } | { type: 'preserveFormants'; value: boolean };

export interface StreamCommand {
  type: 'stream';
  inlet: InletSetup;
}

export type PlayerCommand =
  | { type: 'clip'; channels: Float32Array[] }
  | StreamCommand
  | { type: 'cue'; cue: Cue }
  | { type: 'loop'; loop: Loop | null }
  | { type: 'preserveFormants'; value: boolean };

/** Each take is room for a reference and then a return of the same length. It comes back through `port` when full. */
export interface RecorderCommand {
  type: 'record';
  takes: Float32Array<ArrayBuffer>[];
  port: MessagePort;
}

/** Every processor answers these. */
export type CommonCommand = { type: 'ping' } | { type: 'dispose' };

export type NodeEvent = 'ended' | 'backlogfull';

/** From a processor: its status, an event, or the answer to the oldest unanswered command. */
export type Notice = Float64Array | NodeEvent | { done: true } | { done: false; reason: string };

/** From a stream's writer: frames, or the end. */
export type WriterMessage = Float32Array[] | 'end';
/** To it: how many frames have left the ring since the last such message, that the end has come, or that the node is gone. */
export type InletMessage = number | 'end' | 'closed';
