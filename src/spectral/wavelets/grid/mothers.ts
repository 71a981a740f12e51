// Mother wavelets in closed form. Time is in cycles of the frequency at which the response peaks.

export interface Mother {
  /** The α of the Cauchy wavelet that is as wide. */
  alpha: number;
  /** The time on each side beyond which it counts as zero. */
  reach: number;
  envelope(time: number): number;
  phase(time: number): number;
}

/** A Cauchy wavelet never ends, so it is cut where its envelope is 80 dB down. */
const CUT = 1e-4;

/** The inverse Fourier transform of ξ^order·exp(−2πξ), which is (1 − iz)^−(order + 1). */
export function cauchy(alpha: number): Mother {
  const order = (alpha - 1) / 2;
  const rate = (2 * Math.PI) / order;
  return {
    alpha,
    reach: Math.sqrt(CUT ** (-2 / (order + 1)) - 1) / rate,
    envelope: (time) => (1 + (rate * time) ** 2) ** (-(order + 1) / 2),
    phase: (time) => (order + 1) * Math.atan(rate * time),
  };
}

/** The inverse Fourier transform of sinc⁴(ξ − cycles): a cubic B-spline with `cycles` turns between its knots. */
export function bSpline(cycles: number): Mother {
  const cube = (x: number) => Math.max(0, x) ** 3;
  return {
    // Holighaus and others (2023), section IV-A: 3, 6 and 10 match α = 257, 1024 and 2842.
    alpha: 28.45 * cycles ** 2,
    reach: 2 * cycles,
    envelope: (time) => cube(2 - Math.abs(time / cycles)) - 4 * cube(1 - Math.abs(time / cycles)),
    phase: (time) => 2 * Math.PI * time,
  };
}
