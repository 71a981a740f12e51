import type { InletMessage, InletSetup, WriterMessage, WriterOrder } from '../src/nodes/stream/stream-protocol.js';
import { SampleRing, createRingStorage } from '../src/runtime/sample-ring.js';
import { postFrames } from './processor.js';

/** The reading end of a stream. Without shared memory it writes the ring itself, from the writer's messages. */
export class Inlet {
  readonly ring: SampleRing;
  /** Its one element becomes 1 after the last frame. */
  readonly ended = new Int32Array(1);
  /** Called between blocks, when the ring and `ended` have been brought up to date. */
  onOrder?: (order: WriterOrder) => void;
  private readonly port: MessagePort;
  private readonly confirmsFrames: boolean;
  /** Frames that came by message, and whose room the writer has not been given back. */
  private owed = 0;
  private readonly creditFrames = postFrames();
  private untilCredit = 0;

  constructor({ channels, frames, shared, port, realTime }: InletSetup) {
    this.ring = new SampleRing(shared?.ring ?? createRingStorage(channels, frames, false));
    this.port = port;
    this.confirmsFrames = !realTime;
    port.onmessage = ({ data }: MessageEvent<WriterMessage>) =>
      typeof data === 'string' ? this.obey(data) : this.receive(data);
  }

  /** Whether the writer has room to be told of. */
  get owes(): boolean {
    return this.owed > 0 && this.owed > this.ring.readable;
  }

  /** Call after each block of `count` output frames. */
  giveCredit(count: number): void {
    this.untilCredit = Math.max(0, this.untilCredit - count);
    if (this.untilCredit === 0) this.settleUp();
  }

  close(): void {
    this.port.close();
  }

  private settleUp(): void {
    const freed = this.owed - this.ring.readable;
    if (freed <= 0) return;
    this.untilCredit = this.creditFrames;
    this.owed -= freed;
    this.post(freed);
  }

  private post(message: InletMessage): void {
    this.port.postMessage(message);
  }

  private receive(channels: Float32Array[]): void {
    this.ring.write(channels, 0, channels[0].length);
    this.owed += channels[0].length;
    if (this.confirmsFrames) this.post('done');
  }

  private obey(order: WriterOrder): void {
    if (order === 'end') this.ended[0] = 1;
    if (order === 'clear') {
      this.ring.skip(this.ring.readable);
      this.settleUp();
    }
    this.onOrder?.(order);
    this.post('done');
  }
}
