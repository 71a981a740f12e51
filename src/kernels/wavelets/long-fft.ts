// What an FFT needs, beyond short FFTs, to be done in many short steps (Bailey, 1990).
import { bytes, cross, dot, splat, storeTransposed } from '../vector';

/** Writes the columns of a block as rows. Both counts are multiples of 4, and the strides are in bytes. */
export function transpose(from: usize, fromStride: usize, rows: i32, columns: i32, to: usize, toStride: usize): void {
  for (; rows > 0; rows -= 4, from += 4 * fromStride, to += 16) {
    for (let at = from, into = to, end = from + bytes(columns); at < end; at += 16, into += 4 * toStride) {
      const second = at + fromStride,
        third = second + fromStride;
      inline.always(
        storeTransposed(
          into,
          toStride,
          v128.load(at),
          v128.load(second),
          v128.load(third),
          v128.load(third + fromStride),
        ),
      );
    }
  }
}

/** Multiplies value k by exp(j·k·angle). */
export function twiddle(re: usize, im: usize, count: i32, angle: f64): void {
  const laneCos = f32x4(1, f32(Math.cos(angle)), f32(Math.cos(2 * angle)), f32(Math.cos(3 * angle))),
    laneSin = f32x4(0, f32(Math.sin(angle)), f32(Math.sin(2 * angle)), f32(Math.sin(3 * angle))),
    stepCos = Math.cos(4 * angle),
    stepSin = Math.sin(4 * angle);
  let baseCos: f64 = 1,
    baseSin: f64 = 0;
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const cos = cross(splat(f32(baseCos)), laneCos, splat(f32(baseSin)), laneSin),
      sin = dot(splat(f32(baseCos)), laneSin, splat(f32(baseSin)), laneCos),
      x = v128.load(re + at),
      y = v128.load(im + at),
      turned = baseCos * stepCos - baseSin * stepSin;
    v128.store(re + at, cross(x, cos, y, sin));
    v128.store(im + at, dot(x, sin, y, cos));
    baseSin = baseCos * stepSin + baseSin * stepCos;
    baseCos = turned;
  }
}
