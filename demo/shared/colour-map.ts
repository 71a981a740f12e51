/** From the plots' background through violet and amber to cream, always growing lighter. */
const STOPS = [
  [7, 7, 13],
  [38, 20, 84],
  [118, 36, 128],
  [208, 72, 98],
  [255, 160, 72],
  [255, 246, 208],
];
const STEPS = 256;

const COLOURS = Array.from({ length: STEPS }, (_, step) => {
  const place = (step / (STEPS - 1)) * (STOPS.length - 1);
  const below = Math.min(STOPS.length - 2, Math.floor(place));
  const colour = STOPS[below].map((from, c) => from + (place - below) * (STOPS[below + 1][c] - from));
  return Uint8ClampedArray.of(...colour, 255);
});

/** Colours pixel number `pixel` of an image for a level from 0 to 1. Levels outside are clamped, and NaN is 0. */
export function paintLevel(image: ImageData, pixel: number, level: number): void {
  image.data.set(COLOURS[level > 0 ? Math.round(Math.min(1, level) * (STEPS - 1)) : 0], 4 * pixel);
}
