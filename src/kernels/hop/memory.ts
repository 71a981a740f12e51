// The kinds of buffer that the steps set aside. All of it is set aside once, in their constructors.
import { Blocks, Signal } from '../blocks';
import { roundUp } from '../math';
import { bytes } from '../vector';
import { MAX_ORDER, Plan } from './boundary';

/** A run of floats that all channels share. */
@unmanaged
export class Floats {
  [key: number]: f32;
  readonly address: usize;

  constructor(readonly length: i32) {
    this.address = heap.alloc(bytes(length));
  }

  /** The address of float `index`, from which `count` floats are to be used. */
  at(index: i32, count: i32): usize {
    assert(index >= 0 && count >= 0 && index + count <= this.length);
    return this.address + bytes(index);
  }

  @operator('[]')
  get(index: i32): f32 {
    return load<f32>(this.at(index, 1));
  }

  @operator('[]=')
  set(index: i32, value: f32): void {
    store<f32>(this.at(index, 1), value);
  }

  clear(from: i32, count: i32): void {
    memory.fill(this.at(from, count), 0, bytes(count));
  }

  /** Moves `count` floats from `from` on to the start. */
  slide(from: i32, count: i32): void {
    memory.copy(this.address, this.at(from, count), bytes(count));
  }
}

/**
 * A row holds one float for each bin. It has this many bytes of zeros on both sides, so that a loop may read past its
 * ends.
 */
const MARGIN: usize = 4 * MAX_ORDER;

/** The bins of a whole spectrum, rounded up to whole vectors. */
export function allBinsOf(plan: Plan): i32 {
  return plan.size / 2 + 4;
}

/** From one row to the next. */
export function rowBytesOf(plan: Plan): usize {
  return bytes(plan.size / 2) + 3 * MARGIN;
}

/** Returns the address of the first of `count` rows that all channels share. */
export function reserveRows(plan: Plan, count: i32 = 1): usize {
  return heap.alloc(usize(count) * rowBytesOf(plan)) + MARGIN;
}

/** The offsets of a row of real parts and a row of imaginary parts, which every channel has. */
@unmanaged
export class Spectrum {
  constructor(
    readonly re: usize,
    readonly im: usize,
    /** Both rows and the zeros between them, for copying. */
    readonly whole: Signal,
  ) {}
}

/** The channels' blocks. The steps add their buffers to the shape, and then `allocate` is called. */
@unmanaged
export class Store {
  readonly all: Blocks = Blocks.make();
  /** One more block, for the mix of the channels. */
  readonly mix: Blocks = Blocks.make();
  blockBytes: usize = 0;

  constructor(private readonly plan: Plan) {}

  addSignal(length: i32): Signal {
    assert(this.all.count == 0);
    const signal = new Signal(this.blockBytes, length);
    this.blockBytes += bytes(roundUp(length, 16));
    return signal;
  }

  addSpectrum(plan: Plan): Spectrum {
    const row = rowBytesOf(plan),
      re = this.addSignal(i32(row >> 1)).offset + MARGIN;
    return new Spectrum(re, re + row, new Signal(re, i32(row >> 2) + allBinsOf(plan)));
  }

  allocate(): void {
    const first = heap.alloc(usize(this.plan.channels + 1) * this.blockBytes);
    for (let c = 0; c < this.plan.channels; c++) this.all.add(first + usize(c) * this.blockBytes);
    this.mix.add(first + usize(this.plan.channels) * this.blockBytes);
  }
}

/** A fixed number of objects. */
@unmanaged
export class List<T> {
  [key: number]: T;
  private readonly address: usize;

  constructor(readonly length: i32) {
    this.address = heap.alloc(bytes(length));
  }

  @operator('[]')
  get(index: i32): T {
    assert(u32(index) < u32(this.length));
    return changetype<T>(load<usize>(this.address + bytes(index)));
  }

  @operator('[]=')
  set(index: i32, value: T): void {
    assert(u32(index) < u32(this.length));
    store<usize>(this.address + bytes(index), changetype<usize>(value));
  }
}
