import { Job } from '../../runtime/job.js';

/** A clip that is still the caller's. */
export interface ClipData {
  channels: number;
  /** In frames. */
  length: number;
  sampleRate: number;
  /** Fills `target` with a channel's samples from `start` on. */
  read(target: Float32Array<ArrayBuffer>, channel: number, start: number): void;
}

/** Samples that are copied between two looks at the clock. */
const SLICE = 2 ** 17;
/** This many samples are copied before the call returns, on any machine: 21 s of stereo at 48 kHz. */
const AT_ONCE = 2 ** 21;

/** Copies a clip, and lets other tasks run during a long one. */
export async function copyClip(clip: ClipData): Promise<Float32Array<ArrayBuffer>[]> {
  const job = new Job({});
  const copies: Float32Array<ArrayBuffer>[] = [];
  for (let channel = 0; channel < clip.channels; channel++) {
    const copy = new Float32Array(clip.length);
    for (let start = 0; start < clip.length; start += SLICE) {
      const done = channel * clip.length + start;
      if (done >= AT_ONCE && job.due) await job.pause(done / (clip.channels * clip.length));
      clip.read(copy.subarray(start, start + SLICE), channel, start);
    }
    copies.push(copy);
  }
  return copies;
}
