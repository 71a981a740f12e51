// What the shifting kernels know of memory. Each engine has an instance of its own, so this is per engine.
//
// A row is one float a bin, with spare zeros at both ends. Related rows follow each other `row` bytes apart: a spectrum
// is re, im. Every channel has a block of the same shape, so per-channel data is passed as an offset into that block.

export let row: usize = 0;
/** The address of a list of the blocks of the channels that are being processed. */
let blocks: usize = 0;
export let blocksEnd: usize = 0;

export function setLayout(rowBytes: usize, blockList: usize, count: i32): void {
  row = rowBytes;
  blocks = blockList;
  blocksEnd = blockList + (usize(count) << 2);
}

/** Loop with `for (let entry = firstBlock(); entry < blocksEnd; entry += 4)`, and load the block from `entry`. */
export function firstBlock(): usize {
  return blocks;
}
