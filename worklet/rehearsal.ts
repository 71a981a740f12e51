// Code is compiled when it first runs, which takes longer than a block of sound lasts. So before the first node of its
// kind is handed out, a throwaway voice runs through some made-up sound, a little at a time and between real blocks.
import { REHEARSAL_STEPS } from '../src/nodes/protocol.js';

const BLOCK = 128;
const BLOCKS_A_STEP = 10;
const FRAMES = REHEARSAL_STEPS * BLOCKS_A_STEP * BLOCK;

/** A throwaway voice that is ready to sound. */
export interface Understudy {
  process(input: Float32Array[], output: Float32Array[], params: Record<string, Float32Array>): void;
  close?(): void;
}

/** Something for every branch: a buzz with a pitch that is struck anew every 4096 frames, and differs between channels. */
export function rehearsalSound(channels: number): Float32Array[] {
  return Array.from({ length: channels }, (_, c) =>
    new Float32Array(FRAMES).map((_, i) => (((i + 50 * c) % 240) / 120 - 1) * 0.9985 ** (i % 4096)),
  );
}

export class Rehearsal {
  private readonly sound: Float32Array[];
  private readonly output: Float32Array[];
  private readonly params: Record<string, Float32Array>;
  private at = 0;

  constructor(
    private readonly voice: Understudy,
    channels: number,
  ) {
    const one = (value: number): Float32Array => Float32Array.of(value);
    this.sound = rehearsalSound(channels);
    this.output = this.sound.map(() => new Float32Array(BLOCK));
    this.params = { formant: one(0), rate: one(1), semitones: one(0), wet: one(1) };
  }

  /** Runs the next few blocks, and returns whether they were the last. */
  step(): boolean {
    const { params } = this;
    for (let block = 0; block < BLOCKS_A_STEP; block++, this.at += BLOCK) {
      const input = this.sound.map((samples) => samples.subarray(this.at, this.at + BLOCK));
      this.voice.process(input, this.output, params);
    }
    // From no change at all to a change of everything.
    params.semitones[0] = 5;
    if (2 * this.at > FRAMES) params.formant[0] = params.rate[0] = params.wet[0] = 0.9;
    if (this.at < FRAMES) return false;
    this.voice.close?.();
    return true;
  }
}
