export const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

export const peakOf = (values: Float32Array): number => values.reduce((peak, x) => Math.max(peak, Math.abs(x)), 0);

/** The nearest multiple of `step`, without the stray digits of binary fractions. */
export const roundTo = (value: number, step: number): number => Number((Math.round(value / step) * step).toFixed(6));
