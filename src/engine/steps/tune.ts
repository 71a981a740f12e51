import type { TunePlan } from '../plan/tune.js';
import { NoteChoice } from './note-choice.js';

/** A gap in the pitch that is shorter than this is a consonant, and the note goes on. A longer one ends the phrase. */
const CONSONANT_SECONDS = 0.12;
/** The time constant with which a correction fades after a phrase, since it does not fit what comes next. */
const RELEASE_SECONDS = 0.3;
/** The time constant that smooths a change of the setting, and of a gliding harmony's interval. */
const EASE_SECONDS = 0.006;
/** However long the glide, a phrase starts within this many semitones of its note. */
const MAX_SCOOP = 1;
/** A correction is heard a little after its pitch was measured, so a pitch that moves by small steps is carried on this far. */
const LEAD_SECONDS = 0.002;
const SMALL_STEP = 0.5;
/** Semitones that nobody hears. Less becomes exactly 0, at which the engine passes sound unchanged. */
const INAUDIBLE = 1e-4;

/**
 * Turns the input's pitch into the semitones that `tune` adds. On each hop, set `hz` and `seconds`, call `run`, and read
 * `semitones`. They are fields because V8 allocates for a fraction that is passed to a function or returned from one.
 */
export class Tune {
  /** The input's pitch, or 0 if it has none. */
  hz = NaN;
  /** The time since the last hop. */
  seconds = NaN;
  semitones = NaN;
  private plan: TunePlan | null = null;
  private readonly choice = new NoteChoice();
  /** The three parts of `semitones`: from the pitch to its note, from there by `steps`, and what is left of an old setting. */
  private correction = NaN;
  private interval = NaN;
  private leftover = NaN;
  private planChanged = false;
  private secondsWithoutPitch = NaN;
  private lastPitch = NaN;

  constructor(plan: TunePlan | null) {
    this.set(plan);
    this.reset();
  }

  /** False once there is no setting and the last one has faded. `run` and the pitch are not needed then. */
  get active(): boolean {
    return this.plan !== null || this.semitones !== 0;
  }

  /** Changes the setting. `semitones` moves smoothly to what it asks for. */
  set(plan: TunePlan | null): void {
    if (plan && this.plan) this.choice.carryOver(this.plan, plan);
    else this.choice.forget();
    this.plan = plan;
    this.planChanged = true;
  }

  /** Starts afresh with the same setting, as after a seek. */
  reset(): void {
    this.choice.forget();
    this.semitones = this.correction = this.interval = this.leftover = 0;
    this.secondsWithoutPitch = CONSONANT_SECONDS;
    this.planChanged = false;
  }

  run(): void {
    const plan = this.plan;
    const hasPitch = this.hz > 0 && this.hz < Infinity;
    if (plan === null || plan.notes.length === 0) this.correction = this.interval = 0;
    else if (hasPitch) this.follow(plan);
    else this.wait(plan);
    this.secondsWithoutPitch = hasPitch ? 0 : this.secondsWithoutPitch + this.seconds;

    const wanted = this.correction + this.interval;
    if (this.planChanged) this.leftover = this.semitones - wanted;
    this.planChanged = false;
    this.leftover *= Math.exp(-this.seconds / EASE_SECONDS);
    if (Math.abs(this.leftover) < INAUDIBLE) this.leftover = 0;
    this.semitones = wanted + this.leftover;
  }

  private follow(plan: TunePlan): void {
    const { notes, steps, glide, reference } = plan;
    const choice = this.choice;
    const startsPhrase = this.secondsWithoutPitch >= CONSONANT_SECONDS;
    if (startsPhrase) choice.forget();
    const pitch = 69 + 12 * Math.log2(this.hz / reference);
    const step = pitch - this.lastPitch;
    const moves = this.secondsWithoutPitch === 0 && Math.abs(step) < SMALL_STEP;
    choice.pitch = pitch + (moves ? step * Math.min(1, LEAD_SECONDS / this.seconds) : 0);
    this.lastPitch = pitch;
    choice.seconds = this.seconds;
    choice.choose(plan);

    const error = notes[choice.index] - choice.pitch;
    const interval = notes[Math.max(0, Math.min(notes.length - 1, choice.index + steps))] - notes[choice.index];
    if (startsPhrase) {
      this.correction = Math.max(error - MAX_SCOOP, Math.min(error + MAX_SCOOP, this.correction));
      this.interval = interval;
    }
    // Only the slow part of the error is corrected, so the fast part, which is vibrato and scoops, stays in the sound.
    const kept = glide > 0 ? Math.exp((-Math.LN10 * this.seconds) / glide) : 0;
    this.correction = error + kept * (this.correction - error);
    this.interval = interval + Math.min(kept, Math.exp(-this.seconds / EASE_SECONDS)) * (this.interval - interval);
    if (Math.abs(this.interval - interval) < INAUDIBLE) this.interval = interval;
  }

  /** Breaths and consonants keep the shift of the note before them. */
  private wait(plan: TunePlan): void {
    if (plan.steps === 0) this.interval = 0;
    if (this.secondsWithoutPitch < CONSONANT_SECONDS) return;
    this.correction *= Math.exp(-this.seconds / RELEASE_SECONDS);
    if (Math.abs(this.correction) < INAUDIBLE) this.correction = 0;
  }
}
