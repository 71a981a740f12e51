// Draws rows of any spacing and density on even time and pitch axes.
import type { Band } from 'rephase/spectral';
import { paintLevel } from '../../shared/colour-map.js';
import { hertzOf } from '../../shared/notes.js';
import { pitchAt } from '../axis.js';
import { clamp } from '../../shared/numbers.js';

const [WIDTH, HEIGHT] = [1080, 504];
const RANGE_DB = 60;

/** A row with one value a pixel: the largest of its cells, or a blend where it has none of its own. */
function lineOf(row: Float32Array, { start, step, count }: Band, seconds: number, scale: number): Float32Array {
  const line = new Float32Array(WIDTH);
  const cells = seconds / WIDTH / step;
  for (let x = 0; x < WIDTH; x++) {
    const centre = clamp((x + 0.5) * cells - start / step, 0, count - 1);
    const before = Math.floor(centre);
    let value = row[before] + (centre - before) * (row[Math.min(count - 1, before + 1)] - row[before]);
    const last = Math.min(count - 1, centre + cells / 2);
    for (let cell = Math.max(0, Math.ceil(centre - cells / 2)); cell <= last; cell++)
      value = Math.max(value, row[cell]);
    line[x] = scale * value;
  }
  return line;
}

/** `topAt` gives the magnitude that gets the lightest colour at a frequency. */
export function drawPicture(
  rows: Float32Array[],
  bands: Band[],
  seconds: number,
  topAt: (frequency: number) => number,
): ImageData {
  const lines = bands.map((band, n) => lineOf(rows[n], band, seconds, 1 / topAt(band.frequency)));
  const image = new ImageData(WIDTH, HEIGHT);
  for (let y = 0; y < HEIGHT; y++) {
    const [high, centre, low] = [0, 0.5, 1].map((part) => hertzOf(pitchAt((y + part) / HEIGHT)));
    const next = bands.findIndex(({ frequency }) => frequency > centre);
    const [below, above] = [lines[next - 1], lines[next]];
    const share = (centre - bands[next - 1].frequency) / (bands[next].frequency - bands[next - 1].frequency);
    const inside = lines.filter((_, n) => bands[n].frequency >= low && bands[n].frequency < high);
    for (let x = 0; x < WIDTH; x++) {
      let value = below[x] + share * (above[x] - below[x]);
      for (const line of inside) value = Math.max(value, line[x]);
      paintLevel(image, y * WIDTH + x, 1 + (20 / RANGE_DB) * Math.log10(value));
    }
  }
  return image;
}
