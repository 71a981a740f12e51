import { add, bytes, mul, splat, sub } from '../../vector';

/**
 * Writes for each lag below `lags`, a multiple of 16, how alike the `length` samples at `now` and those a lag earlier are,
 * from −1 to 1: their product over the mean of their energies. Returns the mean square of the samples at `now`.
 */
export function compareLags(likeness: usize, now: usize, length: i32, lags: i32): f32 {
  for (let lag = 0; lag < lags; lag += 16) {
    const back = bytes(lag + 15);
    let a = splat(0),
      b = a,
      c = a,
      d = a;
    for (let at = now, end = now + bytes(length); at < end; at += 4) {
      const x = v128.load32_splat(at),
        then = at - back;
      a = add(a, mul(x, v128.load(then, 48)));
      b = add(b, mul(x, v128.load(then, 32)));
      c = add(c, mul(x, v128.load(then, 16)));
      d = add(d, mul(x, v128.load(then)));
    }
    const to = likeness + bytes(lag);
    v128.store(to, v128.shuffle<f32>(a, a, 3, 2, 1, 0));
    v128.store(to, v128.shuffle<f32>(b, b, 3, 2, 1, 0), 16);
    v128.store(to, v128.shuffle<f32>(c, c, 3, 2, 1, 0), 32);
    v128.store(to, v128.shuffle<f32>(d, d, 3, 2, 1, 0), 48);
  }
  const energy = load<f32>(likeness);
  let both = energy + energy;
  for (let at: usize = 0; at < bytes(lags); at += 4) {
    store<f32>(likeness + at, (2 * load<f32>(likeness + at)) / (abs(both) + 1e-20));
    const entering = load<f32>(now - at - 4),
      leaving = load<f32>(now + bytes(length) - at - 4);
    both += entering * entering - leaving * leaving;
  }
  return energy / f32(length);
}

/** Writes minus the squared distance of the `length` samples at `now` from those earlier, for `lag + 4` down to `lag − 3`. */
export function compareNear(to: usize, now: usize, length: i32, lag: i32): void {
  let far = splat(0),
    near = far;
  for (let at = now, end = now + bytes(length); at < end; at += 4) {
    const x = v128.load32_splat(at),
      a = sub(x, v128.load(at - bytes(lag + 4))),
      b = sub(x, v128.load(at - bytes(lag)));
    far = sub(far, mul(a, a));
    near = sub(near, mul(b, b));
  }
  v128.store(to, far);
  v128.store(to, near, 16);
}
