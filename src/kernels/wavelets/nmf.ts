// One band's part in Itakura-Saito factorisation. Counts are multiples of 4.
import { add, bytes, mul, splat, sumOfLanes } from '../vector';

/**
 * Forms the band's model m = floor + Σ weights[k]·activations[k], and writes the two sides of the divergence's
 * gradient: power/m² to `pull` and 1/m to `push`. The activations are rows of `count` floats, end to end.
 */
export function gradientParts(
  weights: usize,
  activations: usize,
  components: i32,
  floor: f32,
  power: usize,
  pull: usize,
  push: usize,
  count: i32,
): void {
  const row = bytes(count),
    last = weights + bytes(components);
  for (let at: usize = 0; at < row; at += 16) {
    let model = splat(floor);
    for (let weight = weights, from = activations + at; weight < last; weight += 4, from += row) {
      model = add(model, mul(v128.load32_splat(weight), v128.load(from)));
    }
    const inverse = f32x4.div(splat(1), model);
    v128.store(push + at, inverse);
    v128.store(pull + at, mul(mul(v128.load(power + at), inverse), inverse));
  }
}

/** Σ r − ln r − 1 with r = power·push. One logarithm serves eight cells. */
export function divergence(power: usize, push: usize, count: i32): f64 {
  let total: f64 = -count;
  for (let at: usize = 0, end = bytes(count); at < end;) {
    let product = f64x2.splat(1);
    for (const stop = min(end, at + 32); at < stop; at += 16) {
      const ratio = mul(v128.load(power + at), v128.load(push + at)),
        high = v128.shuffle<f32>(ratio, ratio, 2, 3, 0, 1);
      total += sumOfLanes(ratio);
      product = f64x2.mul(product, f64x2.mul(f64x2.promote_low_f32x4(ratio), f64x2.promote_low_f32x4(high)));
    }
    total -= Math.log(f64x2.extract_lane(product, 0) * f64x2.extract_lane(product, 1));
  }
  return total;
}
