import { add, bytes, splat } from '../../vector';
import { Plan } from '../boundary';
import { Frame } from '../frames';
import { reserveRows } from '../memory';

/** The owners of a region that is delayed and not turned. Where there are long frames, those take the place of BASS. */
export const ATTACK: f32 = 1;
export const BASS: f32 = -1;

/**
 * The newest frame's regions. Each runs from one trough of the magnitudes to the next, so it holds about one partial. Noise
 * has a trough every few bins, at random, so no loop branches on one.
 *
 * A column is the address of one float for each region. Up to three more may be read, and hold no power.
 */
@unmanaged
export class Regions {
  /** The bins that are covered, and the bytes of a column that are in use. */
  bins: i32 = 0;
  used: usize = 0;
  /** For each bin, 16 times the number of its region. */
  readonly regionOf: usize;

  // The columns that the seed measures, against a frame that lies `distance` engine samples before this one.
  distance: i32 = 0;
  readonly power: usize;
  /** The centre of power, in bins. */
  readonly centre: usize;
  /** In cycles a sample. */
  readonly frequency: usize;
  /** 0 for a steady partial, and more the less the region resembles what it was. */
  readonly unsteady: usize;
  /** The power that it had, as a share of what it has. */
  readonly earlier: usize;

  // The columns that say what is to be done. The seed starts them, and later steps change them.
  /** In turns. */
  readonly angle: usize;
  readonly gain: usize;
  /** As in `Frame`. */
  readonly leeway: usize;
  /** 0, ATTACK, BASS, or minus the share that a long frame has. */
  readonly owner: usize;

  /** For a step's own use while it runs: a vector of four floats for each region. */
  readonly sums: usize;

  constructor(plan: Plan) {
    this.regionOf = reserveRows(plan);
    this.power = reserveRows(plan);
    this.centre = reserveRows(plan);
    this.frequency = reserveRows(plan);
    this.unsteady = reserveRows(plan);
    this.earlier = reserveRows(plan);
    this.angle = reserveRows(plan);
    this.gain = reserveRows(plan);
    this.leeway = reserveRows(plan);
    this.owner = reserveRows(plan);
    this.sums = reserveSums(plan);
  }

  /** Starts a new region at each trough. */
  cut(frame: Frame): Regions {
    const zero = i32x4.splat(0),
      magnitudes = frame.magnitudes,
      regionOf = this.regionOf,
      end = bytes(frame.bins);
    let last = zero;
    // The first and the last bin are never troughs.
    store<f32>(magnitudes - 4, 0);
    store<f32>(magnitudes + end, -1);
    for (let at: usize = 0; at < end; at += 16) {
      const here = v128.load(magnitudes + at);
      const trough = v128.and(
        f32x4.lt(here, v128.load(magnitudes + at - 4)),
        f32x4.le(here, v128.load(magnitudes + at + 4)),
      );
      let steps = v128.and(trough, i32x4.splat(16));
      steps = i32x4.add(steps, v128.shuffle<i32>(zero, steps, 3, 4, 5, 6));
      steps = i32x4.add(steps, v128.shuffle<i32>(zero, steps, 2, 3, 4, 5));
      v128.store(regionOf + at, i32x4.add(last, steps));
      last = i32x4.add(last, v128.shuffle<i32>(steps, steps, 3, 3, 3, 3));
    }
    this.bins = frame.bins;
    this.used = (usize(i32x4.extract_lane(last, 0)) >> 2) + 4;
    return this;
  }

  /** The place in a column of the region that holds `bin`, in bytes. */
  holding(bin: i32): usize {
    assert(u32(bin) < u32(this.bins));
    return load<usize>(this.regionOf + bytes(bin)) >> 2;
  }

  /** The bytes of a column that hold the regions up to `bin`, in whole vectors. A bin above the band counts as its last. */
  upTo(bin: f64): usize {
    return (this.holding(i32(min<f64>(this.bins - 1, bin))) + 16) & ~15;
  }

  /** Zeroes the sums of the three entries after the last region. */
  closeSums(sums: usize): void {
    for (let at: usize = 0; at < 48; at += 16) v128.store(sums + 4 * this.used + at, splat(0));
  }
}

/** Room for a vector for each region, of which there is at most one for every two bins. */
export function reserveSums(plan: Plan): usize {
  return reserveRows(plan, 2);
}

/**
 * Adds four terms of four bins to their regions' vectors at `sums`. `sum` is the total so far of the region that the
 * previous bin was in, and the new total is returned. A trough counts for neither side.
 */
export function addToRegions(sum: v128, a: v128, b: v128, c: v128, d: v128, regionOf: usize, sums: usize): v128 {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
    abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7),
    cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
    cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  const keep = i32x4.eq(v128.load(regionOf), v128.load(regionOf - 4));
  sum = v128.and(add(sum, v128.shuffle<f64>(abLow, cdLow, 0, 2)), v128.shuffle<i32>(keep, keep, 0, 0, 0, 0));
  v128.store(sums + load<usize>(regionOf), sum);
  sum = v128.and(add(sum, v128.shuffle<f64>(abLow, cdLow, 1, 3)), v128.shuffle<i32>(keep, keep, 1, 1, 1, 1));
  v128.store(sums + load<usize>(regionOf, 4), sum);
  sum = v128.and(add(sum, v128.shuffle<f64>(abHigh, cdHigh, 0, 2)), v128.shuffle<i32>(keep, keep, 2, 2, 2, 2));
  v128.store(sums + load<usize>(regionOf, 8), sum);
  sum = v128.and(add(sum, v128.shuffle<f64>(abHigh, cdHigh, 1, 3)), v128.shuffle<i32>(keep, keep, 3, 3, 3, 3));
  v128.store(sums + load<usize>(regionOf, 12), sum);
  return sum;
}
