// Windowed-sinc interpolation. It has no low-pass of its own: the engine removes what would alias in the spectrum.
import { add, bytes, dot, mul, splat, sumOfLanes } from '../vector';
import { copySamples } from './frames';
import { blocksEnd, firstBlock } from './layout';

// As in runtime/interpolator.ts, which builds the table: for each phase, 24 taps and their 24 steps to the next phase.
const TAPS = 24;
const PHASES = 64;

function taps(at: usize, between: v128): v128 {
  return add(v128.load(at), mul(between, v128.load(at, TAPS * 4)));
}

/**
 * Reads every channel at a moving position, until `count` samples are made or the position reaches its limit, and
 * returns how many were made. `head` holds five doubles: position, step, the step to ease towards, the share of the
 * way that it eases each sample, and the limit. The first two are updated.
 */
export function resample(head: usize, table: usize, from: usize, to: usize, count: i32): i32 {
  let position = load<f64>(head),
    step = load<f64>(head, 8),
    made = 0;
  const goal = load<f64>(head, 16),
    ease = load<f64>(head, 24),
    limit = load<f64>(head, 32);
  const first = firstBlock(),
    end = blocksEnd;
  // At a fixed step, silence needs no filter, and nor do whole samples.
  if (step == goal && (first == end || (step == 1 && position == floor(position)))) {
    made = i32(max(0, min(f64(count), ceil((limit - position) / step))));
    copySamples(to, from + bytes(i32(position)), made);
    store<f64>(head, position + step * made);
    return made;
  }
  from -= bytes(TAPS / 2 - 1);
  for (; made < count && position < limit; made++, to += 4) {
    if (first < end) {
      // Fixed point: whole samples, then 6 bits of phase, then 16 bits between phases.
      const fixed = i64(position * f64(PHASES << 16));
      const at = table + usize(i32(fixed >> 16) & (PHASES - 1)) * TAPS * 8;
      const between = splat(f32(i32(fixed) & 0xffff) * (1.0 / 0x10000));
      const a = taps(at, between),
        b = taps(at + 16, between),
        c = taps(at + 32, between),
        d = taps(at + 48, between),
        e = taps(at + 64, between),
        f = taps(at + 80, between);
      const start = from + bytes(i32(fixed >> 22));
      let entry = first;
      do {
        const block = load<usize>(entry),
          x = block + start;
        const outer = add(dot(a, v128.load(x), b, v128.load(x, 16)), dot(e, v128.load(x, 64), f, v128.load(x, 80)));
        store<f32>(block + to, sumOfLanes(add(outer, dot(c, v128.load(x, 32), d, v128.load(x, 48)))));
        entry += 4;
      } while (entry < end);
    }
    position += step;
    step += (goal - step) * ease;
  }
  store<f64>(head, position);
  store<f64>(head, step, 8);
  return made;
}
