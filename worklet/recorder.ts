import type { RecorderCommand, Setup } from '../src/nodes/link/protocol.js';
import { Processor, type Voice } from './processor.js';

/** Records two channels into takes that follow without a gap, from the first sound on the first channel. */
class RecorderVoice implements Voice<RecorderCommand> {
  private takes: RecorderCommand['takes'] = [];
  /** Made beforehand, so that handing a take back allocates nothing here. */
  private transfers: Transferable[][] = [];
  private port?: MessagePort;
  private index = 0;
  private at = 0;
  private started = false;

  process(input: Float32Array[], output: Float32Array[]): void {
    // While nothing plays, the input has no channels.
    const playing = input.length === 2;
    for (let i = 0; i < output[0].length && this.index < this.takes.length; i++) {
      this.started ||= playing && input[0][i] !== 0;
      if (!this.started) continue;
      const take = this.takes[this.index];
      const frames = take.length >> 1;
      if (playing) {
        take[this.at] = input[0][i];
        take[frames + this.at] = input[1][i];
      }
      if (++this.at < frames) continue;
      this.at = 0;
      this.port?.postMessage(take, this.transfers[this.index++]);
    }
  }

  obey({ takes, port }: RecorderCommand): void {
    this.takes = takes;
    this.transfers = takes.map((take) => [take.buffer]);
    this.port = port;
  }

  report(): void {
    // The takes are all that it has to tell.
  }

  takeEvent(): null {
    return null;
  }
}

export class RecorderProcessor extends Processor<RecorderCommand> {
  constructor({ processorOptions }: { processorOptions?: Setup }) {
    super(processorOptions, () => new RecorderVoice());
  }
}
