import type { Controls } from '../src/engine/controls.js';
import { RANGES, type Range } from '../src/engine/plan/options.js';
import type { CommonCommand, NodeEvent, Notice, Setup } from '../src/nodes/protocol.js';
import { STATUS_BYTES } from '../src/runtime/status.js';
import { Rehearsal, type Understudy } from './rehearsal.js';

export type Params = Record<string, Float32Array>;

/** What a processor runs. Only `process` and `report` are called from the render callback. */
export interface Voice<Command> {
  process(input: Float32Array[], output: Float32Array[], params: Params): void;
  report(status: Float64Array): void;
  obey(command: Command): void;
  /** Returns an event to fire, once. */
  takeEvent(): NodeEvent | null;
  /** Makes a throwaway voice that runs the same code as this one will, so that the code is compiled beforehand. */
  understudy?(): Understudy;
  /** Frees what the voice holds. It is the last call, on `dispose` or at the end of the context. */
  close?(): void;
}

/** How often the status is posted when it cannot be shared. */
export const POST_SECONDS = 0.025;

interface ParamDescriptor {
  name: string;
  minValue: number;
  maxValue: number;
  defaultValue: number;
}

export function describeParams(rates: Range, names: (keyof typeof RANGES)[]): ParamDescriptor[] {
  return names.map((name) => {
    const [minValue, maxValue] = name === 'rate' ? rates : RANGES[name];
    return { name, minValue, maxValue, defaultValue: name === 'rate' || name === 'wet' ? 1 : 0 };
  });
}

export function bindParams(controls: Controls, params: Params): void {
  controls.semitones = params.semitones;
  controls.rate = params.rate;
  controls.formant = params.formant;
}

/** Clamps a parameter to its range and replaces NaN by its default, as the standard asks. Firefox does neither. */
function tame(values: Float32Array, descriptor: ParamDescriptor): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= descriptor.minValue && values[i] <= descriptor.maxValue) continue;
    if (values[i] < descriptor.minValue) values[i] = descriptor.minValue;
    else values[i] = values[i] > descriptor.maxValue ? descriptor.maxValue : descriptor.defaultValue;
  }
}

/** `refresh` brings the node's status up to date, for a voice that changes between blocks and commands. */
type CreateVoice<Command, Given> = (setup: Given, refresh: () => void) => Voice<Command>;

/** Runs a voice, answers each command in turn, and keeps the node's status fresh. */
export class Processor<Command extends { type: string }, Given extends Setup = Setup> extends AudioWorkletProcessor {
  private readonly descriptors: ParamDescriptor[];
  private voice: Voice<Command> | null = null;
  private rehearsal: Rehearsal | null = null;
  private failure = 'it is disposed';
  /** Chromium asks a new node for a block even before it is connected. That one must not run cold code. */
  private begun = false;
  private closed = false;
  private length = Infinity;
  private status = new Float64Array(STATUS_BYTES / 8) as Float64Array;
  private shared = false;
  private untilPost = 0;

  constructor(
    setup: Given | undefined,
    private readonly createVoice: CreateVoice<Command, Given>,
  ) {
    super();
    this.descriptors = (new.target as { parameterDescriptors?: ParamDescriptor[] }).parameterDescriptors ?? [];
    this.port.onmessage = ({ data }: MessageEvent<Command | CommonCommand>) => this.answer(data);
    // Firefox refuses to deliver a compiled module to a page that may not compile one.
    this.port.onmessageerror = () =>
      this.post({ done: false, reason: "the page's Content-Security-Policy lacks 'wasm-unsafe-eval'" });
    if (setup) this.build(setup);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][], params: Params): boolean {
    const { voice, descriptors } = this;
    if (!voice) return !this.closed;
    const output = outputs[0];
    // Some browsers give an unconnected output no channels.
    if (output.length === 0) return true;
    for (let p = 0; p < descriptors.length; p++) tame(params[descriptors[p].name], descriptors[p]);
    if (this.begun) voice.process(inputs.length > 0 ? inputs[0] : output, output, params);
    voice.report(this.status);
    const event = voice.takeEvent();
    this.untilPost -= output[0].length;
    // An offline context may never deliver another message, so its last block is the time to finish.
    const last = currentFrame + output[0].length >= this.length;
    if (event !== null || last || this.untilPost <= 0) this.postStatus();
    if (event !== null) this.post(event);
    if (last) this.close();
    return !last;
  }

  private build(setup: Given): void {
    this.length = setup.length;
    this.shared = setup.status !== null;
    if (setup.status) this.status = new Float64Array(setup.status);
    // Memory can run out. The reason reaches the caller with the first answer.
    try {
      this.voice = this.createVoice(setup, () => this.refresh());
    } catch (error) {
      this.failure = String(error);
    }
  }

  private refresh(): void {
    this.voice?.report(this.status);
    this.postStatus();
  }

  private close(): void {
    this.closed = true;
    this.voice?.close?.();
    this.voice = this.rehearsal = this.port.onmessage = this.port.onmessageerror = null;
    this.port.close();
  }

  private post(notice: Notice): void {
    this.port.postMessage(notice);
  }

  private postStatus(): void {
    this.untilPost = Math.floor(POST_SECONDS * sampleRate) | 0;
    if (!this.shared) this.post(this.status);
  }

  private answer(command: Command | CommonCommand): void {
    if (command.type === 'dispose') return this.close();
    try {
      const common = command as CommonCommand;
      if (common.type === 'setup') this.build(common.setup as Given);
      if (!this.voice) throw new Error(this.failure);
      if (common.type === 'rehearse') this.rehearse(this.voice, common.channels);
      else if (common.type === 'begin') this.begun = true;
      else if (common.type !== 'setup') this.voice.obey(command as Command);
      this.refresh();
      this.post({ done: true });
    } catch (error) {
      this.post({ done: false, reason: (error as Error).message });
    }
  }

  private rehearse(voice: Voice<Command>, channels: number): void {
    if (!voice.understudy) return;
    this.rehearsal ??= new Rehearsal(voice.understudy(), channels);
    if (this.rehearsal.step()) this.rehearsal = null;
  }
}
