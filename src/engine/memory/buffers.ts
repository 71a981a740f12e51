// The kinds of buffer that the steps hand to the kernels. All arithmetic on byte addresses is in this folder.
import type { Kernels } from '../../generated/engine-kernels.js';

/** One engine's WebAssembly memory. Every channel has a block in it, and all blocks have the same shape. */
export interface Heap {
  readonly kernels: Kernels;
  readonly floats: Float32Array;
  readonly firstBlock: number;
  readonly blockBytes: number;
}

/** One or more rows that all channels share. A row holds one float for each bin. */
export class Rows {
  constructor(
    private readonly heap: Heap,
    readonly address: number,
    /** The floats from the first row's start to the last row's end. */
    private readonly length: number,
  ) {}

  clear(): void {
    const first = this.address >> 2;
    this.heap.floats.fill(0, first, first + this.length);
  }

  /** Copies as many of the rows of `other` as this has. */
  copyFrom(other: Rows): void {
    const first = other.address >> 2;
    this.heap.floats.copyWithin(this.address >> 2, first, first + this.length);
  }
}

/** A run of floats that all channels share. */
export class Line {
  readonly address: number;

  constructor(readonly floats: Float32Array) {
    this.address = floats.byteOffset;
  }

  /** A float's address. */
  at(index: number): number {
    return this.address + 4 * index;
  }
}

/** A run of floats that every channel has, at the same `offset` in its block. */
export class Signal {
  constructor(
    private readonly heap: Heap,
    readonly offset: number,
    readonly length: number,
  ) {}

  /** The floats from one channel's samples to the next channel's. */
  get stride(): number {
    return this.heap.blockBytes >> 2;
  }

  /** A sample's offset, for a kernel that goes through the active channels. */
  at(index: number): number {
    return this.offset + 4 * index;
  }

  /** A sample's address, for a kernel that works on one channel. */
  addressOf(channel: number, index: number): number {
    return this.heap.firstBlock + channel * this.heap.blockBytes + this.at(index);
  }

  /** A sample's place in `Memory.floats`. */
  indexOf(channel: number, index: number): number {
    return this.addressOf(channel, index) >> 2;
  }

  /** In the active channels, copies `count` samples of `source`, from `from` on, to the start. */
  copyFrom(source: Signal, from: number, count: number): void {
    this.heap.kernels.copySamples(this.offset, source.at(from), count);
  }

  /** In the active channels, zeroes `count` samples. */
  clear(from: number, count: number): void {
    this.heap.kernels.clearSamples(this.at(from), count);
  }

  /** Copies `count` samples of one channel to the start of another, or of itself. */
  copyChannel(to: number, channel: number, from: number, count: number): void {
    const first = this.indexOf(channel, from);
    this.heap.floats.copyWithin(this.indexOf(to, 0), first, first + count);
  }

  clearChannel(channel: number, from: number, count: number): void {
    const first = this.indexOf(channel, from);
    this.heap.floats.fill(0, first, first + count);
  }
}

/** A row of real parts and a row of imaginary parts, for every channel. */
export class Spectrum extends Signal {}

/** A window, with where it starts in the FFT's circle of samples. A frame's centre is at sample 0 of that circle. */
export interface Window {
  readonly address: number;
  readonly first: number;
  readonly length: number;
}

/** One windowed stretch of the sound, from its analysis until it is played. */
export interface Frame {
  readonly analysed: Spectrum;
  /** The spectrum as it will be played. */
  readonly turned: Spectrum;
  /** Each bin's magnitude over all channels, and how it is to be turned. kernels/shift/layout.ts names the rows. */
  readonly rows: Rows;
  /** The rows as they were before any sweep. They are `rows` itself if the frame is swept only once. */
  readonly seeds: Rows;
  /** The bins that are in use. Those above would not be heard. */
  bins: number;
  meanMagnitude: number;
}
