// Sums over runs of numbers.

export const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);

export const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 0);

/** Always one of the values, so that a median of whole samples is a whole sample. */
export const quantile = (values: Float64Array, share: number): number =>
  values.slice().sort()[Math.floor(share * (values.length - 1))];

/** For each sample, the energy of the `length` samples that end with it. */
export function runningEnergy(samples: Float64Array, length: number): Float64Array {
  let energy = 0;
  return samples.map((value, i) => {
    energy += value ** 2 - (i < length ? 0 : samples[i - length] ** 2);
    return Math.max(0, energy);
  });
}
