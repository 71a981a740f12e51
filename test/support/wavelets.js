// Plain double-precision references for the wavelet transforms, and measures of their results.
import { magnitude } from '../../src/spectral/index.ts';

/** A band's impulse response from −reach to reach, by summing its frequency response over a fine grid. */
function impulseResponse(response, centre, reach) {
  const [re, im] = [new Float64Array(2 * reach + 1), new Float64Array(2 * reach + 1)];
  const step = 1 / (4 * reach);
  for (let frequency = step; frequency < 0.5; frequency += step) {
    const weight = 2 * step * response(frequency / centre);
    if (Math.abs(weight) < 1e-12 * step) continue;
    for (let t = -reach; t <= reach; t++) {
      re[t + reach] += weight * Math.cos(2 * Math.PI * frequency * t);
      im[t + reach] += weight * Math.sin(2 * Math.PI * frequency * t);
    }
  }
  return { re, im };
}

const logNormal = (ratio, sigma = 0.02) => Math.exp(-(Math.log(ratio) ** 2) / (4 * sigma ** 2));

/** The error of some bands of a CWT in dB, against convolution in time with the untruncated wavelet. */
export function convolutionErrorDb(transform, samples, sampleRate, indices, response = logNormal) {
  const [bands, cells] = [transform.bands(samples.length), transform.analyze(samples)];
  let [error, energy] = [0, 0];
  for (const index of indices) {
    const { frequency, count, start, step } = bands[index];
    const reach = Math.ceil((36 * sampleRate) / frequency);
    const wavelet = impulseResponse(response, frequency / sampleRate, reach);
    for (let cell = 0; cell < count; cell += Math.ceil(count / 256)) {
      const centre = Math.round((start + cell * step) * sampleRate);
      let [re, im] = [0, 0];
      for (let i = Math.max(0, centre - reach); i <= Math.min(samples.length - 1, centre + reach); i++) {
        re += samples[i] * wavelet.re[centre - i + reach];
        im += samples[i] * wavelet.im[centre - i + reach];
      }
      error += ((cells.re[index][cell] - re) ** 2 + (cells.im[index][cell] - im) ** 2) / frequency;
      energy += (re ** 2 + im ** 2) / frequency;
    }
  }
  return 10 * Math.log10(error / energy);
}

/** The share of a log-normal band's energy that lies beyond ±Pσ, in dB: two tails of a Gaussian. */
export function truncationDb(truncation) {
  let tail = 0;
  for (let x = truncation + 0.0005; x < 12; x += 0.001) tail += 0.001 * Math.exp((-x * x) / 2);
  return 10 * Math.log10((2 * tail) / Math.sqrt(2 * Math.PI));
}

/** A function that gives a signal's spectral error against `original` in dB, as `transform` sees it. */
export function spectralError(transform, original) {
  const wanted = magnitude(transform.analyze(original)).rows;
  return (signal) => {
    let [error, energy] = [0, 0];
    magnitude(transform.analyze(signal)).rows.forEach((row, band) => {
      for (let i = 0; i < row.length; i++) {
        error += (row[i] - wanted[band][i]) ** 2 / row.length;
        energy += wanted[band][i] ** 2 / row.length;
      }
    });
    return 10 * Math.log10(error / energy);
  };
}

/** How far the strongest frequency within a semitone of `hz` lies from it, to half a cent. */
export function centsFrom(hz, signal, sampleRate) {
  const windowed = signal.map((x, i) => x * Math.sin((Math.PI * i) / signal.length) ** 2);
  let best = { cents: NaN, power: 0 };
  for (let cents = -100; cents <= 100; cents += 0.5) {
    // Goertzel's recurrence.
    const twiceCos = 2 * Math.cos((2 * Math.PI * hz * 2 ** (cents / 1200)) / sampleRate);
    let [now, before] = [0, 0];
    for (let i = 0; i < windowed.length; i++) {
      const next = windowed[i] + twiceCos * now - before;
      before = now;
      now = next;
    }
    const power = now ** 2 + before ** 2 - twiceCos * now * before;
    if (power > best.power) best = { cents, power };
  }
  return best.cents;
}

/** Pushes `samples` in chunks whose sizes go round `sizes`, and returns every column. */
export function streamed(stream, samples, sizes) {
  const columns = [];
  for (let at = 0, turn = 0; at < samples.length; turn++) {
    columns.push(...stream.push(samples.subarray(at, (at += sizes[turn % sizes.length]))));
  }
  return [...columns, ...stream.flush()];
}

/** The energy of the difference between streamed columns and batch cells, in dB of the cells'. */
export function streamErrorDb(columns, cells) {
  let [error, energy] = [0, 0];
  for (const part of ['re', 'im']) {
    cells[part].forEach((row, band) => {
      for (let i = 0; i < row.length; i++) {
        error += (columns[i][part][band] - row[i]) ** 2;
        energy += row[i] ** 2;
      }
    });
  }
  return 10 * Math.log10(error / energy);
}
