// Settings of `tune` that wait for their time. A node and its processor each keep a schedule.
import { NOTE_UNITS, Tuning } from '../generated/boundary.js';
import type { TunePlan } from './plan/tune.js';

/** A setting in the core's form, which takes effect by a copy and so allocates nothing. */
export interface PackedTune {
  /** A `Tuning`. */
  bytes: Uint8Array;
  /** The core asks for these one at a time. */
  notes: Int32Array;
}

export function packTune(plan: TunePlan | null): PackedTune {
  const { notes = [], steps = 0, amount = 0, glide = 0, reference = 0 } = plan ?? {};
  const fields = { isNew: true, on: plan !== null, notes: notes.length, steps, amount, glide, reference };
  return {
    bytes: Object.assign(new Tuning(new ArrayBuffer(Tuning.size), 0), fields).bytes,
    notes: Int32Array.from(notes, (note) => Math.round(note * NOTE_UNITS)),
  };
}

export class TuneSchedule<Setting> {
  /** The next is last. */
  readonly #waiting: { frame: number; setting: Setting }[] = [];

  /** Of two settings for one frame, the later one wins. */
  add(frame: number, setting: Setting): void {
    const at = this.#waiting.findIndex((other) => other.frame <= frame);
    this.#waiting.splice(at < 0 ? this.#waiting.length : at, 0, { frame, setting });
  }

  clear(): void {
    this.#waiting.length = 0;
  }

  /** Removes the settings that are due before frame `end`, and returns the last of them. */
  take(end: number): Setting | undefined {
    const waiting = this.#waiting;
    let due;
    while (waiting.length > 0 && waiting[waiting.length - 1].frame < end) due = waiting.pop()?.setting;
    return due;
  }
}
