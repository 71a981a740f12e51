// Puts strokes on magnitudes.
import type { Band } from 'rephase/spectral';
import { hertzOf, pitchOf } from '../../shared/notes.js';
import { HIGHEST, LOWEST } from '../axis.js';
import { clamp } from '../../shared/numbers.js';
import type { Point, Stroke } from '../settings.js';
import type { Lens } from './transforms.js';

/** Paint fades out over this many deviations. */
const PAINT_REACH = 3.5;
/** The eraser takes this many deviations more than it covers, or a partial would live on in its skirts. */
const ERASER_MARGIN = 2;
/** The radius in semitones at which paint is a pure tone. */
const THINNEST = 0.5;

/** Visits the cells within `reach` of a stroke's path, with their squared distance. Both are in `unit`s. */
function trace(
  { start, step, count }: Band,
  pitch: number,
  points: Point[],
  unit: Point,
  reach: number,
  visit: (cell: number, square: number) => void,
): void {
  points.forEach((to, i) => {
    const from = points[Math.max(0, i - 1)];
    const [y, dy] = [(pitch - from.pitch) / unit.pitch, (to.pitch - from.pitch) / unit.pitch];
    if (y < Math.min(0, dy) - reach || y > Math.max(0, dy) + reach) return;
    const dx = (to.time - from.time) / unit.time;
    const first = Math.ceil((Math.min(from.time, to.time) - reach * unit.time - start) / step);
    const last = Math.floor((Math.max(from.time, to.time) + reach * unit.time - start) / step);
    for (let cell = Math.max(0, first); cell <= Math.min(count - 1, last); cell++) {
      const x = (start + cell * step - from.time) / unit.time;
      const along = clamp((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0, 1);
      const square = (x - along * dx) ** 2 + (y - along * dy) ** 2;
      if (square <= reach * reach) visit(cell, square);
    }
  });
}

/** The deviations of the smallest spot that a sound can make at a frequency. */
function blurOf(lens: Lens, frequency: number): Point {
  const width = lens.width(frequency);
  return { time: 1 / (2 * Math.PI * width), pitch: ((12 / Math.LN2) * width) / frequency };
}

/** The thinnest line has the shape of a tone of amplitude `level`, so that it comes back as one. */
function paint(row: Float32Array, band: Band, lens: Lens, { points, radius }: Stroke, level: number): void {
  if (band.frequency === 0) return;
  const blur = blurOf(lens, band.frequency);
  const spread = (1 - THINNEST / radius.pitch) / 2;
  const unit = { time: blur.time + spread * radius.time, pitch: blur.pitch + spread * radius.pitch };
  // A wider brush spreads the same power.
  const peak = level * lens.gain(band.frequency) * Math.sqrt(blur.pitch / unit.pitch);
  trace(band, pitchOf(band.frequency), points, unit, PAINT_REACH, (cell, square) => {
    row[cell] = Math.max(row[cell], peak * Math.exp(-square / 2));
  });
}

/** Bands beyond the axis are erased with its edge, since nothing else could reach them. */
function erase(row: Float32Array, band: Band, lens: Lens, { points, radius }: Stroke): void {
  const pitch = clamp(pitchOf(band.frequency), LOWEST, HIGHEST);
  const blur = blurOf(lens, hertzOf(pitch));
  const unit = { time: radius.time + blur.time, pitch: radius.pitch + ERASER_MARGIN * blur.pitch };
  trace(band, pitch, points, unit, 1, (cell) => (row[cell] = 0));
}

/** New rows, with the strokes on them. */
export function withStrokes(
  rows: Float32Array[],
  bands: Band[],
  lens: Lens,
  strokes: Stroke[],
  level: number,
): Float32Array[] {
  return rows.map((source, band) => {
    const row = source.slice();
    for (const stroke of strokes) {
      if (stroke.tool === 'paint') paint(row, bands[band], lens, stroke, level);
      else erase(row, bands[band], lens, stroke);
    }
    return row;
  });
}
