// The mix of the active channels. Choices that all channels share are made on it, once.
//
// Each block begins with three floats: the channel's running product with the first active channel, its running energy,
// and whether it is inverted in the mix, so that channels in opposite phase do not cancel.
import { add, bytes, mul, splat, sumOfLanes } from '../vector';
import { blocksEnd, firstBlock } from './layout';

const INVERTED: usize = 8;
/** The correlation below which a channel is inverted. It is put back above 0. */
const OPPOSITE: f32 = -0.5;

/** Follows each channel's polarity over `count` new samples, after which three must be zero. The past keeps the share `kept`. */
export function followPolarity(samples: usize, count: i32, kept: f32): void {
  const leader = load<usize>(firstBlock());
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
    const block = load<usize>(entry);
    let products = splat(0),
      squares = products;
    for (let at = samples, end = at + bytes(count); at < end; at += 16) {
      const x = v128.load(block + at);
      products = add(products, mul(x, v128.load(leader + at)));
      squares = add(squares, mul(x, x));
    }
    // The constants keep a long decay out of the denormal range.
    const product = kept * load<f32>(block) + sumOfLanes(products) + 1e-20,
      energy = kept * load<f32>(block, 4) + sumOfLanes(squares) + 1e-20;
    store<f32>(block, product);
    store<f32>(block, energy, 4);
    if (product >= 0) store<f32>(block, 0, INVERTED);
    else if (product < OPPOSITE * sqrt(energy) * sqrt(load<f32>(leader, 4))) store<f32>(block, -0.0, INVERTED);
  }
}

/** Writes the mix of `count` floats at the offset `from` to the address `to`, in whole vectors. */
export function mixChannels(to: usize, from: usize, count: i32): void {
  let entry = firstBlock(),
    sum = load<usize>(entry) + from;
  if (entry + 4 == blocksEnd) memory.copy(to, sum, bytes(count));
  for (entry += 4; entry < blocksEnd; entry += 4, sum = to) {
    const x = load<usize>(entry) + from,
      sign = v128.load32_splat(load<usize>(entry), INVERTED);
    for (let at: usize = 0; at < bytes(count); at += 16)
      v128.store(to + at, add(v128.load(sum + at), v128.xor(sign, v128.load(x + at))));
  }
}
