// What the two ends of a stream say to each other.
import type { RingStorage } from '../../runtime/sample-ring.js';

/** What a stream carries: sound to a node, sound from a tap, or frames of this many values to a vocoder. */
export type Cargo = 'sound' | 'tap' | number;

export interface StreamTraits {
  /** Whether a vocoder's frames may hold negative values. */
  signed?: boolean;
  /**
   * Whether the node plays in real time. Then frames that go by message are not confirmed: a browser may deliver a
   * worklet's messages only once in each audio callback, and a writer of small chunks would fall behind.
   */
  realTime?: boolean;
}

/** One end of a stream. */
export interface InletSetup extends StreamTraits {
  channels: number;
  frames: number;
  cargo: Cargo;
  /** Null without shared memory: then the frames come through the port. */
  shared: { ring: RingStorage } | null;
  port: MessagePort;
  /** Becomes 1 when the node is gone. The page sees that at once, and so does a worker if memory is shared. */
  gone: Uint8Array;
}

export interface StreamCommand {
  type: 'stream';
  inlet: InletSetup;
}

/** Each applies to all that is in the ring when it arrives, so the writer writes nothing until it is confirmed. */
export type WriterOrder = 'flush' | 'clear' | 'end';
/** From a stream's writer. */
export type WriterMessage = Float32Array[] | WriterOrder;
/** To it: how many frames have left the ring since the last such message, or that its oldest unconfirmed message was obeyed. */
export type InletMessage = number | 'done';
