// Tone's nodes are usable as soon as they are constructed, and a worklet takes a moment to load. This bridges the two.
import { ToneAudioBuffer, type BaseContext } from 'tone';
import { delivered, type NodeControls } from '../nodes/link/link.js';

const pendingWork = new WeakMap<BaseContext, Set<Promise<unknown>>>();

/** Tone starts an offline render without waiting for others' worklets or commands, and offers no hook to make it. */
function holdRendering(context: BaseContext, work: Promise<unknown>): void {
  const raw = context.rawContext;
  if (!('startRendering' in raw)) return;
  if (!pendingWork.has(context)) {
    const pending = new Set<Promise<unknown>>();
    pendingWork.set(context, pending);
    const startRendering = raw.startRendering.bind(raw);
    raw.startRendering = async () => {
      // A Set's iterator also visits what is added on the way.
      for (const step of pending) await step;
      return startRendering();
    };
  }
  pendingWork.get(context)?.add(work);
}

/** Makes `Tone.loaded()` wait for `work`. */
function holdLoaded(work: Promise<void>): void {
  const { downloads } = ToneAudioBuffer;
  const remove = (): void => void downloads.splice(downloads.indexOf(work), 1);
  downloads.push(work);
  work.then(remove, remove);
}

/**
 * Makes `Tone.loaded()` and an offline render wait for `work`. Returns it as a promise that nothing handles unless there
 * is an `onerror`, so that a failure that nobody awaits is still reported.
 */
export function announce(context: BaseContext, work: Promise<void>, onerror?: (error: Error) => void): Promise<void> {
  holdLoaded(work);
  holdRendering(context, work);
  const ready = work.then();
  if (onerror) ready.catch(onerror);
  return ready;
}

/** A node that is still being made. Commands wait for it, and keep their order. */
export class LateNode<Node extends AudioWorkletNode & NodeControls> {
  /** Settles when the node is there or has failed. It never rejects once this is disposed. */
  readonly arrival: Promise<void>;
  /** Once it is there, and until it is disposed. */
  current?: Node;
  private readonly waiting: ((node: Node) => unknown)[] = [];
  private disposed = false;

  constructor(
    private readonly context: BaseContext,
    making: Promise<Node>,
    attach: (node: Node) => void,
    private readonly onerror?: (error: Error) => void,
  ) {
    this.arrival = making.then(
      (node) => {
        if (this.disposed) {
          node.dispose();
          return;
        }
        this.current = node;
        node.addEventListener('processorerror', () =>
          this.report(new Error("Rephase's processor failed, and the node is now silent")),
        );
        attach(node);
        for (const command of this.waiting.splice(0)) this.use(command);
      },
      (error: unknown) => {
        if (!this.disposed) throw error;
      },
    );
  }

  /** Runs a command as soon as the node is there: at once if it is, since the caller may keep this thread busy. */
  use(command: (node: Node) => unknown): void {
    if (!this.current) {
      if (!this.disposed) this.waiting.push(command);
      return;
    }
    const done = Promise.all([command(this.current), delivered(this.current)]);
    done.catch((error: unknown) => this.report(error as Error));
    holdRendering(this.context, done);
  }

  dispose(): void {
    this.disposed = true;
    this.current?.dispose();
    this.current = undefined;
  }

  private report(error: Error): void {
    // A closed context has no use for commands, and Tone's own nodes take them without complaint.
    if (this.context.state !== 'closed') (this.onerror ?? reportError)(error);
  }
}
