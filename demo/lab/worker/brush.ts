import type { Band } from 'rephase/spectral';
import type { Stroke, ToneShape } from '../settings.js';

/** What a brush works with. `level` is the amplitude of a painted tone, and `semitones` moves the strokes. */
interface Brushwork {
  strokes: Stroke[];
  tone: ToneShape;
  level: number;
  semitones: number;
}

/** Puts strokes on magnitudes, in place. The page shows its body as code to copy, so that is plain JavaScript that needs no import. */
export function applyStrokes(
  rows: Float32Array[],
  bands: Band[],
  { strokes, tone, level, semitones }: Brushwork,
): void {
  bands.forEach(({ frequency, start, step, count }, band) => {
    for (const { tool, radius, points } of strokes) {
      const paints = tool === 'paint';
      if (paints && frequency === 0) continue;
      // Bands beyond the picture, A1 to A8, are erased with its edge.
      const hertz = paints ? frequency : Math.max(55, Math.min(7040, frequency));
      const pitch = 69 + 12 * Math.log2(hertz / 440) - semitones;
      // The smallest spot that a sound can make here, in seconds and in semitones.
      const width = Math.max(tone.least, tone.share * hertz);
      const [late, high] = [1 / (2 * Math.PI * width), ((12 / Math.LN2) * width) / hertz];
      // The thinnest paint has that shape, so it is a pure tone. The eraser also takes a partial's skirts.
      const spread = paints ? (1 - 0.5 / radius.pitch) / 2 : 1;
      const [across, up] = [late + spread * radius.time, (paints ? 1 : 2) * high + spread * radius.pitch];
      const reach = paints ? 3.5 : 1;
      // A wider brush spreads the same power.
      const peak = level * tone.gain * width ** tone.power * Math.sqrt(high / up);
      points.forEach((to, i) => {
        const from = points[Math.max(0, i - 1)];
        const [y, dy, dx] = [(pitch - from.pitch) / up, (to.pitch - from.pitch) / up, (to.time - from.time) / across];
        if (y < Math.min(0, dy) - reach || y > Math.max(0, dy) + reach) return;
        const first = Math.max(0, Math.ceil((Math.min(from.time, to.time) - reach * across - start) / step));
        const last = Math.min(count - 1, (Math.max(from.time, to.time) + reach * across - start) / step);
        for (let cell = first; cell <= last; cell++) {
          const x = (start + cell * step - from.time) / across;
          const along = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
          const distance = Math.hypot(x - along * dx, y - along * dy);
          if (distance > reach) continue;
          rows[band][cell] = paints ? Math.max(rows[band][cell], peak * Math.exp(-(distance ** 2) / 2)) : 0;
        }
      });
    }
  });
}
