import { RingBuffer } from 'ringbuf.js';
import { copySamples, samplesOf, type Samples } from './samples.js';

/** One buffer a channel. Shared buffers reach another thread whole through `postMessage`. */
export type RingStorage = ArrayBufferLike[];

/**
 * ringbuf.js starts its storage with a write and a read index, and keeps one slot free. It has no peek or skip, and its
 * `pop` allocates while it is cold, so the reading here relies on that layout. ring.test.js pins it.
 */
const HEADER_BYTES = 8;
/** The frames that count as few, for `moveToStart`. */
const NEAR_START = 2048;

/**
 * WebKitGTK can be isolated and still lack the constructor; Node has it and no notion of isolation.
 * A Firefox content script, known by its `cloneInto`, cannot post shared memory even on an isolated page.
 */
export function canShareMemory(): boolean {
  if ('cloneInto' in globalThis) return false;
  return typeof SharedArrayBuffer === 'function' && (typeof crossOriginIsolated === 'undefined' || crossOriginIsolated);
}

export function createRingStorage(channels: number, frames: number, shared: boolean): RingStorage {
  const bytes = HEADER_BYTES + 4 * (frames + 1);
  return Array.from({ length: channels }, () => (shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)));
}

/**
 * A wait-free queue of audio frames, for one writing and one reading thread. No method allocates.
 * Each channel is a ring of its own, so nothing is interleaved. Both sides go through the channels in order, so the
 * last one says what is complete.
 */
export class SampleRing {
  readonly channels: number;
  readonly capacity: number;
  readonly #rings: RingBuffer[];
  readonly #last: RingBuffer;
  readonly #indexes: Uint32Array[];
  readonly #slots: Samples[];

  constructor(storage: RingStorage) {
    // Its declarations ask for shared memory, but within one thread any buffer works.
    this.#rings = storage.map((buffer) => new RingBuffer(buffer as SharedArrayBuffer, Float32Array));
    this.#indexes = storage.map((buffer) => new Uint32Array(buffer, 0, 2));
    this.#slots = storage.map((buffer) => samplesOf(new Float32Array(buffer, HEADER_BYTES)));
    this.#last = this.#rings[storage.length - 1];
    this.channels = storage.length;
    this.capacity = this.#last.capacity() | 0;
  }

  get readable(): number {
    return this.#last.availableRead();
  }

  get writable(): number {
    return this.#last.availableWrite();
  }

  /** Writer only. `count` must fit. */
  write(channels: readonly Float32Array[], from: number, count: number): void {
    for (let c = 0; c < this.#rings.length; c++) this.#rings[c].push(channels[c], count, from);
  }

  /** Reader only. Channel c goes to `at + c * stride`. */
  read(to: Samples, at: number, stride: number, count: number): void {
    this.peek(0, to, at, stride, count);
    this.skip(count);
  }

  /** Reader only. Copies `count` frames from `offset` frames on, as `read` does, and leaves them in the ring. */
  peek(offset: number, to: Samples, at: number, stride: number, count: number): void {
    const length = this.capacity + 1;
    const first = (Atomics.load(this.#indexes[0], 1) + offset) % length;
    const beforeEnd = Math.min(count, length - first);
    for (let c = 0; c < this.#slots.length; c++, at += stride) {
      copySamples(to, at, this.#slots[c], first, beforeEnd);
      copySamples(to, at + beforeEnd, this.#slots[c], 0, count - beforeEnd);
    }
  }

  /** Reader only. Popping minutes of sound would stall the audio thread. */
  skip(count: number): void {
    for (let c = 0; c < this.#indexes.length; c++) {
      Atomics.store(this.#indexes[c], 1, (Atomics.load(this.#indexes[c], 1) + count) % (this.capacity + 1));
    }
  }

  /**
   * Only for a thread that is both writer and reader. Moves a short queue back to the storage's start, by a multiple of
   * `grain`, so that a long ring that is nearly empty touches only a few pages.
   */
  moveToStart(grain: number): void {
    const write = this.#indexes[0][0];
    const read = this.#indexes[0][1];
    if (read < NEAR_START || write < read || write - read > NEAR_START) return;
    const first = read % grain;
    for (let c = 0; c < this.#slots.length; c++) {
      this.#slots[c].floats.copyWithin(first, read, write);
      this.#indexes[c][0] = first + write - read;
      this.#indexes[c][1] = first;
    }
  }
}
