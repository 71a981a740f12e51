import { createControls, type Controls } from '../src/engine/controls.js';
import { Pipeline } from '../src/engine/pipeline.js';
import { ClipSource } from '../src/engine/sources/clip-source.js';
import type { PlayableSource } from '../src/engine/sources/playable-source.js';
import { StreamSource } from '../src/engine/sources/stream-source.js';
import { Transport } from '../src/engine/sources/transport.js';
import { PLAYER_RATES, type PlayerCommand, type PlayerSetup } from '../src/nodes/player-protocol.js';
import type { NodeEvent } from '../src/nodes/protocol.js';
import { Inlet } from './inlet.js';
import { Processor, bindParams, describeParams, type Params, type Voice } from './processor.js';

/** Silent until its first command brings a clip or a stream. */
class PlayerVoice implements Voice<PlayerCommand> {
  private readonly controls: Controls;
  private transport: Transport | null = null;
  private clip: ClipSource | null = null;
  private inlet: Inlet | null = null;
  private endings = 0;

  constructor(private readonly setup: PlayerSetup) {
    this.controls = createControls(setup.settings);
  }

  process(_input: Float32Array[], output: Float32Array[], params: Params): void {
    if (!this.transport) return;
    bindParams(this.controls, params);
    this.transport.now = currentFrame;
    this.transport.process(output);
    this.inlet?.giveCredit(output[0].length);
  }

  report(status: Float64Array): void {
    this.transport?.report(status);
  }

  obey(command: PlayerCommand): void {
    const { plan } = this.setup;
    const step = plan.sampleRate / sampleRate;
    switch (command.type) {
      case 'clip':
        this.clip = new ClipSource(command.channels, plan.sampleRate, this.controls, step);
        return this.load(this.clip);
      case 'stream':
        this.inlet = new Inlet(command.inlet);
        return this.load(new StreamSource(this.inlet.ring, this.inlet.ended, plan, this.controls, step));
      case 'cue':
        return this.transport?.schedule(command.cue);
      case 'loop':
        return this.clip?.setLoop(command.loop);
      case 'preserveFormants':
        this.controls.preserveFormants = command.value;
    }
  }

  takeEvent(): NodeEvent | null {
    if (!this.transport || this.transport.endings === this.endings) return null;
    this.endings++;
    return 'ended';
  }

  close(): void {
    this.inlet?.close();
  }

  private load(track: PlayableSource): void {
    const { module, plan } = this.setup;
    const pipeline = new Pipeline(module, plan, track, this.controls, sampleRate / plan.sampleRate);
    this.transport = new Transport(pipeline, track, sampleRate);
  }
}

export class PlayerProcessor extends Processor<PlayerCommand> {
  static readonly parameterDescriptors = describeParams(PLAYER_RATES, ['semitones', 'rate', 'formant']);

  constructor({ processorOptions }: { processorOptions: PlayerSetup }) {
    super(processorOptions, () => new PlayerVoice(processorOptions));
  }
}
