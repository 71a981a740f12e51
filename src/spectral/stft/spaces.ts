import { Workspace } from '../../runtime/wasm.js';
import type { Kernels } from '../../generated/stft-kernels.js';

const MOST_KEPT_BYTES = 2 ** 26;

/** Keeps one job's memory for the next, since touching fresh pages can take as long as all the passes of LWS. */
export class Spaces {
  private spare?: Workspace<Kernels>;

  constructor(private readonly module: WebAssembly.Module) {}

  /** Zeroed memory, which is the caller's alone. A job that fails or is aborted need not give it back. */
  take(): Workspace<Kernels> {
    const space = this.spare ?? new Workspace<Kernels>(this.module);
    this.spare = undefined;
    space.clear();
    return space;
  }

  giveBack(space: Workspace<Kernels>): void {
    if (space.floats.byteLength <= MOST_KEPT_BYTES) this.spare = space;
  }
}
