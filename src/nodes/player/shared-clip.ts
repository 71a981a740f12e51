// Players of the same sound in one context share one copy of it. A buffer may be changed between two players, so a clip is
// known by its samples, and not by the object that holds them.
import { Job } from '../../runtime/job.js';
import type { Conductor } from './conductor.js';

/** A clip that is still the caller's. */
export interface ClipData {
  channels: number;
  /** In frames. */
  length: number;
  sampleRate: number;
  /** Fills `target` with a channel's samples from `start` on. */
  read(target: Float32Array<ArrayBuffer>, channel: number, start: number): void;
}

/** Samples that are read between two looks at the clock. */
const SLICE = 2 ** 15;
/** A clip of this many samples is read before the call returns, on any machine: 21 s of stereo at 48 kHz. */
const AT_ONCE = 2 ** 21;

type Visit = (channel: number, start: number, count: number) => void;

/** Visits a clip slice by slice. A long one lets other tasks run, and so gives a promise. */
function walk({ channels, length }: ClipData, visit: Visit, signal?: AbortSignal): Promise<void> | null {
  const slices: Parameters<Visit>[] = [];
  for (let channel = 0; channel < channels; channel++) {
    for (let start = 0; start < length; start += SLICE) slices.push([channel, start, Math.min(SLICE, length - start)]);
  }
  if (channels * length > AT_ONCE) return walkSlowly(slices, visit, new Job({ signal }));
  for (const slice of slices) visit(...slice);
  return null;
}

async function walkSlowly(slices: Parameters<Visit>[], visit: Visit, job: Job): Promise<void> {
  for (const slice of slices) {
    if (job.due) await job.pause(0);
    visit(...slice);
  }
}

/** Stirs samples into a hash of 64 bits. Each step can be undone, so clips that differ in one sample never have the same. */
function stir(hash: Int32Array, bits: Int32Array, count: number): void {
  let [a, b] = hash;
  for (let i = 0; i < count; i++) {
    a = Math.imul(a ^ bits[i], 0x9e3779b1);
    a ^= a >>> 15;
    b = (Math.imul((b << 13) | (b >>> 19), 0x85ebca6b) + a) | 0;
  }
  hash.set([a, b]);
}

async function copy(clip: ClipData): Promise<Float32Array<ArrayBuffer>[]> {
  const copies = Array.from({ length: clip.channels }, () => new Float32Array(clip.length));
  await walk(clip, (channel, start, count) =>
    clip.read(copies[channel].subarray(start, start + count), channel, start),
  );
  return copies;
}

/**
 * Has the conductor hold a clip, and returns its key and what lets go of it.
 * @internal
 */
export async function holdClip(
  conductor: Conductor,
  clip: ClipData,
  signal?: AbortSignal,
): Promise<{ key: string; release: () => void }> {
  const hash = Int32Array.of(1, 1);
  const slice = new Float32Array(Math.min(SLICE, clip.length));
  const hashSlice: Visit = (channel, start, count) => {
    clip.read(slice.subarray(0, count), channel, start);
    stir(hash, new Int32Array(slice.buffer), count);
  };
  // The copy that follows is not aborted, since another player may come to share it.
  const hashing = walk(clip, hashSlice, signal);
  if (hashing) await hashing;
  const key = [clip.channels, clip.length, ...hash].join();
  const release = conductor.hold(key, () => copy(clip));
  try {
    await conductor.copied(key);
  } catch (error) {
    release();
    throw error;
  }
  return { key, release };
}
