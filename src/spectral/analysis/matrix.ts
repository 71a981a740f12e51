/** The number of columns. Refuses rows that do not form a matrix. */
export function checkMatrix(name: string, counts: readonly number[]): number {
  if (counts.length > 0 && counts.every((count) => count === counts[0])) return counts[0];
  throw new RangeError(`${name} must have rows of one length; use stft(), gridWavelet() or cwt({ matrix: true })`);
}
