// Mends a loop whose end does not join its start. It is done when the loop is set, so that playing it only copies.
import { samplesOf, type Samples } from '../../runtime/samples.js';

/** In samples of the clip. `end` is not played. */
export interface Loop {
  start: number;
  end: number;
}

/** Samples that are played in place of the clip's, from `at` on. Backwards, places count from the clip's end. */
export interface Patch {
  at: number;
  channels: Samples[];
  /** Whether it is left out until the loop has been gone round. */
  afterLap: boolean;
}

export interface MendedLoop extends Loop {
  forwards: Patch[];
  backwards: Patch[];
}

const SEAM_SECONDS = 0.005;
/** A seam is mended when the waveform bends there this many times more than anywhere within SEAM_VIEW samples. */
const SEAM_BEND = 2;
const SEAM_VIEW = 32;

function clicks(samples: Float32Array, { start, end }: Loop): boolean {
  const acrossSeam = (offset: number): number => samples[offset + (offset < 0 ? end : start)];
  let atSeam = 0;
  let nearby = 1e-6;
  for (let i = -SEAM_VIEW; i < SEAM_VIEW; i++) {
    const bend = Math.abs(acrossSeam(i - 1) - 2 * acrossSeam(i) + acrossSeam(i + 1));
    if (i === -1 || i === 0) atSeam = Math.max(atSeam, bend);
    else nearby = Math.max(nearby, bend);
  }
  return atSeam > SEAM_BEND * nearby;
}

/** Crossfades the last `seam` samples into what comes before the loop's start. Where nothing does, fades out and in again. */
function patchesFor(channels: readonly Float32Array[], loop: Loop, seam: number, backwards: boolean): Patch[] {
  const { length } = channels[0];
  const [start, end] = backwards ? [length - loop.end, length - loop.start] : [loop.start, loop.end];
  const rise = (distance: number): number => Math.sin(((Math.PI / 2) * distance) / seam) ** 2;
  const patch = (at: number, afterLap: boolean, valueAt: (read: (place: number) => number, i: number) => number) => ({
    at,
    afterLap,
    channels: channels.map((samples) => {
      const read = (place: number): number => samples[backwards ? length - 1 - place : place];
      return samplesOf(new Float32Array(seam).map((_, i) => valueAt(read, i)));
    }),
  });
  const hasLeadIn = start >= seam;
  const tail = patch(end - seam, false, (read, i) => {
    const gain = rise(seam - i);
    return gain * read(end - seam + i) + (1 - gain) * (hasLeadIn ? read(start - seam + i) : 0);
  });
  return hasLeadIn ? [tail] : [tail, patch(start, true, (read, i) => rise(i) * read(start + i))];
}

export function mendLoop(channels: readonly Float32Array[], sampleRate: number, loop: Loop): MendedLoop {
  const length = loop.end - loop.start;
  const seam = Math.min(Math.round(SEAM_SECONDS * sampleRate), length >> 1);
  const mends = length >= 4 * SEAM_VIEW && channels.some((samples) => clicks(samples, loop));
  const [forwards, backwards] = [false, true].map((back) => (mends ? patchesFor(channels, loop, seam, back) : []));
  return { start: loop.start, end: loop.end, forwards, backwards };
}
