import { arenaFor, type Arena, type Block } from './arena.js';
import { listBrowsers } from './browsers.js';
import { textToBytes } from './byte-text.js';

/** Returns a function that compiles the embedded module on its first call. Not for the audio thread. */
export function lazyModule(text: string): () => Promise<WebAssembly.Module> {
  let module: Promise<WebAssembly.Module> | undefined;
  return () => (module ??= compile(textToBytes(text)));
}

async function compile(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  if (typeof WebAssembly === 'undefined' || !WebAssembly.validate(bytes)) {
    throw new Error(
      `Rephase needs WebAssembly with SIMD, which is missing or turned off here. Use ${listBrowsers()}, Node 20 or a later version.`,
    );
  }
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    throw new Error(
      "Rephase could not compile its WebAssembly. If the page has a Content-Security-Policy, add 'wasm-unsafe-eval' to its script-src.",
      { cause },
    );
  }
}

const wholeLines = (bytes: number): number => Math.ceil(bytes / 64) * 64;

/** A workspace was asked for more than its `mostBytes`. */
export class OutOfRoom extends RangeError {}

/** Names an instance that workspaces share, and holds the functions that it imports. */
interface Sharing {
  name: string;
  host: WebAssembly.ModuleImports;
}

/** What a workspace has borrowed. It stands apart, so that it can be returned after the workspace is gone. */
interface Loan {
  arena: Arena;
  blocks: Block[];
}

function repay({ arena, blocks }: Loan): void {
  for (const block of blocks.splice(0)) arena.giveBack(block);
}

function instantiate({ memory, instances }: Arena, module: WebAssembly.Module, sharing?: Sharing): object {
  const make = (): object => new WebAssembly.Instance(module, { env: { memory }, host: sharing?.host ?? {} }).exports;
  return sharing ? (instances[sharing.name] ??= make()) : make();
}

const forgotten = /* @__PURE__ */ new FinalizationRegistry(repay);

/**
 * An instance of a kernel module, with globals of its own, and its share of a memory that the thread's workspaces have
 * in common. The share goes back on `release`, or else some time after `kernels` has become garbage.
 */
export class Workspace<Kernels extends { memory: WebAssembly.Memory }> {
  readonly kernels: Kernels;
  readonly #loan: Loan;
  /** In a bounded workspace, the first address that has not been set aside. */
  #top = 0;

  /**
   * With a finite `mostBytes`, that much can be reserved, counting each piece in whole lines of 64 bytes. The pieces
   * follow each other, and views of them stay valid.
   *
   * With Infinity there is no bound, but pieces may lie anywhere, and a `reserve` by any such workspace may replace
   * `floats` and empty all views. Keep addresses, not views, across a `reserve`, a `yield` or an `await`.
   *
   * Workspaces with the same `sharing` have one instance and its globals, and must be kept for as long as they are used.
   */
  constructor(module: WebAssembly.Module, mostBytes: number, sharing?: Sharing) {
    const arena = arenaFor(wholeLines(mostBytes));
    this.kernels = instantiate(arena, module, sharing) as Kernels;
    this.#loan = { arena, blocks: arena.grows ? [] : [arena.take(wholeLines(mostBytes))] };
    forgotten.register(sharing ? this : this.kernels, this.#loan, this.#loan);
    this.clear();
  }

  /** The whole memory, other workspaces' shares included. */
  get floats(): Float32Array {
    return this.#loan.arena.floats;
  }

  /** Returns the kernels of another module, which work in the same memory. */
  guest(module: WebAssembly.Module, sharing: Sharing): object {
    return instantiate(this.#loan.arena, module, sharing);
  }

  /** Takes back all that was set aside. */
  clear(): void {
    if (this.#loan.arena.grows) repay(this.#loan);
    else this.#top = this.#loan.blocks[0].start;
  }

  /** Sets aside zeroed memory on a cache line, and returns its address in bytes. */
  reserve(bytes: number): number {
    const { arena, blocks } = this.#loan;
    const length = wholeLines(bytes);
    let address = this.#top;
    if (arena.grows) {
      const block = arena.take(length);
      blocks.push(block);
      address = block.start;
    } else if ((this.#top += length) > blocks[0].end) throw new OutOfRoom('A workspace needs more than its mostBytes');
    arena.zero(address, address + length);
    return address;
  }

  /** Copies `values` into fresh memory as floats, and returns their address. */
  store(values: ArrayLike<number>): number {
    const address = this.reserve(4 * values.length);
    this.floats.set(values, address / 4);
    return address;
  }

  /** A view of `count` floats. */
  view(address: number, count: number): Float32Array {
    return this.floats.subarray(address / 4, address / 4 + count);
  }

  /** Gives back the part of a finite `mostBytes` that has not been reserved, and returns the bytes that stay. */
  trim(): number {
    const { arena, blocks } = this.#loan;
    arena.giveBack({ start: this.#top, end: blocks[0].end });
    blocks[0].end = this.#top;
    return this.#top - blocks[0].start;
  }

  /** Gives back all of the memory, which others may then take: no kernel or view may be used afterwards. */
  release(): void {
    repay(this.#loan);
    forgotten.unregister(this.#loan);
  }
}
