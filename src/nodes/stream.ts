// The writing end of a stream. It needs no Web Audio, so it runs in a worker too.
import { checkNumber, checkSamples, describe } from '../runtime/check.js';
import { SampleRing, canShareMemory, createRingStorage } from '../runtime/sample-ring.js';
import { checkChannels } from '../engine/plan/options.js';
import type { Cargo, InletMessage, InletSetup, WriterMessage } from './stream-protocol.js';

/** Leads to a node's ring. Send it to a worker with `worker.postMessage(handle, [handle.port])`. Its other fields are private. */
export interface StreamHandle {
  readonly port: MessagePort;
}

export interface StreamWriter {
  /**
   * Queues one array a channel, of any length (for a vocoder, one array of magnitudes a frame), and resolves when all of it is in the ring: awaiting that is the
   * back-pressure. Leave the arrays unchanged until then. Rejects if the node is disposed, its context
   * closes or its processor fails.
   */
  write(channels: readonly Float32Array[]): Promise<void>;
  /** Marks the end, after all that was written. The node plays it out, and fires `ended`. */
  end(): Promise<void>;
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
): [StreamHandle, InletSetup, (reason: Error) => void] {
  const { port1, port2 } = new MessageChannel();
  // A dead processor tells nobody, so the node has a line of its own. It waits in the handle's port, wherever that goes.
  const lifeline = new MessageChannel();
  port2.postMessage(lifeline.port1, [lifeline.port1]);
  const abandon = ({ message }: Error): void => lifeline.port2.postMessage(message);
  const shared = canShareMemory()
    ? { ring: createRingStorage(channels, frames, true), ended: new SharedArrayBuffer(4) }
    : null;
  const end = (port: MessagePort): InletSetup => ({ channels, frames, cargo, shared, port });
  return [end(port1), end(port2), abandon];
}

/** Checks a vocoder's frames, and lays them end to end as the one channel of its ring. */
function joinFrames(frames: unknown, bins: number): Float32Array[] {
  if (!Array.isArray(frames)) throw new TypeError(`frames must be an array of Float32Arrays, not ${describe(frames)}`);
  const joined = new Float32Array(frames.length * bins);
  for (const [n, given] of frames.entries()) {
    const frame = checkSamples(`frames[${n}]`, given);
    if (frame.length !== bins) throw new RangeError(`frames[${n}] must hold ${bins} magnitudes, not ${frame.length}`);
    const bad = frame.findIndex((value) => !(value >= 0 && value < Infinity));
    if (bad >= 0) checkNumber(`frames[${n}][${bad}]`, frame[bad], 0);
    joined.set(frame, n * bins);
  }
  return [joined];
}

class Writer implements StreamWriter {
  readonly #setup: InletSetup;
  readonly #ring: SampleRing | null;
  /** Without shared memory: the frames that are known to fit. */
  #credit: number;
  #queue = Promise.resolve();
  #ending = false;
  #endArrived = false;
  /** Why the node is gone. */
  #gone?: string;
  #wake?: () => void;

  constructor(setup: InletSetup) {
    this.#setup = setup;
    this.#ring = setup.shared && new SampleRing(setup.shared.ring);
    this.#credit = setup.frames;
    setup.port.onmessage = ({ data }: MessageEvent<InletMessage | MessagePort>) => {
      if (typeof data === 'number') this.#credit += data;
      else if (data === 'end') this.#endArrived = true;
      else if (data === 'closed') this.#giveUp('The node is disposed');
      else data.onmessage = (event: MessageEvent<string>) => this.#giveUp(event.data);
      this.#wake?.();
    };
  }

  async write(arrays: readonly Float32Array[]): Promise<void> {
    const { cargo } = this.#setup;
    const channels = typeof cargo === 'number' ? joinFrames(arrays, cargo) : arrays;
    const length = checkChannels('channels', channels, this.#setup.channels);
    if (this.#ending) throw new Error('The stream has ended, and takes no more');
    await this.#inTurn(async () => {
      for (let from = 0; from < length;) {
        await this.#until(() => this.#room > 0);
        const count = Math.min(this.#room, length - from);
        if (this.#ring) this.#ring.write(channels, from, count);
        else this.#post(channels.map((samples) => samples.slice(from, from + count)));
        from += count;
      }
    });
  }

  end(): Promise<void> {
    if (this.#ending) return this.#queue;
    this.#ending = true;
    return this.#inTurn(async () => {
      const { shared, port } = this.#setup;
      if (shared) Atomics.store(new Int32Array(shared.ended), 0, 1);
      else this.#post('end');
      await this.#until(() => shared !== null || this.#endArrived);
      port.close();
    });
  }

  #giveUp(reason: string): void {
    this.#gone ??= reason;
    this.#wake?.();
  }

  get #room(): number {
    return this.#ring ? this.#ring.writable : this.#credit;
  }

  #post(message: WriterMessage): void {
    if (message !== 'end') this.#credit -= message[0].length;
    this.#setup.port.postMessage(message, message === 'end' ? [] : message.map((samples) => samples.buffer));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    return (this.#queue = this.#queue.then(work));
  }

  async #until(ready: () => boolean): Promise<void> {
    for (;;) {
      if (this.#gone && !this.#endArrived) throw new Error(`The stream takes no more: ${this.#gone}`);
      if (ready()) return;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        if (this.#ring) setTimeout(resolve, POLL_MS);
      });
    }
  }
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

/** Opens the one writer of a stream, in the page or in a worker. */
export function openStream(handle: StreamHandle): StreamWriter {
  return new Writer(claimHandle(handle, false));
}
