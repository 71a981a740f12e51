// One pass of the truncated, on-the-fly consistency update over one frame (Le Roux 2010, equation 9 and section 3.2).
// It works on one channel, the first that is active.
import { add, bytes, cross, dot, mul, splat, sub } from '../vector';
import { COS, LEEWAY, SIN, firstBlock, row } from './layout';

/** Vectors are visited in this many interleaved runs, so that none waits for the stores of the one before it. */
const RUNS: usize = 3;

/** The bins below 0 Hz are the conjugates of those above. */
function mirror(turned: usize, order: i32): void {
  for (let at: usize = 4; at <= bytes(order); at += 4) {
    store<f32>(turned - at, load<f32>(turned + at));
    store<f32>(turned + row - at, -load<f32>(turned + row + at));
  }
}

/**
 * Turns each bin whose magnitude is over `threshold` towards G, and returns how many those were.
 *
 * G is `others`, which is what all other frames add to this one, plus this frame's own bins within `order`, weighted.
 * `weights` holds re, im for distances 0 to `order`; those on the other side are their conjugates (section 3.2.3).
 * The angle stays within its leeway of the turn in `seeds` (Sato 2012, equation 15). The new turn goes to `frame`.
 */
export function sweep(
  frame: usize,
  seeds: usize,
  analysed: usize,
  turned: usize,
  others: usize,
  weights: usize,
  order: i32,
  bins: i32,
  threshold: f32,
): i32 {
  const gap = row,
    block = load<usize>(firstBlock()),
    one = splat(1),
    own = v128.load32_splat(weights),
    reach = bytes(order);
  let updated = 0;
  analysed += block;
  turned += block;
  others += block;
  mirror(turned, order);
  for (let run: usize = 0; run < RUNS; run++) {
    for (let at = run * 16; at < bytes(bins); at += RUNS * 16) {
      const leeway = v128.load(frame + LEEWAY * gap + at),
        chosen = v128.and(f32x4.gt(v128.load(frame + at), splat(threshold)), f32x4.gt(leeway, splat(0)));
      if (!v128.any_true(chosen)) continue;
      updated += popcnt(i32x4.bitmask(chosen));

      const yr = turned + at,
        yi = yr + gap;
      let gr = add(v128.load(others + at), mul(own, v128.load(yr))),
        gi = add(v128.load(others + gap + at), mul(own, v128.load(yi)));
      for (let apart: usize = 4; apart <= reach; apart += 4) {
        const wr = v128.load32_splat(weights + 2 * apart),
          wi = v128.load32_splat(weights + 2 * apart, 4);
        const belowR = v128.load(yr - apart),
          aboveR = v128.load(yr + apart),
          belowI = v128.load(yi - apart),
          aboveI = v128.load(yi + apart);
        gr = add(gr, cross(wr, add(belowR, aboveR), wi, sub(belowI, aboveI)));
        gi = add(gi, dot(wr, add(belowI, aboveI), wi, sub(belowR, aboveR)));
      }
      const xr = v128.load(analysed + at),
        xi = v128.load(analysed + gap + at),
        re = dot(gr, xr, gi, xi),
        im = cross(gi, xr, gr, xi);

      // The wanted angle from the seed, scaled first so that its square stays within a float's range.
      const seedCos = v128.load(seeds + COS * gap + at),
        seedSin = v128.load(seeds + SIN * gap + at);
      const scale = f32x4.div(one, add(add(f32x4.abs(re), f32x4.abs(im)), splat(1e-30)));
      const offR = mul(scale, dot(re, seedCos, im, seedSin)),
        offI = mul(scale, cross(im, seedCos, re, seedSin));
      // As tan(angle / 2), which needs no trigonometry to limit and to turn back into cos and sin.
      const wanted = f32x4.div(offI, f32x4.pmax(splat(1e-20), add(f32x4.sqrt(dot(offR, offR, offI, offI)), offR)));
      const half = f32x4.pmax(f32x4.neg(leeway), f32x4.pmin(leeway, wanted)),
        square = mul(half, half);
      const norm = f32x4.div(one, add(one, square)),
        offCos = mul(norm, sub(one, square)),
        offSin = mul(norm, add(half, half));
      const cos = v128.bitselect(cross(seedCos, offCos, seedSin, offSin), v128.load(frame + COS * gap + at), chosen),
        sin = v128.bitselect(dot(seedCos, offSin, seedSin, offCos), v128.load(frame + SIN * gap + at), chosen);
      v128.store(frame + COS * gap + at, cos);
      v128.store(frame + SIN * gap + at, sin);
      v128.store(yr, cross(xr, cos, xi, sin));
      v128.store(yi, dot(xr, sin, xi, cos));
    }
  }
  return updated;
}
