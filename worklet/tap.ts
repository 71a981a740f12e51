import { SampleRing, createRingStorage } from '../src/runtime/sample-ring.js';
import { OVERRUNS, RING_FILL } from '../src/runtime/status.js';
import type { Setup } from '../src/nodes/protocol.js';
import type { StreamCommand } from '../src/nodes/stream-protocol.js';
import { Processor, type Voice } from './processor.js';

/** Passes its input on, and copies it into a ring. Without shared memory the reader asks for the ring's contents. */
class TapVoice implements Voice<StreamCommand> {
  private ring: SampleRing | null = null;
  private overruns = 0;
  private full = false;

  process(input: Float32Array[], output: Float32Array[]): void {
    const { ring } = this;
    for (let c = 0; c < output.length; c++) {
      if (c < input.length) output[c].set(input[c]);
      else output[c].fill(0);
    }
    if (!ring) return;
    const wasFull = this.full;
    this.full = ring.writable < output[0].length;
    if (!this.full) ring.write(output, 0, output[0].length);
    else if (!wasFull) this.overruns++;
  }

  report(status: Float64Array): void {
    status[RING_FILL] = this.ring?.readable ?? 0;
    status[OVERRUNS] = this.overruns;
  }

  obey({ inlet: { channels, frames, shared, port } }: StreamCommand): void {
    const ring = (this.ring = new SampleRing(shared?.ring ?? createRingStorage(channels, frames, false)));
    if (!shared) port.onmessage = () => port.postMessage(ring.drain());
  }

  takeEvent(): null {
    return null;
  }
}

export class TapProcessor extends Processor<StreamCommand> {
  constructor({ processorOptions }: { processorOptions: Setup }) {
    super(processorOptions, () => new TapVoice());
  }
}
