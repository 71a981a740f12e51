import { CONTROLS, paramsOn, rangeOf, type Holder } from '../src/engine/controls.js';
import type { Params } from '../src/engine/core.js';
import type { Status } from '../src/generated/boundary.js';
import type { CommonCommand, NodeEvent, Notice, Setup } from '../src/nodes/link/protocol.js';
import { createStatus } from '../src/runtime/status.js';
import { areEqual } from '../src/runtime/struct.js';
import { Rehearsal, type Understudy } from './rehearsal.js';

/** What a processor runs. Only `rests`, `process`, `report` and `takeEvent` are called from the render callback. */
export interface Voice<Command> {
  /**
   * Called first in each block. True if a block of `count` frames would be silent and change nothing. The voice has
   * then let that time pass.
   */
  rests?(input: Float32Array[], count: number): boolean;
  process(input: Float32Array[], output: Float32Array[], params: Params): void;
  report(status: Status): void;
  obey(command: Command): void;
  /** Returns an event to fire, once. */
  takeEvent(): NodeEvent | null;
  /** Makes a throwaway voice that runs the same code as this one will, so that the code is compiled beforehand. */
  understudy?(): Understudy;
  /** Frees what the voice holds. It is the last call, on `dispose` or at the end of the context. */
  close?(renderIsOver?: boolean): void;
}

/** How often the status is posted when it cannot be shared. */
export const postFrames = (): number => Math.floor(0.025 * sampleRate) | 0;

/** The frames in a block, where the browser says. */
export const BLOCK = typeof renderQuantumSize === 'number' ? renderQuantumSize : undefined;

export function describeParams(holder: Holder): object[] {
  return paramsOn(holder).map((name) => {
    const [minValue, maxValue] = rangeOf(name, holder);
    return { name, minValue, maxValue, defaultValue: CONTROLS[name].initial };
  });
}

/**
 * `refresh` brings the node's status up to date, for a voice that changes between blocks and commands. `answer`
 * takes a command that came by another way than the node's port.
 */
type CreateVoice<Command, Given> = (
  setup: Given,
  refresh: () => void,
  answer: (command: Command) => void,
) => Voice<Command>;

/** Runs a voice, answers each command in turn, and keeps the node's status fresh. */
export class Processor<Command extends { type: string }, Given extends Setup = Setup> extends AudioWorkletProcessor {
  #voice: Voice<Command> | null = null;
  #rehearsal: Rehearsal | null = null;
  #failure = 'it is disposed';
  /** Chromium asks a new node for a block even before it is connected. That one must not run cold code. */
  #begun = false;
  /** Whether the last block was left out, and all was reported. */
  #resting = false;
  #closed = false;
  /** Of an offline context. Not Infinity for a live one, since V8 would allocate to read that. */
  #length: number | null = null;
  #status = createStatus();
  /** What was last posted, where the status cannot be shared. */
  #posted = createStatus();
  #shared = false;
  readonly #postFrames = postFrames();
  #untilPost = 0;

  constructor(
    setup: Given | undefined,
    private readonly createVoice: CreateVoice<Command, Given>,
  ) {
    super();
    this.port.onmessage = ({ data }: MessageEvent<Command | CommonCommand>) => this.#answer(data);
    // Firefox refuses to deliver a compiled module to a page that may not compile one.
    this.port.onmessageerror = () =>
      this.#post({ done: false, reason: "the page's Content-Security-Policy lacks 'wasm-unsafe-eval'" });
    if (setup) this.#build(setup);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][], params: Params): boolean {
    const voice = this.#voice;
    if (!voice) return !this.#closed;
    const output = outputs[0];
    // Some browsers give an unconnected output no channels.
    if (output.length === 0) return true;
    const input = inputs.length > 0 ? inputs[0] : output;
    const count = output[0].length;
    // An offline context may never deliver another message, so its last block is the time to finish.
    const last = this.#length !== null && currentFrame + count >= this.#length;
    const wasResting = this.#resting;
    // The output comes silent.
    this.#resting = !this.#begun || voice.rests?.(input, count) === true;
    if (this.#resting && wasResting && !last) return true;

    if (!this.#resting) voice.process(input, output, params);
    voice.report(this.#status);
    const event = voice.takeEvent();
    this.#untilPost -= count;
    if (event !== null || last || this.#resting || this.#untilPost <= 0) this.#postStatus();
    if (event !== null) {
      this.#post(event);
      // Another event may be waiting.
      this.#resting = false;
    }
    if (last) this.#close(true);
    return !last;
  }

  #build(setup: Given): void {
    if (setup.length < Infinity) this.#length = setup.length;
    this.#shared = setup.status !== null;
    this.#status = createStatus(setup.statusBytes, setup.status);
    this.#posted = createStatus(setup.statusBytes);
    // Memory can run out. The reason reaches the caller with the first answer.
    try {
      this.#voice = this.createVoice(
        setup,
        () => this.#refresh(),
        (command) => this.#answer(command),
      );
    } catch (error) {
      this.#failure = String(error);
    }
  }

  #refresh(): void {
    this.#resting = false;
    this.#voice?.report(this.#status);
    this.#postStatus();
  }

  #close(renderIsOver?: boolean): void {
    this.#closed = true;
    this.#voice?.close?.(renderIsOver);
    this.#voice = this.#rehearsal = this.port.onmessage = this.port.onmessageerror = null;
    this.port.close();
  }

  #post(notice: Notice): void {
    this.port.postMessage(notice);
  }

  #postStatus(): void {
    this.#untilPost = this.#postFrames;
    if (this.#shared || areEqual(this.#status, this.#posted)) return;
    this.#posted.doubles.set(this.#status.doubles);
    this.#post(this.#status.doubles);
  }

  #answer(command: Command | CommonCommand): void {
    if (command.type === 'dispose') return this.#close();
    try {
      const common = command as CommonCommand;
      if (common.type === 'setup') this.#build(common.setup as Given);
      if (!this.#voice) throw new Error(this.#failure);
      if (common.type === 'rehearse') this.#rehearse(this.#voice, common.channels, common.left);
      else if (common.type === 'begin') this.#begun = true;
      else if (common.type !== 'setup') this.#voice.obey(command as Command);
      this.#refresh();
      this.#post({ done: true });
    } catch (error) {
      this.#post({ done: false, reason: (error as Error).message });
    }
  }

  #rehearse(voice: Voice<Command>, channels: number, left: number): void {
    if (!voice.understudy) return;
    this.#rehearsal ??= new Rehearsal(voice.understudy(), channels);
    this.#rehearsal.step(left);
    if (left === 0) this.#rehearsal = null;
  }
}
