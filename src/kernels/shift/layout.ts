// What the shifting kernels know of memory. Engines share an instance, so each sets this at the start of a hop.
//
// A row is one float a bin, with spare zeros at both ends. Related rows follow each other `row` bytes apart: a spectrum
// is re, im. Every channel has a block of the same shape, so per-channel data is passed as an offset into that block.

export let row: usize = 0;
/** The address of a list of the blocks of the active channels. */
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

// The rows of a frame, which all channels share. The first holds the magnitudes.
/** Each bin is multiplied by cos + j·sin, which holds its angle and its gain. */
export const COS: usize = 1;
export const SIN: usize = 2;
/** The tangent of half the angle by which a sweep may turn the bin. */
export const LEEWAY: usize = 3;
/** 1 if the bin is delayed with an attack, −1 if with a bass note, and half of that at the edge of such a region. */
export const DELAYED: usize = 4;
