// Mends a loop whose end does not join its start. It is done when the loop is set, so that playing it only copies.
// Only the end is changed, since a loop mostly starts on a beat.
import { samplesOf, type Samples } from '../../runtime/samples.js';

/** In samples of the clip. `end` is not played. */
export interface Loop {
  start: number;
  end: number;
}

export interface MendedLoop extends Loop {
  /** For each channel, what is played in place of the loop's last samples. Null if it joins by itself. */
  tail: Samples[] | null;
}

/** A seam is mended when the waveform bends there this many times more than anywhere within SEAM_VIEW samples. */
const SEAM_BEND = 2;
const SEAM_VIEW = 32;
/** Long enough to hold a peak of the lowest note. */
const LEVEL_SECONDS = 0.02;
/** A lead-in that is made up may be this many times as loud as the loop's end. */
const MOST_RISE = 1.25;

function clicks(samples: Float32Array, { start, end }: Loop): boolean {
  const view = Math.min(SEAM_VIEW, end - start - 1);
  const acrossSeam = (offset: number): number => samples[offset + (offset < 0 ? end : start)];
  let atSeam = 0;
  let nearby = 1e-6;
  for (let i = -view; i < view; i++) {
    const bend = Math.abs(acrossSeam(i - 1) - 2 * acrossSeam(i) + acrossSeam(i + 1));
    if (i === -1 || i === 0) atSeam = Math.max(atSeam, bend);
    else nearby = Math.max(nearby, bend);
  }
  return atSeam > SEAM_BEND * nearby;
}

const peakOf = (samples: Float32Array): number => samples.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);

/**
 * What might have come before `first`, the loop's first samples: the sine that fits them best, carried back from the very
 * first two. It is kept near the level of `last`, the loop's last samples, so that a hit gets no pre-echo.
 */
function makeUpLeadIn(first: Float32Array, last: Float32Array, length: number): Float32Array {
  let [products, squares] = [0, 1e-20];
  for (let i = 1; i < first.length - 1; i++) {
    products += first[i] * (first[i - 1] + first[i + 1]);
    squares += first[i] * first[i];
  }
  const twiceCosine = Math.max(-2, Math.min(2, products / squares));
  const leadIn = new Float32Array(length);
  for (let i = length - 1, next = first[0], afterNext = first[1]; i >= 0; i--) {
    [next, afterNext] = [twiceCosine * next - afterNext, next];
    leadIn[i] = next;
  }
  const [before, after] = [peakOf(last), peakOf(first)];
  const limit = Math.min(MOST_RISE * before, Math.max(before, after));
  const gain = Math.min(1, limit / (after + 1e-20));
  return leadIn.map((value) => Math.max(-limit, Math.min(limit, gain * value)));
}

/** Crossfades the loop's last `seam` samples into what comes before its start. */
function mendTail(samples: Float32Array, sampleRate: number, { start, end }: Loop, seam: number): Float32Array {
  const view = Math.min(end - start, Math.round(LEVEL_SECONDS * sampleRate));
  const leadIn =
    start >= seam
      ? samples.subarray(start - seam, start)
      : makeUpLeadIn(samples.subarray(start, start + view), samples.subarray(end - view, end), seam);
  return samples
    .slice(end - seam, end)
    .map((value, i) => value + (leadIn[i] - value) * Math.sin(((Math.PI / 2) * (i + 1)) / seam) ** 2);
}

/** `fade` is the longest crossfade, in the clip's samples. */
export function mendLoop(channels: readonly Float32Array[], sampleRate: number, loop: Loop, fade: number): MendedLoop {
  const seam = Math.min(fade, (3 * (loop.end - loop.start)) >> 2);
  const mends = seam > 1 && channels.some((samples) => clicks(samples, loop));
  const tail = mends ? channels.map((samples) => samplesOf(mendTail(samples, sampleRate, loop, seam))) : null;
  return { start: loop.start, end: loop.end, tail };
}
