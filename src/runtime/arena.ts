// The WebAssembly memories of one thread. Chromium has room for only about 125 in a page, so they are shared.

const PAGE_BYTES = 65536;
/** Each kernel module keeps its constants in a slot of its own, at the front of every memory. */
export const SLOT_BYTES = 16384;
export const SLOTS = 16;
/** Each further fixed arena is twice as large, up to the second size. Pages cost nothing until they are touched. */
const FIRST_FIXED_BYTES = 2 ** 25;
const LAST_FIXED_BYTES = 2 ** 28;
/** A growing arena of this size takes no newcomers, so that it can be freed once its large jobs are done. */
const CROWDED_BYTES = 2 ** 26;

/** A range of addresses, in bytes. */
export interface Block {
  start: number;
  end: number;
}

const pagesFor = (bytes: number): number => Math.ceil(bytes / PAGE_BYTES);

function orOutOfMemory<Result>(allocate: () => Result): Result {
  try {
    return allocate();
  } catch (cause) {
    throw new RangeError(
      'Rephase is out of memory. Call dispose() on the nodes, and close() on the contexts, that you no longer need.',
      { cause },
    );
  }
}

/** One memory, lent out in blocks. A fixed arena never grows, so views of it stay valid for ever. */
export class Arena {
  readonly memory: WebAssembly.Memory;
  /** The whole memory. Growth replaces it. */
  floats: Float32Array;
  /** The exports of the instances that its users share, by name. */
  readonly instances: Record<string, object | undefined> = {};
  /** In rising order, and never touching. The last one of a growing arena has no end. */
  readonly #holes: Block[];
  /** Nothing from here on has been lent yet, so it is still zero. */
  #untouched = SLOTS * SLOT_BYTES;

  constructor(
    bytes: number,
    readonly grows: boolean,
  ) {
    const start = this.#untouched;
    const initial = pagesFor(start + bytes);
    this.memory = orOutOfMemory(() => new WebAssembly.Memory(grows ? { initial } : { initial, maximum: initial }));
    this.floats = new Float32Array(this.memory.buffer);
    this.#holes = [{ start, end: grows ? Infinity : start + bytes }];
  }

  /** Whether a new user may come, who needs `bytes` in one piece, or Infinity for room to grow. */
  welcomes(bytes: number): boolean {
    if (this.grows) return bytes === Infinity && this.floats.byteLength < CROWDED_BYTES;
    return this.#holeFor(bytes) >= 0;
  }

  /** Lends the lowest block that fits. What it holds is undefined until `zero` is called. */
  take(bytes: number): Block {
    const index = this.#holeFor(bytes);
    const hole = this.#holes[index];
    const block = { start: hole.start, end: hole.start + bytes };
    const missing = block.end - this.floats.byteLength;
    if (missing > 0) {
      orOutOfMemory(() => this.memory.grow(pagesFor(missing)));
      this.floats = new Float32Array(this.memory.buffer);
    }
    hole.start = block.end;
    if (hole.start === hole.end) this.#holes.splice(index, 1);
    return block;
  }

  /**
   * A fixed arena writes even to fresh pages, so that the system maps them now and not in the middle of a block of
   * sound. A growing one leaves them alone, since touching a large job's pages all at once would stall the page.
   */
  zero(start: number, end: number): void {
    this.floats.fill(0, start / 4, (this.grows ? Math.min(end, this.#untouched) : end) / 4);
    this.#untouched = Math.max(this.#untouched, end);
  }

  giveBack({ start, end }: Block): void {
    if (start === end) return;
    const holes = this.#holes;
    let index = holes.findIndex((hole) => hole.end >= start);
    if (index < 0) index = holes.length;
    while (index < holes.length && holes[index].start <= end) {
      const [neighbour] = holes.splice(index, 1);
      start = Math.min(start, neighbour.start);
      end = Math.max(end, neighbour.end);
    }
    holes.splice(index, 0, { start, end });
  }

  #holeFor(bytes: number): number {
    return this.#holes.findIndex(({ start, end }) => end - start >= bytes);
  }
}

/** Held weakly: an arena that nobody uses serves the next user, until the garbage collector frees it. */
let arenas: WeakRef<Arena>[] = [];

/** A fixed arena with `bytes` free in one piece, or for Infinity a growing one. */
export function arenaFor(bytes: number): Arena {
  arenas = arenas.filter((held) => held.deref());
  const known = arenas.map((held) => held.deref() as Arena);
  let arena = known.find((candidate) => candidate.welcomes(bytes));
  if (!arena) {
    const usual = Math.min(LAST_FIXED_BYTES, FIRST_FIXED_BYTES * 2 ** known.filter(({ grows }) => !grows).length);
    arena = bytes === Infinity ? new Arena(0, true) : new Arena(Math.max(bytes, usual), false);
    arenas.push(new WeakRef(arena));
  }
  return arena;
}
