// The STFT and the papers' equations, written out plainly in double precision. A cell is [re, im], and cells[m][n] is
// frame m, bin n.

export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const turn = (angle) => [Math.cos(angle), Math.sin(angle)];
const total = (terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
export const range = (first, end) => Array.from({ length: end - first }, (_, i) => first + i);

export function windowOf({ size, window = 'hann', windowLength = size }) {
  const shape = {
    hann: (t) => Math.sin((Math.PI * t) / windowLength) ** 2,
    hamming: (t) => 0.08 + 0.92 * Math.sin((Math.PI * t) / windowLength) ** 2,
    sine: (t) => Math.cos((Math.PI * (t - (windowLength - 1) / 2)) / windowLength),
  }[window];
  const values = shape ? range(0, windowLength).map(shape) : window;
  return range(0, size).map((t) => values[t - Math.floor((size - values.length) / 2)] ?? 0);
}

/** The frames centred on `centres`. */
export function referenceStft(options, samples, centres) {
  const { size, padding } = options;
  const window = windowOf(options);
  const last = samples.length - 1;
  const sampleAt = (t) => samples[padding === 'reflect' ? last - Math.abs(last - Math.abs(t)) : t] ?? 0;
  return centres.map((centre) => {
    const frame = window.map((value, t) => value * sampleAt(centre - (size >> 1) + t));
    return range(0, (size >> 1) + 1).map((n) =>
      total(frame.map((x, t) => times([x, 0], turn((-2 * Math.PI * n * t) / size)))),
    );
  });
}

export const toCells = ({ re, im }) => Array.from(re[0], (_, m) => re.map((row, n) => [row[m], im[n][m]]));

export function toCoefficients(cells, length) {
  const part = (index) => cells[0].map((_, n) => Float32Array.from(cells, (frame) => frame[n][index]));
  return { re: part(0), im: part(1), length };
}

/** The energy of the whole spectra, mirror images included. An odd size has no bin at the Nyquist frequency. */
export function energyOf(cells, size = 0) {
  const weight = (frame, n) => (n === 0 || (n === frame.length - 1 && size % 2 === 0) ? 1 : 2);
  return cells.flatMap((frame) => frame.map(([a, b], n) => weight(frame, n) * (a * a + b * b))).reduce((a, b) => a + b);
}

export const difference = (a, b) => a.map((frame, m) => frame.map(([re, im], n) => [re - b[m][n][0], im - b[m][n][1]]));

/** Le Roux and others (2010), equations 2 and 3: returns F(H) at one cell, summed over |p| ≤ order, and α(0, 0). */
export function truncatedOperator(options, order) {
  const { size, hop } = options;
  const window = windowOf(options);
  const reach = Math.ceil(size / hop) - 1;
  const power = (t) => range(-reach, reach + 1).reduce((sum, q) => sum + (window[t + q * hop] ?? 0) ** 2, 0);
  const synthesis = window.map((value, t) => value / power(t));
  const taps = range(-reach, reach + 1).flatMap((q) =>
    range(-order, order + 1).map((p) => {
      const term = (value, t) =>
        times([(value * (synthesis[t + q * hop] ?? 0)) / size, 0], turn((-2 * Math.PI * p * (t + q * hop)) / size));
      return { q, p, alpha: total([...window.map(term), [p === 0 && q === 0 ? -1 : 0, 0]]) };
    }),
  );
  const cellAt = (frame, n) => {
    const bin = (n + size) % size;
    if (!frame) return [0, 0];
    return bin <= size / 2 ? frame[bin] : [frame[size - bin][0], -frame[size - bin][1]];
  };
  const apply = (cells, m, n) =>
    total(
      taps.map(({ q, p, alpha }) =>
        times(times(turn((2 * Math.PI * q * hop * n) / size), alpha), cellAt(cells[m - q], n - p)),
      ),
    );
  return { apply, own: taps.find(({ p, q }) => p === 0 && q === 0).alpha[0] };
}
