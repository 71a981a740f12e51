/** The F-measure of `found` against `wanted`, both sorted times in seconds. Each onset matches at most once. */
export function scoreOnsets(found, wanted, tolerance = 0.05) {
  let [hits, i, j] = [0, 0, 0];
  while (i < found.length && j < wanted.length) {
    if (Math.abs(found[i] - wanted[j]) <= tolerance) [hits, i, j] = [hits + 1, i + 1, j + 1];
    else if (found[i] < wanted[j]) i++;
    else j++;
  }
  return (2 * hits) / (found.length + wanted.length);
}
