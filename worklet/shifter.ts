import type { Params } from '../src/engine/core.js';
import { LiveShifter } from '../src/engine/live-shifter.js';
import type { Status } from '../src/generated/boundary.js';
import type { NodeEvent, ShifterCommand, ShifterSetup } from '../src/nodes/link/protocol.js';
import { createRingStorage } from '../src/runtime/sample-ring.js';
import { BLOCK, Processor, describeParams, type Voice } from './processor.js';

/** A resting shifter still runs one block in this many, and so follows its params. */
const REST_BLOCKS = 32;

class ShifterVoice implements Voice<ShifterCommand> {
  readonly #live: LiveShifter;
  readonly #offline: boolean;
  #wasFull = false;
  /**
   * The frames of silence that must still go in before a rest, so that no sound is on its way to the core or the dry
   * path.
   */
  #untilRest = 0;
  #rested = 0;

  constructor(private readonly setup: ShifterSetup) {
    const { config, ring } = setup;
    const storage = ring ?? createRingStorage(config.plan.channels, config.ringFrames, false);
    this.#live = new LiveShifter(config, storage, BLOCK);
    this.#offline = setup.length < Infinity;
  }

  rests(input: Float32Array[], count: number): boolean {
    const { core } = this.#live;
    core.reach(currentFrame + count);
    // An offline render is exact to the sample, which a rest would change.
    if (this.#offline) return false;
    const matches = input.length === this.setup.config.plan.channels;
    if (!core.port.empty || (input.length > 0 && (!matches || core.hears(input, count)))) {
      this.#untilRest = 2 * this.setup.config.plan.latencyFrames;
    } else if (this.#untilRest > 0) this.#untilRest -= count;
    else return (this.#rested = (this.#rested + 1) % REST_BLOCKS) > 0;
    return false;
  }

  process(input: Float32Array[], output: Float32Array[], params: Params): void {
    if (input.length === output.length) {
      this.#live.process(input, output, params);
      return;
    }
    // No source is playing, or the node's channelCount was changed. Mono goes to every channel.
    for (let c = 0; c < output.length; c++) {
      if (c < input.length || input.length === 1) output[c].set(input[c % input.length]);
      else output[c].fill(0);
    }
    this.#live.process(output, output, params);
  }

  report(status: Status): void {
    const { core } = this.#live;
    core.report();
    status.doubles.set(core.port.status.doubles);
  }

  obey(command: ShifterCommand): void {
    if (command.type === 'goLive') this.#live.source.goLive();
    else this.#live.core.set(command);
  }

  takeEvent(): NodeEvent | null {
    const wasFull = this.#wasFull;
    this.#wasFull = this.#live.core.port.backlog.full;
    return this.#wasFull && !wasFull ? 'backlogfull' : null;
  }

  understudy(): ShifterVoice {
    const { config } = this.setup;
    const maxBacklog = Math.min(config.maxBacklog, sampleRate);
    const ringFrames = config.ringFrames - config.maxBacklog + maxBacklog;
    return new ShifterVoice({ ...this.setup, config: { ...config, maxBacklog, ringFrames }, ring: null });
  }

  close(): void {
    this.#live.core.release();
  }
}

export class ShifterProcessor extends Processor<ShifterCommand, ShifterSetup> {
  static readonly parameterDescriptors = describeParams('live');

  constructor({ processorOptions }: { processorOptions?: ShifterSetup }) {
    super(processorOptions, (setup) => new ShifterVoice(setup));
  }
}
