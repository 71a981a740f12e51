import { VocoderCore } from '../src/lws/vocoder/core.js';
import { VocoderPlayback, type VocoderPlan } from '../src/lws/vocoder/playback.js';
import type { NodeEvent, VocoderSetup } from '../src/nodes/link/protocol.js';
import type { StreamCommand } from '../src/nodes/stream/stream-protocol.js';
import type { Status } from '../src/generated/boundary.js';
import { SampleRing, createRingStorage } from '../src/runtime/sample-ring.js';
import { Inlet } from './inlet.js';
import { Processor, type Voice } from './processor.js';
import type { Understudy } from './rehearsal.js';

/** Silent until its one command brings the stream. */
class VocoderVoice implements Voice<StreamCommand> {
  /** The understudy borrows it: a second instance of the kernels would make V8 allocate in calls of both. */
  private readonly core: VocoderCore;
  private inlet: Inlet | null = null;
  private playback: VocoderPlayback | null = null;
  private announced = false;

  constructor(private readonly plan: VocoderPlan) {
    this.core = new VocoderCore(plan.module, plan.settings);
  }

  process(_input: Float32Array[], output: Float32Array[]): void {
    this.playback?.process(output[0]);
    this.inlet?.giveCredit(output[0].length);
  }

  report(status: Status): void {
    this.playback?.report(status);
  }

  obey({ inlet }: StreamCommand): void {
    this.inlet = new Inlet(inlet);
    this.playback = new VocoderPlayback(this.plan, this.inlet.ring, this.inlet.ended, this.core);
  }

  takeEvent(): NodeEvent | null {
    if (this.announced || !this.playback?.finished) return null;
    this.announced = true;
    return 'ended';
  }

  understudy(): Understudy {
    const { size } = this.plan.settings;
    const magnitudes = [new Float32Array(size).map((_, i) => i % 7)];
    const ring = new SampleRing(createRingStorage(1, size, false));
    const playback = new VocoderPlayback(this.plan, ring, new Int32Array(1), this.core);
    return {
      process(_input, output) {
        ring.write(magnitudes, 0, ring.writable);
        playback.process(output[0]);
      },
      close: () => {
        while (this.core.flush());
        playback.release();
      },
    };
  }

  close(): void {
    this.inlet?.close();
    this.playback?.release();
    this.playback = null;
    this.core.release();
  }
}

export class VocoderProcessor extends Processor<StreamCommand, VocoderSetup> {
  constructor({ processorOptions }: { processorOptions?: VocoderSetup }) {
    super(processorOptions, ({ plan }) => new VocoderVoice(plan));
  }
}
