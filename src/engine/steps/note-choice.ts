import type { TunePlan } from '../plan/tune.js';

/** The choice follows the pitch averaged over about this long, which halves a vibrato and still keeps up with a tune. */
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

/** Decides which of the allowed notes a singer means, and holds it while the pitch wavers. Pitches are MIDI numbers. */
export class NoteChoice {
  /** Set before `choose`: the pitch now, and the seconds since the last hop. */
  pitch = NaN;
  seconds = NaN;
  /** The place of the chosen note in the plan's notes, or −1 before there is one. */
  index = -1;
  private centre = NaN;
  /** How long the average has been running, and how long it has been slightly nearer to another note. */
  private age = NaN;
  private doubt = NaN;

  /** Makes the next choice owe nothing to the earlier ones. */
  forget(): void {
    this.index = -1;
  }

  /** Goes on holding the same note under a new plan, if that has it. */
  carryOver(from: TunePlan, to: TunePlan): void {
    if (this.index < 0) return;
    let place = to.notes.length - 1;
    while (place >= 0 && to.notes[place] !== from.notes[this.index]) place--;
    this.index = place;
  }

  choose(plan: TunePlan): void {
    const { notes } = plan;
    const leap = LEAP + VIBRATO_ROOM * Math.min(1, plan.glide / 0.1);
    const isNew = this.index < 0 || Math.abs(this.pitch - this.centre) > leap;
    if (isNew) {
      this.centre = this.pitch;
      this.age = this.doubt = 0;
    }
    // A plain mean at first, so that a note's unsteady start soon stops counting.
    this.age = Math.min(this.age + this.seconds, CENTRE_SECONDS);
    if (this.age > 0) this.centre += (this.pitch - this.centre) * Math.min(1, this.seconds / this.age);

    const centre = this.centre;
    let nearest = Math.max(0, this.index);
    while (nearest + 1 < notes.length && 2 * centre > notes[nearest] + notes[nearest + 1]) nearest++;
    while (nearest > 0 && 2 * centre < notes[nearest] + notes[nearest - 1]) nearest--;
    if (isNew) this.index = nearest;

    const held = notes[this.index];
    const pastHalfway = (Math.abs(centre - held) - Math.abs(centre - notes[nearest])) / 2;
    // Notes that are under a semitone apart are held less far.
    const unit = Math.min(1, Math.abs(notes[nearest] - held));
    this.doubt = pastHalfway > SLIGHTLY * unit ? this.doubt + this.seconds : 0;
    if (pastHalfway > HOLD * unit || this.doubt > PATIENCE_SECONDS) {
      this.index = nearest;
      this.doubt = 0;
    }
  }
}
