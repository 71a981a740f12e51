import type { View } from './view.js';
import { ROWS, Waterfall, hzAtRow } from './waterfall.js';

const [FLOOR_DB, TOP_DB] = [-95, -22];

/** The strongest bin between two places, or a blend of two bins where the places lie between them. */
function strongest(spectrum: Float32Array, from: number, to: number): number {
  const below = Math.floor(from);
  let most = spectrum[below] + (from - below) * (spectrum[below + 1] - spectrum[below]);
  for (let bin = below + 1; bin < to; bin++) most = Math.max(most, spectrum[bin]);
  return most;
}

export function createSpectrogram(label: string): View {
  const waterfall = new Waterfall(label);
  return {
    element: waterfall.element,
    watch(node) {
      const { context } = node;
      const analyser = new AnalyserNode(context, { fftSize: 4096, smoothingTimeConstant: 0 });
      node.connect(analyser);
      const spectrum = new Float32Array(analyser.frequencyBinCount);
      const edges = Array.from(
        { length: ROWS + 1 },
        (_, row) => (hzAtRow(row) * analyser.fftSize) / context.sampleRate,
      );
      const levelAt = (row: number): number =>
        (strongest(spectrum, edges[row + 1], edges[row]) - FLOOR_DB) / (TOP_DB - FLOOR_DB);
      waterfall.clear();
      return () => {
        analyser.getFloatFrequencyData(spectrum);
        waterfall.advance(context.currentTime, levelAt);
      };
    },
  };
}
