const ZERO_CROSSINGS = 16;
const GRID = 1024;

/** Plays `x` at `step` times its speed, band-limited by a Blackman-windowed sinc. */
export function resample(x, step) {
  if (step === 1) return x;
  const cutoff = Math.min(1, 1 / step);
  const reach = Math.ceil(ZERO_CROSSINGS / cutoff);
  const kernel = new Float64Array(reach * GRID + 2).map((_, i) => {
    const distance = i / GRID;
    const angle = Math.PI * Math.min(1, distance / reach);
    const sinc = distance ? Math.sin(Math.PI * cutoff * distance) / (Math.PI * distance) : cutoff;
    return sinc * (0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle));
  });
  const y = new Float32Array(Math.floor(x.length / step));
  for (let i = 0; i < y.length; i++) {
    const centre = i * step;
    const end = Math.min(x.length, centre + reach);
    let sum = 0;
    for (let j = Math.max(0, Math.ceil(centre - reach)); j < end; j++)
      sum += x[j] * kernel[Math.round(Math.abs(j - centre) * GRID)];
    y[i] = sum;
  }
  return y;
}
