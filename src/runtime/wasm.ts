/** Returns a function that compiles the embedded module on its first call. Not for the audio thread. */
export function lazyModule(base64: string): () => Promise<WebAssembly.Module> {
  let module: Promise<WebAssembly.Module> | undefined;
  return () => (module ??= compile(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))));
}

async function compile(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  if (typeof WebAssembly === 'undefined' || !WebAssembly.validate(bytes)) {
    throw new Error(
      'Rephase needs WebAssembly with SIMD, which is missing or turned off here. Use Chrome 91, Firefox 89, Safari 16.4, Node 20 or a later version.',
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

const PAGE_BYTES = 65536;

/** An instance of a kernel module with a memory of its own, which is handed out front to back and freed all at once. */
export class Workspace<Kernels extends { memory: WebAssembly.Memory }> {
  readonly kernels: Kernels;
  /** The whole memory. `reserve` may replace it, so read it afterwards. */
  floats: Float32Array;
  private readonly bottom: number;
  private top: number;

  /** Until `mostBytes` have been reserved, `floats` and the views of it stay valid. */
  constructor(module: WebAssembly.Module, mostBytes = 0) {
    this.kernels = new WebAssembly.Instance(module).exports as unknown as Kernels;
    // The pages that exist already hold the module's own constants.
    this.top = this.bottom = this.kernels.memory.buffer.byteLength;
    this.kernels.memory.grow(Math.ceil(mostBytes / PAGE_BYTES));
    this.floats = new Float32Array(this.kernels.memory.buffer);
  }

  /** Takes back all that was set aside. */
  clear(): void {
    this.floats.fill(0, this.bottom / 4, this.top / 4);
    this.top = this.bottom;
  }

  /** Sets aside zeroed memory on a cache line, and returns its address in bytes. */
  reserve(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / 64) * 64;
    const missing = this.top - this.floats.byteLength;
    if (missing > 0) {
      this.kernels.memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.floats = new Float32Array(this.kernels.memory.buffer);
    }
    return address;
  }

  /** Copies `values` into fresh memory as floats, and returns their address. */
  store(values: ArrayLike<number>): number {
    const address = this.reserve(4 * values.length);
    this.floats.set(values, address / 4);
    return address;
  }

  /** A view of `count` floats. It lasts until the next `reserve`. */
  view(address: number, count: number): Float32Array {
    return this.floats.subarray(address / 4, address / 4 + count);
  }
}
