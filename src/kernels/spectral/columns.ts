// Between a frame, whose bins lie side by side, and a column of rows that are `stride` bytes apart.
import { bytes, mul, splat } from '../vector';

/** Reads whole vectors, so the rows are padded with zeros to a multiple of four. */
export function readColumn(column: usize, stride: usize, bins: i32, scale: f32, frame: usize): void {
  const gain = splat(scale);
  for (const end = frame + bytes(bins); frame < end; frame += 16, column += 4 * stride) {
    let values = v128.load32_zero(column);
    values = v128.load32_lane(column + stride, values, 1);
    values = v128.load32_lane(column + 2 * stride, values, 2);
    values = v128.load32_lane(column + 3 * stride, values, 3);
    v128.store(frame, mul(gain, values));
  }
}

export function writeColumn(column: usize, stride: usize, bins: i32, frame: usize): void {
  for (const end = frame + bytes(bins); frame < end; frame += 4, column += stride) store<f32>(column, load<f32>(frame));
}

/** Multiplies `count` floats, rounded up to whole vectors, in place. */
export function amplify(values: usize, count: i32, gain: f32): void {
  for (const end = values + bytes(count); values < end; values += 16)
    v128.store(values, mul(splat(gain), v128.load(values)));
}
