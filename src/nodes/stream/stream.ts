// Makes the two ends of a stream between a node and a writer or reader on another thread.
import { describe } from '../../runtime/check.js';
import { canShareMemory, createRingStorage } from '../../runtime/sample-ring.js';
import { nativeContext, type AnyContext } from '../link/context.js';
import type { Cargo, InletSetup, StreamTraits } from './stream-protocol.js';

/** Leads to a node's ring. Send it to a worker with `worker.postMessage(handle, [handle.port])`. Its other fields are private. */
export interface StreamHandle {
  /** The one part of the handle that must be transferred. */
  readonly port: MessagePort;
}

/** How often the other end of a ring in shared memory is looked at. The audio thread wakes nobody. */
export const POLL_MS = 10;

/**
 * Makes both ends of a stream, the writer's and the processor's, and a function that tells the writer why to give up.
 * @internal
 */
export function createStream(
  channels: number,
  frames: number,
  cargo: Cargo = 'sound',
  traits: StreamTraits = {},
): [StreamHandle, InletSetup, (reason: Error) => void] {
  const { port1, port2 } = new MessageChannel();
  // A dead processor tells nobody, so the node has a line of its own. It waits in the handle's port, wherever that goes.
  const lifeline = new MessageChannel();
  port2.postMessage(lifeline.port1, [lifeline.port1]);
  const gone = new Uint8Array(canShareMemory() ? new SharedArrayBuffer(1) : new ArrayBuffer(1));
  const abandon = ({ message }: Error): void => {
    gone[0] = 1;
    lifeline.port2.postMessage(message);
  };
  const shared = canShareMemory() ? { ring: createRingStorage(channels, frames, true) } : null;
  const end = (port: MessagePort): InletSetup => ({ ...traits, channels, frames, cargo, shared, port, gone });
  return [end(port1), end(port2), abandon];
}

/** An offline context cannot be closed. */
export function playsInRealTime(context: AnyContext): boolean {
  return 'close' in nativeContext(context);
}

const opened = new WeakSet<StreamHandle>();

/** Checks a handle, and takes it for its one writer or reader. */
export function claimHandle(handle: StreamHandle, ofTap: boolean): InletSetup {
  const given: unknown = handle;
  if (typeof given !== 'object' || given === null || !('cargo' in given) || (given.cargo === 'tap') !== ofTap) {
    throw new TypeError(
      `handle must be a ${ofTap ? "tap's" : "player's or a vocoder's"} \`stream\`, not ${describe(given)}`,
    );
  }
  if (opened.has(handle)) throw new Error('handle is open already: a stream has one writer and one reader');
  opened.add(handle);
  return handle as InletSetup;
}
