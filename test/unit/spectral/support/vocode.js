import { vocoderLatencyFrames } from '../../../../src/lws/vocoder/settings.ts';
import { magnitude } from '../../../../src/spectral/index.ts';

/** Every hop that a vocoder core plays for these rows, up to the end of its flush. */
export function playAll(core, rows) {
  const hops = Array.from(rows[0], (_, frame) => {
    for (let bin = 0; bin < rows.length; bin++) core.input[bin] = rows[bin][frame];
    core.process();
    return core.output.slice();
  });
  while (core.flush()) hops.push(core.output.slice());
  const samples = new Float32Array(hops.length * core.output.length);
  hops.forEach((hop, i) => samples.set(hop, i * hop.length));
  return samples;
}

/** The core's sound, with its stated latency taken off. */
export function vocode(core, settings, { rows, length }) {
  const signal = new Float32Array(length);
  signal.set(playAll(core, rows).subarray(vocoderLatencyFrames(settings)).subarray(0, length));
  return signal;
}

/** The error of a signal's magnitudes, in dB of the wanted ones. */
export function spectralConvergenceDb(transform, signal, { rows }) {
  let [error, energy] = [0, 0];
  magnitude(transform.analyze(signal)).rows.forEach((row, band) => {
    for (let i = 0; i < row.length; i++) {
      error += (row[i] - rows[band][i]) ** 2;
      energy += rows[band][i] ** 2;
    }
  });
  return 10 * Math.log10(error / energy);
}
