// The writing end of a stream. It needs no Web Audio, so it runs in a worker too.
import { SampleRing } from '../../runtime/sample-ring.js';
import { readChunk } from './stream-chunks.js';
import type { InletMessage, InletSetup, WriterMessage, WriterOrder } from './stream-protocol.js';
import { POLL_MS, claimHandle, type StreamHandle } from './stream.js';

/**
 * Writes to a player or a vocoder. Calls take effect in the order in which they are made, awaited or not. They reject
 * if the node is disposed, its context closes or its processor fails.
 */
export interface StreamWriter {
  /**
   * Queues one array a channel, all of one length, which may be any. An Int16Array is read as 16-bit PCM. For a
   * vocoder, pass one Float32Array a frame. Resolves when the node's ring has had room for all of it, so awaiting it
   * keeps the writer from running ahead. Leave the arrays unchanged until then.
   */
  write(channels: readonly (Float32Array | Int16Array)[]): Promise<void>;
  /**
   * Has all that is written played, however short it is, and keeps the stream open. Resolves when the node knows. A
   * player fires `drained` when all has been heard, and counts no underrun. Sound that is written before the end is
   * heard joins it with no gap, if it is enough to start on or is flushed too. `drained` then fires once, after both.
   */
  flush(): Promise<void>;
  /**
   * Fades the sound out and drops all that is queued. Writes that are waiting resolve, and their sound is dropped too.
   * A player goes on with what is written next, and its `position` starts again from 0. The fade takes 5 ms, and no
   * `drained` follows.
   */
  clear(): Promise<void>;
  /** Marks the end, after all that was written. The node plays it out, and fires `ended`. */
  end(): Promise<void>;
}

class Writer implements StreamWriter {
  readonly #setup: InletSetup;
  readonly #ring: SampleRing | null;
  /** Without shared memory: the frames that are known to fit. */
  #credit: number;
  /** Settles when all calls so far are done. */
  #queue = Promise.resolve();
  /** Goes up with each `clear`, which withdraws the calls that were made before it. */
  #clears = 0;
  #ending: Promise<void> | null = null;
  /** What waits for the node to confirm a message, oldest first. */
  readonly #unconfirmed: (() => void)[] = [];
  /** Why the node is gone. */
  #gone: string | null = null;
  /** Wakes the write that waits for room. */
  #wake?: () => void;

  constructor(setup: InletSetup) {
    this.#setup = setup;
    this.#ring = setup.shared && new SampleRing(setup.shared.ring);
    this.#credit = setup.frames;
    setup.port.onmessage = ({ data }: MessageEvent<InletMessage | MessagePort>) => {
      if (typeof data === 'number') {
        this.#credit += data;
        this.#wake?.();
      } else if (data === 'done') this.#unconfirmed.shift()?.();
      else data.onmessage = (event: MessageEvent<string>) => this.#giveUp(event.data, data);
    };
  }

  async write(chunk: readonly (Float32Array | Int16Array)[]): Promise<void> {
    const channels = readChunk(chunk, this.#setup);
    if (this.#ending) throw new Error('The stream has ended, and takes no more');
    if (this.#setup.gone[0]) await this.#refuse();
    const clears = this.#clears;
    await this.#inTurn(async () => {
      for (let from = 0; from < channels[0].length && clears === this.#clears;) {
        this.#checkNode();
        const count = Math.min(this.#ring?.writable ?? this.#credit, channels[0].length - from);
        if (count === 0) await this.#nap();
        else if (this.#ring) this.#ring.write(channels, from, count);
        else await this.#send(channels.map((samples) => samples.slice(from, from + count)));
        from += count;
      }
    });
  }

  flush(): Promise<void> {
    if (this.#setup.gone[0]) return this.#refuse();
    const clears = this.#clears;
    return this.#inTurn(async () => {
      if (clears === this.#clears) await this.#order('flush');
    });
  }

  async clear(): Promise<void> {
    if (this.#setup.gone[0]) await this.#refuse();
    this.#checkNode();
    this.#clears++;
    this.#wake?.();
    // Out of turn, since the sound must stop now. Later calls still wait for it.
    const cleared = this.#ask('clear');
    await this.#inTurn(() => cleared);
  }

  end(): Promise<void> {
    if (this.#setup.gone[0] && !this.#ending) return this.#refuse();
    return (this.#ending ??= this.#inTurn(() => this.#order('end')));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => undefined);
    return done;
  }

  async #order(order: WriterOrder): Promise<void> {
    this.#checkNode();
    await this.#ask(order);
  }

  async #send(channels: Float32Array<ArrayBuffer>[]): Promise<void> {
    const buffers = channels.map((samples) => samples.buffer);
    this.#credit -= channels[0].length;
    if (this.#setup.realTime) this.#setup.port.postMessage(channels, buffers);
    else await this.#ask(channels, buffers);
  }

  /** Resolves when the node confirms the message, or is gone: the call was in time, and the next one is refused. */
  #ask(message: WriterMessage, transfer: Transferable[] = []): Promise<void> {
    this.#setup.port.postMessage(message, transfer);
    return new Promise((resolve) => this.#unconfirmed.push(resolve));
  }

  #nap(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
      if (this.#ring) setTimeout(resolve, POLL_MS);
    });
  }

  /** For a call that comes when the node is gone. The reason may still be on its way. */
  async #refuse(): Promise<void> {
    while (this.#gone === null) await new Promise<void>((resolve) => this.#unconfirmed.push(resolve));
    this.#checkNode();
  }

  #checkNode(): void {
    if (this.#gone !== null) throw new Error(`The stream takes no more: ${this.#gone}`);
  }

  #giveUp(reason: string, lifeline: MessagePort): void {
    this.#gone = reason;
    this.#wake?.();
    for (const resolve of this.#unconfirmed.splice(0)) resolve();
    this.#setup.port.close();
    lifeline.close();
  }
}

/** Opens the one writer of a player's or a vocoder's `stream`, in the page or in a worker. */
export function openStream(handle: StreamHandle): StreamWriter {
  return new Writer(claimHandle(handle, false));
}
