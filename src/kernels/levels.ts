// Logarithms and powers of two, four at once, from a float's own exponent.
import { add, mul, splat, sub } from './vector';

/** Within 0.002, for an `x` above 0. */
export function logs2(x: v128): v128 {
  const fraction = mul(f32x4.convert_i32x4_s(v128.and(x, i32x4.splat(0x7fffff))), splat(1.0 / 0x800000)),
    bend = mul(mul(fraction, sub(splat(1), fraction)), sub(splat(0.42286), mul(splat(0.15922), fraction)));
  return add(sub(mul(f32x4.convert_i32x4_s(x), splat(1.0 / 0x800000)), splat(127)), bend);
}

/** Within 0.02 %, for an `x` between −126 and 127. */
export function exps2(x: v128): v128 {
  const whole = f32x4.floor(x),
    fraction = sub(x, whole),
    bend = mul(mul(fraction, sub(splat(1), fraction)), add(splat(0.30457), mul(splat(0.07824), fraction))),
    // Adding 2²³ leaves a whole number in a float's lowest bits.
    power = i32x4.shl(add(whole, splat(127 + 0x800000)), 23);
  return mul(power, sub(add(splat(1), fraction), bend));
}
