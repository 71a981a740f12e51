import { clamp, exp, log2 } from '../../math';
import { Tuning } from '../boundary';
import { NoteChoice, note } from './note-choice';

/** A gap in the pitch that is shorter than this is a consonant, and the note goes on. A longer one ends the phrase. */
const CONSONANT_SECONDS = 0.12;
/** The time constant with which a correction fades after a phrase, since it does not fit what comes next. */
const RELEASE_SECONDS = 0.3;
/** The time constant that smooths a change of the setting, and of a gliding harmony's interval. */
const EASE_SECONDS = 0.006;
/** However long the glide, a phrase starts within this many semitones of its note. */
const MAX_SCOOP = 1.0;
/** A correction is heard a little after its pitch was measured, so a pitch that moves by small steps is carried on this far. */
const LEAD_SECONDS = 0.002;
const SMALL_STEP = 0.5;
/** Semitones that nobody hears. Less becomes exactly 0, at which the engine passes sound unchanged. */
const INAUDIBLE = 1e-4;

/** Turns the input's pitch into the semitones that `tune` adds. */
@unmanaged
export class Tune {
  private readonly choice: NoteChoice = new NoteChoice();
  private semitones: f64 = 0;
  /** The three parts of `semitones`: from the pitch to its note, from there by `steps`, and what is left of an old setting. */
  private correction: f64 = 0;
  private interval: f64 = 0;
  private leftover: f64 = 0;
  private secondsWithoutPitch: f64 = CONSONANT_SECONDS;
  private lastPitch: f64 = 0;

  /** Starts afresh, as after a seek. */
  reset(tuning: Tuning): void {
    this.choice.forget();
    this.semitones = this.correction = this.interval = this.leftover = 0;
    this.secondsWithoutPitch = CONSONANT_SECONDS;
    tuning.isNew = false;
  }

  /** `hz` is 0 if the input has no pitch, and the last call was `seconds` ago. A new setting is reached smoothly. */
  run(tuning: Tuning, hz: f64, seconds: f64): f64 {
    const changed = tuning.isNew,
      hasPitch = hz > 0 && hz < Infinity;
    tuning.isNew = false;
    if (changed) this.choice.carryOver(tuning);
    if (!tuning.on && this.semitones == 0) return 0;

    if (tuning.notes == 0) this.correction = this.interval = 0;
    else if (hasPitch) this.follow(tuning, hz, seconds);
    else this.wait(tuning, seconds);
    this.secondsWithoutPitch = hasPitch ? 0 : this.secondsWithoutPitch + seconds;

    const wanted = tuning.amount * this.correction + this.interval;
    if (changed) this.leftover = this.semitones - wanted;
    this.leftover *= exp(-seconds / EASE_SECONDS);
    if (abs(this.leftover) < INAUDIBLE) this.leftover = 0;
    return (this.semitones = wanted + this.leftover);
  }

  private follow(tuning: Tuning, hz: f64, seconds: f64): void {
    const startsPhrase = this.secondsWithoutPitch >= CONSONANT_SECONDS;
    if (startsPhrase) this.choice.forget();
    const measured = 69 + 12 * log2(hz / tuning.reference),
      step = measured - this.lastPitch,
      moves = this.secondsWithoutPitch == 0 && abs(step) < SMALL_STEP,
      pitch = measured + (moves ? step * min(1, LEAD_SECONDS / seconds) : 0);
    this.lastPitch = measured;

    const index = this.choice.choose(tuning, pitch, seconds),
      error = note(index) - pitch,
      interval = note(clamp(index + tuning.steps, 0, tuning.notes - 1)) - note(index);
    if (startsPhrase) {
      this.correction = clamp(this.correction, error - MAX_SCOOP, error + MAX_SCOOP);
      this.interval = interval;
    }
    // Only the slow part of the error is corrected, so the fast part, which is vibrato and scoops, stays in the sound.
    const kept = tuning.glide > 0 ? exp((-Math.LN10 * seconds) / tuning.glide) : 0;
    this.correction = error + kept * (this.correction - error);
    this.interval = interval + min(kept, exp(-seconds / EASE_SECONDS)) * (this.interval - interval);
    if (abs(this.interval - interval) < INAUDIBLE) this.interval = interval;
  }

  /** Breaths and consonants keep the shift of the note before them. */
  private wait(tuning: Tuning, seconds: f64): void {
    if (tuning.steps == 0) this.interval = 0;
    if (this.secondsWithoutPitch < CONSONANT_SECONDS) return;
    this.correction *= exp(-seconds / RELEASE_SECONDS);
    if (abs(this.correction) < INAUDIBLE) this.correction = 0;
  }
}
