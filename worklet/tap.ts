import { SampleRing } from '../src/runtime/sample-ring.js';
import type { Status } from '../src/generated/boundary.js';
import type { Setup } from '../src/nodes/link/protocol.js';
import type { InletSetup, StreamCommand } from '../src/nodes/stream/stream-protocol.js';
import type { TapParcel } from '../src/nodes/stream/tap-protocol.js';
import { Processor, type Voice } from './processor.js';

const PARCEL_SECONDS = 0.01;

/**
 * Stands in for the ring where memory cannot be shared. It posts the sound without being asked, because a context
 * that has ended may never deliver the request.
 */
class Outbox {
  /** Frames that were written, and that the reader has not yet passed on. */
  readable = 0;
  private readonly capacity: number;
  private readonly port: MessagePort;
  private readonly parcel: TapParcel;

  constructor({ channels, frames, port }: InletSetup) {
    const length = Math.round(PARCEL_SECONDS * sampleRate);
    this.capacity = frames;
    this.port = port;
    this.parcel = {
      channels: Array.from({ length: channels }, () => new Float32Array(length)),
      frames: 0,
      last: false,
    };
    port.onmessage = ({ data }: MessageEvent<number>) => (this.readable -= data);
  }

  get writable(): number {
    return this.capacity - this.readable;
  }

  write(block: Float32Array[], from: number, count: number): void {
    const { parcel } = this;
    for (let i = from; i < from + count; i++) {
      for (let c = 0; c < block.length; c++) parcel.channels[c][parcel.frames] = block[c][i];
      if (++parcel.frames === parcel.channels[0].length) this.flush();
    }
    this.readable += count;
  }

  flush(): void {
    if (this.parcel.frames > 0 || this.parcel.last) this.port.postMessage(this.parcel);
    this.parcel.frames = 0;
  }

  close(): void {
    this.parcel.last = true;
    this.flush();
    this.port.close();
  }
}

/** Passes its input on, and copies it for a reader. */
class TapVoice implements Voice<StreamCommand> {
  private ring: SampleRing | Outbox | null = null;
  private outbox: Outbox | null = null;
  private overruns = 0;
  private full = false;

  /** `length` is the context's, whose last block may reach past its end. */
  constructor(private readonly length: number) {}

  process(input: Float32Array[], output: Float32Array[]): void {
    const { ring, full: wasFull } = this;
    for (let c = 0; c < output.length; c++) {
      if (c < input.length) output[c].set(input[c]);
      else output[c].fill(0);
    }
    if (!ring) return;
    let count = output[0].length;
    if (currentFrame + count > this.length) count = this.length - currentFrame;
    this.full = ring.writable < count;
    if (!this.full) ring.write(output, 0, count);
    else if (!wasFull) {
      this.overruns++;
      this.outbox?.flush();
    }
  }

  report(status: Status): void {
    status.ringFill = this.ring?.readable ?? 0;
    status.overruns = this.overruns;
  }

  obey({ inlet }: StreamCommand): void {
    this.ring = inlet.shared ? new SampleRing(inlet.shared.ring) : (this.outbox = new Outbox(inlet));
  }

  takeEvent(): null {
    return null;
  }

  close(): void {
    this.outbox?.close();
  }
}

export class TapProcessor extends Processor<StreamCommand> {
  constructor({ processorOptions }: { processorOptions?: Setup }) {
    super(processorOptions, ({ length }) => new TapVoice(length));
  }
}
