// The FFT's twiddles. The standard library's sine and cosine would add a kilobyte to every app, for angles that never come.

/** Taylor's series, which is exact to a double's precision within a quarter turn of zero. `turns` is from −¼ to ¾. */
function sine(turns: f64): f64 {
  const angle = 2 * Math.PI * (turns > 0.25 ? 0.5 - turns : turns);
  let sum: f64 = 1;
  for (let n = 20; n > 0; n -= 2) sum = 1 - (sum * angle * angle) / f64(n * (n + 1));
  return angle * sum;
}

/** Stores e^(−2πj·k/size) as two floats a vector apart, for k up to ¾ of the size. */
export function storeTwiddle(at: usize, k: i32, size: i32): void {
  const turns = f64(k) / f64(size);
  store<f32>(at, f32(-sine(turns - 0.25)));
  store<f32>(at, f32(-sine(turns)), 16);
}
