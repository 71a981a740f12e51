import { BLOCK_FRAMES, type Channels, type Range } from './track.js';

/** Decoders run only forwards, so sound is reversed in parts of this many frames. */
const PART_FRAMES = 4 * BLOCK_FRAMES;
/** How many frames two parts share, to find where they meet. */
const SEAM_FRAMES = 512;

/** Where `seam` is in `part`: the best match within `reach` of `expected`, and of equal ones the nearest. */
function locate(seam: Channels, part: Channels, expected: number, reach: number): number {
  let [best, least] = [expected, Infinity];
  for (let step = 0; step <= 2 * reach && least > 0; step++) {
    const at = expected + (step % 2 ? -(step + 1) / 2 : step / 2);
    let error = 0;
    seam.forEach((samples, c) => samples.forEach((value, i) => (error += (part[c][at + i] - value) ** 2)));
    if (error < least) [best, least] = [at, error];
  }
  return best;
}

/** A range backwards. If reads may be `jitter` frames out of place, parts are joined by their sound, or they would click. */
export async function* reverse(
  read: (range: Range) => Promise<Channels>,
  { from, to }: Range,
  jitter = 0,
): AsyncGenerator<Channels> {
  let seam: Channels | undefined;
  for (let end = to; end > from; end -= PART_FRAMES) {
    const start = Math.max(from, end - PART_FRAMES);
    const part = await read({ from: start, to: seam ? end + jitter + SEAM_FRAMES : end });
    const length = seam ? locate(seam, part, end - start, jitter) : end - start;
    if (jitter > 0) seam = part.map((samples) => samples.slice(0, SEAM_FRAMES));
    yield part.map((samples) => samples.subarray(0, length).reverse());
  }
}
