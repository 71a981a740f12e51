const BLOCK_SECONDS = 0.01;
/** This much of a pause is kept next to the sound on each side: soft starts and ends, and the closures in words. */
const MARGIN_BLOCKS = 8;
/** The most that one hop skips. */
const STRIDE_BLOCKS = 12;

// Levels are mean squares.
const ALWAYS_QUIET = 1e-6;
const POSSIBLY_NOISE = 1e-4;
const OVER_FLOOR = 10;
const UNDER_PEAK = 0.01;
/** For each block: the floor rises 3 dB a second, and the peak falls 1 dB. */
const FLOOR_RISE = 10 ** (0.3 * BLOCK_SECONDS);
const PEAK_FALL = 10 ** (-0.1 * BLOCK_SECONDS);

/**
 * Remembers which parts of the backlog are pauses. A block is quiet when it is under −60 dB, or else near the noise
 * floor and either under −40 dB or 20 dB under the recent peak.
 */
export class Pauses {
  private readonly block: number;
  /** One flag a block, in a circle. */
  private readonly loud: Uint8Array;
  /** The block that is being filled, and the samples in it. */
  private newest = 0;
  private filled = 0;
  private energy = 1e-30;
  private floor = POSSIBLY_NOISE;
  private peak = ALWAYS_QUIET;

  constructor(sampleRate: number, capacity: number) {
    this.block = Math.round(BLOCK_SECONDS * sampleRate);
    this.loud = new Uint8Array(Math.ceil(capacity / this.block) + 4 * MARGIN_BLOCKS).fill(1);
  }

  /** Takes in the input. When not `listening` it only keeps count, and calls everything sound. */
  hear(input: readonly Float32Array[], from: number, count: number, listening: boolean): void {
    for (const end = from + count; from < end;) {
      const to = Math.min(end, from + this.block - this.filled);
      let { energy } = this;
      if (!listening) energy = 1e30;
      for (let i = from; listening && i < to; i++) {
        for (let c = 0; c < input.length; c++) energy += (input[c][i] * input[c][i]) / input.length;
      }
      this.energy = energy;
      this.filled += to - from;
      from = to;
      if (this.filled === this.block) this.closeBlock();
    }
  }

  /** How many samples may be skipped from `age` samples before the input's end, of which the last `unheard` do not count yet. */
  skippable(age: number, unheard: number): number {
    const { block, loud } = this;
    const here = Math.ceil((age - this.filled) / block);
    const known = Math.max(0, Math.ceil((unheard - this.filled) / block)) + 1;
    let back = here + MARGIN_BLOCKS;
    const last = Math.max(known, here - MARGIN_BLOCKS - STRIDE_BLOCKS);
    while (back >= last && !loud[(this.newest - back + 2 * loud.length) % loud.length]) back--;
    // What has not come yet may be sound, but by then the output is nearly live, and loses nothing.
    const ahead = back < known ? here - back : here - back - 1 - MARGIN_BLOCKS;
    return Math.max(0, Math.min(STRIDE_BLOCKS, ahead)) * block;
  }

  private closeBlock(): void {
    const level = this.energy / this.block;
    // Not listened to, not a number, or beyond any real signal.
    const unknown = !(level < 1e4);
    if (!unknown) {
      this.floor = Math.max(ALWAYS_QUIET / OVER_FLOOR, Math.min(level, this.floor * FLOOR_RISE));
      this.peak = Math.max(ALWAYS_QUIET, level, this.peak * PEAK_FALL);
    }
    const nearFloor = level < OVER_FLOOR * this.floor && level < Math.max(POSSIBLY_NOISE, UNDER_PEAK * this.peak);
    this.loud[this.newest] = unknown || !nearFloor ? 1 : 0;
    this.newest = (this.newest + 1) % this.loud.length;
    this.filled = this.energy = 0;
  }
}
