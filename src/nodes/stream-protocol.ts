// What the two ends of a stream say to each other.
import type { RingStorage } from '../runtime/sample-ring.js';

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

export interface StreamCommand {
  type: 'stream';
  inlet: InletSetup;
}

/** From a stream's writer: frames, or the end. */
export type WriterMessage = Float32Array[] | 'end';
/** To it: how many frames have left the ring since the last such message, that the end has come, or that the node is gone. */
export type InletMessage = number | 'end' | 'closed';
