// Cross-correlation in doubles and plain JavaScript: it runs once a trial, and so needs no WebAssembly.

/** An FFT in place by decimation in frequency, which leaves the bins in bit-reversed order. */
function forward(re: Float64Array, im: Float64Array, cos: Float64Array, sin: Float64Array): void {
  for (let half = re.length / 2, stride = 1; half >= 1; half >>= 1, stride <<= 1) {
    for (let start = 0; start < re.length; start += 2 * half) {
      for (let a = start, b = start + half, k = 0; a < start + half; a++, b++, k += stride) {
        const x = re[a] - re[b];
        const y = im[a] - im[b];
        re[a] += re[b];
        im[a] += im[b];
        re[b] = x * cos[k] + y * sin[k];
        im[b] = y * cos[k] - x * sin[k];
      }
    }
  }
}

/** Undoes `forward`, but for a factor of the length. */
function backward(re: Float64Array, im: Float64Array, cos: Float64Array, sin: Float64Array): void {
  for (let half = 1, stride = re.length / 2; half < re.length; half <<= 1, stride >>= 1) {
    for (let start = 0; start < re.length; start += 2 * half) {
      for (let a = start, b = start + half, k = 0; a < start + half; a++, b++, k += stride) {
        const x = re[b] * cos[k] - im[b] * sin[k];
        const y = im[b] * cos[k] + re[b] * sin[k];
        re[b] = re[a] - x;
        im[b] = im[a] - y;
        re[a] += x;
        im[a] += y;
      }
    }
  }
}

/** Σ pattern[i]·signal[lag + i], for each lag at which the pattern lies within the signal. */
export function correlate(pattern: Float64Array, signal: Float64Array): Float64Array {
  const size = 2 ** Math.ceil(Math.log2(signal.length));
  const cos = new Float64Array(size / 2).map((_, k) => Math.cos((2 * Math.PI * k) / size));
  const sin = new Float64Array(size / 2).map((_, k) => Math.sin((2 * Math.PI * k) / size));
  const [[patternRe, patternIm], [re, im]] = [pattern, signal].map((samples) => {
    const parts = [new Float64Array(size), new Float64Array(size)];
    parts[0].set(samples);
    forward(parts[0], parts[1], cos, sin);
    return parts;
  });
  for (let k = 0; k < size; k++) {
    const real = re[k] * patternRe[k] + im[k] * patternIm[k];
    im[k] = (im[k] * patternRe[k] - re[k] * patternIm[k]) / size;
    re[k] = real / size;
  }
  backward(re, im, cos, sin);
  return re.subarray(0, signal.length - pattern.length + 1);
}
