import { SampleRing, createRingStorage } from '../src/runtime/sample-ring.js';
import type { InletMessage, InletSetup, WriterMessage } from '../src/nodes/stream-protocol.js';
import { POST_SECONDS } from './processor.js';

/** The reading end of a stream. Without shared memory it writes the ring itself, from the writer's messages. */
export class Inlet {
  readonly ring: SampleRing;
  /** Its one element becomes 1 after the last frame. */
  readonly ended: Int32Array;
  private readonly port: MessagePort;
  /** Frames that came by message, and whose room the writer has not been given back. */
  private owed = 0;
  private untilCredit = 0;

  constructor({ channels, frames, shared, port }: InletSetup) {
    this.ring = new SampleRing(shared?.ring ?? createRingStorage(channels, frames, false));
    this.ended = new Int32Array(shared?.ended ?? new ArrayBuffer(4));
    this.port = port;
    port.onmessage = ({ data }: MessageEvent<WriterMessage>) => this.receive(data);
  }

  /** Call after each block of `count` output frames. */
  giveCredit(count: number): void {
    this.untilCredit -= count;
    const freed = this.owed - this.ring.readable;
    if (this.untilCredit > 0 || freed <= 0) return;
    this.untilCredit = Math.floor(POST_SECONDS * sampleRate) | 0;
    this.owed -= freed;
    this.post(freed);
  }

  close(): void {
    this.post('closed');
    this.port.close();
  }

  private post(message: InletMessage): void {
    this.port.postMessage(message);
  }

  private receive(message: WriterMessage): void {
    if (message === 'end') {
      this.ended[0] = 1;
      this.post('end');
    } else {
      this.ring.write(message, 0, message[0].length);
      this.owed += message[0].length;
    }
  }
}
