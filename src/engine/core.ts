// The typed side of the WebAssembly core, which runs every hop. src/kernels/hop/boundary.ts says what the two share.
import { Plan as CorePlan, Port, SPAN } from '../generated/boundary.js';
import type { Kernels } from '../generated/engine-kernels.js';
import type { PausePlan } from '../playback/pauses/options.js';
import { copyFloats, samplesOf, type Samples } from '../runtime/samples.js';
import type { Fields } from '../runtime/struct.js';
import { OutOfRoom, Workspace } from '../runtime/wasm.js';
import { CONTROLS, CONTROL_NAMES, isParam, rangeOf } from './controls.js';
import type { Change, Holder, ParamName, Settings } from './controls.js';
import type { Plan } from './plan/plan.js';
import type { TunePlan } from './plan/tune.js';
import type { CueableSource, Source } from './source.js';
import { TuneSchedule, packTune, type PackedTune } from './tune-schedule.js';

/** A value for a whole block, or one for each of its frames, as an AudioParam gives them. */
export type Params = Readonly<Record<string, Float32Array>>;

/** What a core is for. */
export interface Role {
  holder: Holder;
  /** Whether the source can be read only once, so that the core must keep what a retake goes back to. */
  oneWay?: boolean;
  /** The output's sample rate over the source's, which the plan is for. */
  outputRatio?: number;
  /** The usual length of a block. */
  block?: number;
  /** Puts more into the core's memory. It is called again if the core has to be made again. */
  extend?(space: Workspace<Kernels>, port: Port): void;
}

/** The cores in one memory share an instance of the kernels, so its calls go to whichever is being made, or is running. */
const now: { making: Workspace<Kernels> | null; running: Core | null } = { making: null, running: null };

const HOST = {
  reserve: (bytes: number) => now.making?.reserve(bytes),
  hear: (index: number) => now.running?.source?.hear?.(index),
  place: (index: number) => now.running?.source?.place(index),
  elapse: (index: number, count: number) => now.running?.source?.elapse(index, count),
  read: (at: number, stride: number, count: number) => now.running?.source?.read(now.running.memory, at, stride, count),
  skip: (count: number) => now.running?.source?.skip(count),
  warp: () => now.running?.source?.warp?.(),
  noteAt: (index: number) => now.running?.notes[index],
};

/** Writes a `Plan` struct. The tables and the plans in it are written too, and it gets their addresses. */
function writeStruct(space: Workspace<Kernels>, fields: object): number {
  const struct = new CorePlan(space.floats.buffer, space.reserve(CorePlan.size));
  for (const [name, value] of Object.entries(fields) as [string, number | object | ArrayLike<number>][]) {
    const isInline = typeof value !== 'object';
    Reflect.set(struct, name, isInline ? value : 'length' in value ? space.store(value) : writeStruct(space, value));
  }
  return struct.address;
}

function writePlan(space: Workspace<Kernels>, plan: Plan, { holder, oneWay, outputRatio = 1 }: Role): number {
  const fields: Record<Exclude<keyof Fields<CorePlan>, keyof Plan>, unknown> = {
    outputRatio,
    isLive: holder === 'live',
    oneWayRate: oneWay ? rangeOf('rate', holder)[1] : 0,
    passes: plan.thresholds.length,
    isVoice: plan.material === 'voice',
    isMusic: plan.material === 'music',
  };
  return writeStruct(space, { ...plan, ...fields });
}

/** The bytes that the last core took. The next is offered as many, and so fits a hole that its like has left. */
let lastRoom = 2 ** 20;

/** Only the core knows how much room it needs, so one that runs out is made again with twice as much. */
function make(module: WebAssembly.Module, plan: Plan, role: Role, room = lastRoom): [Workspace<Kernels>, Port] {
  const space = (now.making = new Workspace<Kernels>(module, room, { name: 'engine', host: HOST }));
  try {
    const port = new Port(space.floats.buffer, space.kernels.make(writePlan(space, plan, role)));
    role.extend?.(space, port);
    lastRoom = space.trim();
    return [space, port];
  } catch (error) {
    space.release();
    if (error instanceof OutOfRoom) return make(module, plan, role, 2 * room);
    throw error;
  } finally {
    now.making = null;
  }
}

/**
 * One engine. It works on a span of up to SPAN frames at a time, and an `index` is a frame of that span. What it does for a
 * block handles only whole numbers and whole arrays, and so allocates nothing even before V8 has optimised it.
 */
export class Core {
  readonly port: Port;
  /** The whole WebAssembly memory, into which the source writes. */
  readonly memory: Samples;
  /** A source puts itself here when it is made. */
  source: Source | null = null;
  /** Those that `tune` allows. */
  notes: Int32Array = new Int32Array(0);
  /** The `skipPauses` control, which the source obeys. */
  pauses: PausePlan | false = false;
  readonly #tunes = new TuneSchedule<PackedTune>();
  readonly #space: Workspace<Kernels>;
  /** For each channel, the first block of the span's output. */
  readonly #outputs: Float32Array[];

  constructor(module: WebAssembly.Module, plan: Plan, settings: Settings, role: Role) {
    [this.#space, this.port] = make(module, plan, role);
    this.memory = samplesOf(this.#space.floats);
    this.#outputs = Array.from({ length: plan.channels }, (_, c) =>
      this.#space.view(this.port.output + 4 * SPAN * c, Math.min(SPAN, role.block ?? 128)),
    );
    for (const name of CONTROL_NAMES) {
      this.set({ name, value: settings[name] });
      if (!isParam(name)) continue;
      const [min, max] = rangeOf(name, role.holder);
      Object.assign(this.port.controls[name], { min, max, fallback: CONTROLS[name].initial });
    }
  }

  /** Between blocks. A `tune` that has a frame waits for `reach`, and one that has none drops those that wait. */
  set({ name, value, frame }: Change): void {
    const { controls } = this.port;
    if (isParam(name)) this.memory.floats[controls[name].values >> 2] = value as number;
    else if (name === 'skipPauses') this.pauses = value as PausePlan | false;
    else if (name !== 'tune') controls[name] = value as boolean;
    else {
      if (frame === undefined) this.#tunes.clear();
      this.#tunes.add(frame ?? -1, packTune(value as TunePlan | null));
      this.reach(0);
    }
  }

  /** Takes up the `tune` for a block that ends before `frame` of the context. */
  reach(frame: number): void {
    const due = this.#tunes.take(frame);
    if (!due) return;
    this.port.controls.tune.bytes.set(due.bytes);
    this.notes = due.notes;
  }

  /** Takes the named params for a span that begins at frame `from` of their block. */
  loadParams(names: readonly ParamName[], params: Params, from: number, count: number): void {
    for (let p = 0; p < names.length; p++) {
      const values = params[names[p]];
      const param = this.port.controls[names[p]];
      const varies = (param.varies = values.length > 1);
      copyFloats(this.memory.floats, param.values >> 2, values, varies ? from : 0, varies ? count : 1);
    }
  }

  /** Takes a live input's span, which begins at frame `from` of its block. */
  loadInput(input: readonly Float32Array[], from: number, count: number): void {
    const at = this.port.input >> 2;
    for (let c = 0; c < input.length; c++) copyFloats(this.memory.floats, at + c * SPAN, input[c], from, count);
  }

  /** Whether a live input's block holds anything but zeros. One that is longer than a span counts as sound. */
  hears(input: readonly Float32Array[], count: number): boolean {
    if (count > SPAN) return true;
    this.loadInput(input, 0, count);
    return this.#space.kernels.hears(this.port.address, count) !== 0;
  }

  /** Starts afresh at full level, so that the next sample is the source's present place: the latency is run off unheard. */
  cue(source: CueableSource, index: number): void {
    const { kernels } = this.#space;
    now.running = this;
    const warmUp = kernels.reset(this.port.address, index);
    source.cue(warmUp);
    kernels.runOff(this.port.address, index, warmUp);
    now.running = null;
  }

  /** Makes the span's output between two indexes. */
  render(from: number, to: number): void {
    now.running = this;
    this.#space.kernels.render(this.port.address, from, to);
    now.running = null;
  }

  silence(from: number, to: number): void {
    for (let c = 0, at = this.port.output >> 2; c < this.#outputs.length; c++, at += SPAN)
      this.memory.floats.fill(0, at + from, at + to);
  }

  /** Copies the span's output to frame `at` of a block. */
  take(output: Float32Array[], at: number, count: number): void {
    const outputs = this.#outputs;
    for (let c = 0, first = this.port.output >> 2; c < outputs.length; c++, first += SPAN) {
      if (count === outputs[c].length) output[c].set(outputs[c], at);
      else copyFloats(output[c], at, this.memory.floats, first, count);
    }
  }

  /** Brings `port.status` up to date. */
  report(): void {
    this.source?.report?.(this.port.status);
    this.#space.kernels.report(this.port.address);
  }

  /** Gives back the memory. Nothing may be called afterwards, and the port is no longer this core's. */
  release(): void {
    this.#space.release();
  }
}
