// The grid's atoms from their definitions in frequency, and frame bounds by brute force, in double precision.

export const cauchyResponse = (alpha) => (ratio) =>
  ratio > 0 ? (ratio * Math.exp(1 - ratio)) ** ((alpha - 1) / 2) : 0;

export const bSplineResponse = (cycles) => (ratio) => {
  const angle = Math.PI * cycles * (ratio - 1);
  return angle === 0 ? 1 : (Math.sin(angle) / angle) ** 4;
};

/** One period of a band's atom at `time` samples, with unit energy (a half for band 0). */
export function atom({ response, bands, compensation }, band, time, period) {
  const [centre, scale] = [band, Math.max(band, compensation)].map((index) => index / (2 * bands));
  const [re, im] = [new Float64Array(period), new Float64Array(period)];
  for (let bin = -2 * period; bin < 3 * period; bin++) {
    const weight = response(1 + (bin / period - centre) / scale);
    for (let t = 0; t < period && weight > 1e-9; t++) {
      re[t] += weight * Math.cos((2 * Math.PI * bin * (t - time)) / period);
      im[t] += weight * Math.sin((2 * Math.PI * bin * (t - time)) / period);
    }
  }
  const norm = Math.hypot(...re, ...im) * (band === 0 ? Math.SQRT2 : 1);
  return { re: re.map((x) => x / norm), im: im.map((x) => x / norm) };
}

export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

/** Whether sign·(matrix − shift·I) is positive definite, by Gaussian elimination. */
function isDefinite(matrix, shift, sign) {
  const rows = matrix.map((row, i) => row.map((value, j) => sign * (value - (i === j ? shift : 0))));
  return rows.every((pivot, i) => {
    for (const row of rows.slice(i + 1)) {
      const factor = row[i] / pivot[i];
      for (let j = i; j < row.length; j++) row[j] -= factor * pivot[j];
    }
    return pivot[i] > 0;
  });
}

function extremeEigenvalue(matrix, sign) {
  let [low, high] = [0, 64];
  while (high - low > 1e-4) {
    const middle = (low + high) / 2;
    if (isDefinite(matrix, middle, sign) === sign > 0) low = middle;
    else high = middle;
  }
  return low;
}

/** The condition number of the whole frame operator, for a period of `columns` hops. */
export function bruteForceRatio(bank, hop, columns, delayOf) {
  const period = hop * columns;
  const matrix = Array.from({ length: period }, () => new Float64Array(period));
  for (let band = 0; band <= bank.bands; band++) {
    const { re, im } = atom(bank, band, hop * delayOf(band), period);
    for (let shift = 0; shift < period; shift += hop) {
      for (let i = 0; i < period; i++) {
        const row = matrix[(i + shift) % period];
        for (let j = 0; j < period; j++) row[(j + shift) % period] += re[i] * re[j] + im[i] * im[j];
      }
    }
  }
  return extremeEigenvalue(matrix, -1) / extremeEigenvalue(matrix, 1);
}
