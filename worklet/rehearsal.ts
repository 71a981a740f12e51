// Code is compiled when it first runs, which takes longer than a block of sound lasts. So before the first node of its
// kind is handed out, a throwaway voice runs through some made-up sound, a little at a time and between real blocks.
import { CONTROLS, paramsOn } from '../src/engine/controls.js';

const BLOCK = 128;
const FRAMES = 4096;

/** A throwaway voice that is ready to sound. */
export interface Understudy {
  process(input: Float32Array[], output: Float32Array[], params: Record<string, Float32Array>): void;
  close?(): void;
}

/** Something for every branch: a buzz with a pitch that is struck and dies away, and differs between channels. */
export function rehearsalSound(channels: number): Float32Array[] {
  const buzz = new Float32Array(FRAMES + BLOCK);
  for (let i = 0, level = 1; i < buzz.length; i++, level *= 0.9985) buzz[i] = ((i % 240) / 120 - 1) * level;
  return Array.from({ length: channels }, (_, c) => buzz.subarray(16 * c, 16 * c + FRAMES));
}

export class Rehearsal {
  readonly #sound: Float32Array[];
  readonly #output: Float32Array[];
  readonly #params: Record<string, Float32Array>;
  #at = 0;
  #steps = 0;

  constructor(
    private readonly voice: Understudy,
    channels: number,
  ) {
    this.#sound = rehearsalSound(channels);
    this.#output = this.#sound.map(() => new Float32Array(BLOCK));
    this.#params = Object.fromEntries(paramsOn('live').map((name) => [name, Float32Array.of(CONTROLS[name].initial)]));
  }

  /** Runs more blocks than the last step did, since the coldest are the slowest. `left` steps follow this one. */
  step(left: number): void {
    const params = this.#params;
    for (let block = 0; block < 2 * this.#steps; block++, this.#at = (this.#at + BLOCK) % FRAMES) {
      const input = this.#sound.map((samples) => samples.subarray(this.#at, this.#at + BLOCK));
      this.voice.process(input, this.#output, params);
    }
    // From no change at all to a change of everything. A leap of the rate makes frames again, by a path of its own.
    if (++this.#steps > 1) params.semitones[0] = 5;
    if (this.#steps > 3) params.formant[0] = params.rate[0] = params.wet[0] = 0.9;
    if (left === 1) params.rate[0] = 0.1;
    if (left === 0) this.voice.close?.();
  }
}
