import { createControls, type Controls } from '../src/engine/controls.js';
import { LiveShifter } from '../src/engine/live-shifter.js';
import { RANGES } from '../src/engine/plan/options.js';
import type { NodeEvent, ShifterCommand, ShifterSetup } from '../src/nodes/protocol.js';
import { createRingStorage } from '../src/runtime/sample-ring.js';
import { Processor, bindParams, describeParams, type Params, type Voice } from './processor.js';

class ShifterVoice implements Voice<ShifterCommand> {
  private readonly controls: Controls;
  private readonly live: LiveShifter;
  private wasFull = false;

  constructor(private readonly setup: ShifterSetup) {
    const { config, settings, ring } = setup;
    this.controls = createControls(settings);
    this.live = new LiveShifter(
      config,
      this.controls,
      ring ?? createRingStorage(config.plan.channels, config.ringFrames, false),
    );
  }

  process(input: Float32Array[], output: Float32Array[], params: Params): void {
    bindParams(this.controls, params);
    this.controls.wet = params.wet;
    if (input.length === output.length) {
      this.live.process(input, output);
      return;
    }
    // No source is playing, or the node's channelCount was changed. Mono goes to every channel.
    for (let c = 0; c < output.length; c++) {
      if (c < input.length || input.length === 1) output[c].set(input[c % input.length]);
      else output[c].fill(0);
    }
    this.live.process(output, output);
  }

  report(status: Float64Array): void {
    this.live.report(status);
  }

  obey(command: ShifterCommand): void {
    if (command.type === 'goLive') this.live.source.goLive();
    else if (command.type === 'skipPauses') this.live.source.skipPauses = command.value;
    else if (command.type === 'tune') this.controls.tune = command.value;
    else this.controls.preserveFormants = command.value;
  }

  takeEvent(): NodeEvent | null {
    const { wasFull } = this;
    this.wasFull = this.live.source.full;
    return this.wasFull && !wasFull ? 'backlogfull' : null;
  }

  understudy(): ShifterVoice {
    const { config } = this.setup;
    const maxBacklog = Math.min(config.maxBacklog, sampleRate);
    const ringFrames = config.ringFrames - config.maxBacklog + maxBacklog;
    return new ShifterVoice({ ...this.setup, config: { ...config, maxBacklog, ringFrames }, ring: null });
  }

  close(): void {
    this.live.release();
  }
}

export class ShifterProcessor extends Processor<ShifterCommand, ShifterSetup> {
  static readonly parameterDescriptors = describeParams(RANGES.rate, ['semitones', 'rate', 'formant', 'wet']);

  constructor({ processorOptions }: { processorOptions?: ShifterSetup }) {
    super(processorOptions, (setup) => new ShifterVoice(setup));
  }
}
