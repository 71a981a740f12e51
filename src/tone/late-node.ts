// Tone's nodes are usable as soon as they are constructed, and a worklet takes a moment to load. This bridges the two.
import { ToneAudioBuffer, type BaseContext } from 'tone';
import type { NodeControls } from '../nodes/link.js';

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

/** A node that is still being made. Commands wait for it, and keep their order. */
export class LateNode<Node extends AudioWorkletNode & NodeControls> {
  /** Nothing here handles its rejection unless there is an `onerror`, so a failure that nobody awaits is still reported. */
  readonly ready: Promise<void>;
  /** Once it is there, and until it is disposed. */
  current?: Node;
  private readonly arrival: Promise<void>;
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
      },
      (error: unknown) => {
        if (!this.disposed) throw error;
      },
    );
    holdLoaded(this.arrival);
    holdRendering(context, this.arrival);
    this.ready = this.arrival.then();
    if (onerror) this.ready.catch(onerror);
  }

  /** Runs a command as soon as the node is there. If it never comes, `ready` has said why. */
  use(command: (node: Node) => unknown): void {
    const done = this.arrival.then(
      () => this.current && command(this.current),
      () => undefined,
    );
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
