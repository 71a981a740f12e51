import { Status } from '../../generated/boundary.js';
import { canShareMemory } from '../../runtime/sample-ring.js';
import { createStatus, readStats, type Stats } from '../../runtime/status.js';
import { createNode, lengthOf, nativeContext, type AnyContext } from './context.js';
import { forgetWorklet, loadWorklet, type NodeOptions } from './load.js';
import {
  processorName,
  type CommonCommand,
  type Notice,
  type ProcessorKind,
  type Setup,
  type WorkletScript,
} from './protocol.js';
import { releaseNode } from './standardized.js';

/** What every Rephase node has. */
export interface NodeControls {
  /** The latest figures from the audio thread. Without shared memory they are up to 25 ms old. */
  stats(): Stats;
  /** Disconnects the node and frees its processor. A context that closes, or finishes rendering, frees its nodes itself. */
  dispose(): void;
}

interface Waiter {
  resolve(): void;
  reject(error: Error): void;
}

/** Each live context's rehearsals, by the kind of processor. */
const rehearsals = new WeakMap<BaseAudioContext, Partial<Record<ProcessorKind, Promise<unknown>>>>();

/**
 * See worklet/rehearsal.ts. A player's start runs several hops in one block, so it needs its code optimised, not just
 * compiled.
 */
const REHEARSAL_STEPS: Partial<Record<ProcessorKind, number>> = { shifter: 6, player: 8, vocoder: 8 };

const lastPosts = new WeakMap<object, Promise<void>>();

/**
 * Resolves when a node's processor has all that the node's setters have sent it.
 * @internal
 */
export const delivered = (node: object): Promise<void> | undefined => lastPosts.get(node);

/**
 * The calling thread's end of a processor: commands that can be awaited, its status, its events and its end.
 * @internal
 */
export class Link<Command> {
  readonly status: Status;
  readonly #waiters: Waiter[] = [];
  readonly #shared: boolean;
  #gone?: Error;
  /** Each is called once, when the node is disposed, its context closes or its processor fails. */
  readonly onEnd: ((reason: Error) => void)[] = [];
  /** Carries a command to the processor, in place of the node's port. */
  route?: (command: Command | CommonCommand, transfer: Transferable[]) => void;

  private constructor(
    readonly node: AudioWorkletNode,
    private readonly context: BaseAudioContext,
    { status, statusBytes }: Setup,
  ) {
    this.status = createStatus(statusBytes, status);
    this.#shared = status !== null;
    node.port.onmessage = ({ data }: MessageEvent<Notice>) => this.#receive(data);
    node.addEventListener('processorerror', () =>
      this.#end(new Error("Rephase's processor failed, and the node is now silent")),
    );
    context.addEventListener('statechange', this.#watchContext);
  }

  /** Resolves once the processor is built, and rejects with the reason if it could not be. */
  static async open<Command>(
    context: AnyContext,
    script: WorkletScript,
    { workletUrl, signal }: NodeOptions,
    { processorOptions, ...options }: AudioWorkletNodeOptions,
  ): Promise<Link<Command>> {
    const native = nativeContext(context);
    await loadWorklet(native, script, { workletUrl });
    signal?.throwIfAborted();
    const given = { statusBytes: Status.size, ...(processorOptions as object) };
    const status = canShareMemory() ? new SharedArrayBuffer(given.statusBytes) : null;
    const setup: Setup = { ...given, status, length: lengthOf(context) };
    const name = processorName(script.kind);
    let lacksSetup = false;
    let node: AudioWorkletNode;
    try {
      try {
        node = createNode(context, name, { ...options, processorOptions: setup });
      } catch (error) {
        // In an extension's content script, Firefox can copy no `processorOptions`, but it can copy a message.
        if ((error as Error).name !== 'DataCloneError') throw error;
        node = createNode(context, name, options);
        lacksSetup = true;
      }
    } catch (cause) {
      forgetWorklet(native);
      const advice = workletUrl ? ' Check that workletUrl is the file rephase/worklet of this very version.' : '';
      throw new Error(`Rephase could not make its node.${advice}`, { cause });
    }
    const link = new Link<Command>(node, native, setup);
    if (lacksSetup) await link.first({ type: 'setup', setup });
    if (setup.length === Infinity) await link.#rehearse(script.kind, options.outputChannelCount?.[0] ?? 1);
    await link.first({ type: 'begin' });
    return link;
  }

  /** Resolves when the processor has the command, so that a render started afterwards obeys it. */
  send(command: Command | CommonCommand, transfer: Transferable[] = []): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#watchContext();
      if (this.#gone) throw this.#gone;
      if (this.route) this.route(command, transfer);
      else this.node.port.postMessage(command, transfer);
      this.#waiters.push({ resolve, reject });
    });
  }

  /** A command without which the node is of no use. */
  async first(command: Command | CommonCommand, transfer?: Transferable[]): Promise<void> {
    try {
      await this.send(command, transfer);
    } catch (error) {
      this.#dispose();
      throw error;
    }
  }

  /** For setters, which cannot be awaited. A failure of the processor reaches the caller as `processorerror`. */
  post(command: Command): void {
    lastPosts.set(
      this.node,
      this.send(command).catch(() => undefined),
    );
  }

  param(name: string): AudioParam {
    return (this.node.parameters as unknown as ReadonlyMap<string, AudioParam>).get(name) as AudioParam;
  }

  /** Gives the node these members, with their getters and setters, and those that every node has. */
  expose<Members extends object, More extends object = object>(
    members: Members,
    more?: More,
  ): AudioWorkletNode & Members & More & NodeControls {
    const common: NodeControls = {
      stats: () => readStats(this.status, this.#shared),
      dispose: () => this.#dispose(),
    };
    for (const part of [common, members, more ?? {}]) {
      Object.defineProperties(this.node, Object.getOwnPropertyDescriptors(part));
    }
    return this.node as AudioWorkletNode & Members & More & NodeControls;
  }

  /** Has the first processor of its kind in a live context warm up its code. Later ones wait for that. */
  async #rehearse(kind: ProcessorKind, channels: number): Promise<void> {
    const kinds = rehearsals.get(this.context) ?? {};
    rehearsals.set(this.context, kinds);
    const length = REHEARSAL_STEPS[kind] ?? 0;
    // Each step is a task of its own on the audio thread, so none need wait for the answer to the last.
    const run = (): Promise<unknown> =>
      Promise.all(Array.from({ length }, (_, n) => this.first({ type: 'rehearse', channels, left: length - 1 - n })));
    // Another node's failure is its own.
    await (kinds[kind]?.catch(() => undefined) ?? (kinds[kind] = run()));
  }

  #dispose(): void {
    this.node.disconnect();
    releaseNode(this.node);
    // Commands already on their way are moot, not failed: nobody should have to catch them.
    for (const waiter of this.#waiters.splice(0)) waiter.resolve();
    this.#end(new Error('The node is disposed'));
    this.node.port.onmessage = null;
    this.node.port.close();
  }

  readonly #watchContext = (): void => {
    if (this.context.state === 'closed') this.#end(new Error('context is closed'));
  };

  #end(reason: Error): void {
    if (this.#gone) return;
    this.#gone = reason;
    for (const call of this.onEnd) call(reason);
    // Chromium keeps the processors of a context that has closed, and with them their memory.
    this.node.port.postMessage({ type: 'dispose' } satisfies CommonCommand);
    this.context.removeEventListener('statechange', this.#watchContext);
    for (const waiter of this.#waiters.splice(0)) waiter.reject(reason);
  }

  #receive(notice: Notice): void {
    if (typeof notice === 'string') this.node.dispatchEvent(new Event(notice));
    else if (ArrayBuffer.isView(notice)) this.status.doubles.set(notice);
    else if (notice.done) this.#waiters.shift()?.resolve();
    else this.#waiters.shift()?.reject(new Error(`Rephase's processor failed: ${notice.reason}`));
  }
}
