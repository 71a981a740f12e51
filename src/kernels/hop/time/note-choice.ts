import { NOTE_UNITS, Tuning } from '../boundary';
import { noteAt } from '../host';
import { Vibrato } from './vibrato';

/** The choice follows the pitch averaged over about this long, which calms it and still keeps up with a tune. */
const CENTRE_SECONDS = 0.05;
/** A pitch this many semitones from its average is a new note, and is followed at once. */
const LEAP = 0.85;
/** A glide of 0.1 s or more is meant to keep vibrato, so it lets the pitch swing this much further. */
const VIBRATO_ROOM = 0.65;
/** A note is left when the average is this many semitones past the halfway point to the next one... */
const HOLD = 0.3;
/** ...or when it has stayed this far past it for `PATIENCE_SECONDS`. */
const SLIGHTLY = 0.06;
const PATIENCE_SECONDS = 0.3;

/** One of the allowed notes, as a MIDI number. */
export function note(index: i32): f64 {
  return f64(noteAt(index)) / NOTE_UNITS;
}

/** Decides which of the allowed notes a singer means, and holds it while the pitch wavers. Pitches are MIDI numbers. */
@unmanaged
export class NoteChoice {
  private readonly vibrato: Vibrato = new Vibrato();
  /** The place of the chosen note among those allowed, or −1 before there is one. */
  private index: i32 = -1;
  private held: f64 = 0;
  private centre: f64 = 0;
  /** How long the average has been running, and how long it has been slightly nearer to another note. */
  private age: f64 = 0;
  private doubt: f64 = 0;

  /** Makes the next choice owe nothing to the earlier ones. */
  forget(): void {
    this.index = -1;
  }

  /** Goes on holding the same note under a new setting, if that has it. */
  carryOver(tuning: Tuning): void {
    if (this.index < 0) return;
    this.index = tuning.notes - 1;
    while (this.index >= 0 && note(this.index) != this.held) this.index--;
  }

  /** Returns the note's place. The last choice was `seconds` ago. */
  choose(tuning: Tuning, sung: f64, seconds: f64): i32 {
    if (this.index < 0) this.vibrato.start(sung);
    const pitch = this.vibrato.remove(sung, seconds),
      leap = LEAP + max(this.vibrato.suspected, VIBRATO_ROOM * min(1, tuning.glide / 0.1)),
      isNew = this.index < 0 || abs(pitch - this.centre) > leap;
    if (isNew) {
      this.centre = pitch;
      this.age = this.doubt = 0;
    }
    // A plain mean at first, so that a note's unsteady start soon stops counting.
    this.age = min(this.age + seconds, CENTRE_SECONDS);
    if (this.age > 0) this.centre += (pitch - this.centre) * min(1, seconds / this.age);

    const centre = this.centre;
    let closest = max(0, this.index);
    while (closest + 1 < tuning.notes && 2 * centre > note(closest) + note(closest + 1)) closest++;
    while (closest > 0 && 2 * centre < note(closest) + note(closest - 1)) closest--;
    const rival = note(closest);
    if (isNew) this.held = rival;

    const pastHalfway = (abs(centre - this.held) - abs(centre - rival)) / 2;
    // Notes that are under a semitone apart are held less far.
    const unit = min(1, abs(rival - this.held));
    this.doubt = pastHalfway > SLIGHTLY * unit ? this.doubt + seconds : 0;
    if (isNew || pastHalfway > HOLD * unit || this.doubt > PATIENCE_SECONDS) {
      this.index = closest;
      this.held = rival;
      this.doubt = 0;
    }
    return this.index;
  }
}
