import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Hop } from '../hop.js';
import type { Plan } from '../plan/plan.js';
import type { Period } from './period.js';

/** Frames of at least this clarity give evidence, which is kept for about this long. */
const EVIDENCE_CLARITY = 0.6;
const EVIDENCE_SECONDS = 0.6;
/** The sound goes from music to voice between these means of the evidence. */
const VOICE_FROM = 0.25;
const VOICE_TO = 0.42;

/** The pitch's slope, in octaves a second, is averaged over this long. A steeper one is a leap to another note. */
const GLIDE_SECONDS = 0.04;
const LEAP = 12;
/** The evidence of a glide rises between these slopes, and between these fits to one note's harmonics. */
const GLIDE_FROM = 0.3;
const GLIDE_TO = 0.7;
const GLIDE_FIT_FROM = 0.4;
const GLIDE_FIT_TO = 0.7;
/** The fit means nothing when the window holds fewer periods than this. */
const FIT_PERIODS = 3.5;

/** The evidence of a held note rises between these fits, and between these clarities, up to this much. */
const HELD_FIT_FROM = 0.8;
const HELD_FIT_TO = 0.93;
const HELD_FROM = 0.95;
const HELD_TO = 0.99;
const HELD_EVIDENCE = 0.8;
/** A held note with its weight below this frequency has no formants, and is more likely a bass. */
const HELD_WEIGHT_HZ = 220;

/**
 * Tells one voice from music, for `material: 'auto'`. A chord has a period too, so that is no evidence. What counts is a
 * pitch that glides, as in speech, or one that explains nearly the whole spectrum, as in a sung note.
 */
export class VoiceJudge {
  /** Decaying sums of the evidence for one voice, and of its weight. */
  private evidence = UNSET_FRACTION;
  private weight = UNSET_FRACTION;
  private lastHz = UNSET_FRACTION;
  private slope = UNSET_FRACTION;

  constructor(
    private readonly plan: Plan,
    private readonly period: Period,
  ) {}

  reset(): void {
    this.evidence = this.weight = this.lastHz = this.slope = 0;
  }

  /** Scales `hop.voiced` by how sure it is of a voice. */
  run(hop: Hop): void {
    if (hop.clarity <= EVIDENCE_CLARITY) this.lastHz = this.slope = 0;
    else if (hop.staged > 0) this.weigh(hop);
    const sure = (this.evidence / (this.weight + 1e-9) - VOICE_FROM) / (VOICE_TO - VOICE_FROM);
    hop.voiced *= Math.max(0, Math.min(1, sure));
  }

  private weigh(hop: Hop): void {
    const { sampleRate, past, future } = this.plan;
    const { hz, weightHz } = this.period.band;
    const seconds = hop.staged / sampleRate;
    const slope = Math.log2(hz / (this.lastHz + 1e-9)) / seconds;
    this.slope = Math.abs(slope) < LEAP ? this.slope + (slope - this.slope) * Math.min(1, seconds / GLIDE_SECONDS) : 0;
    this.lastHz = hz;

    const fit =
      FIT_PERIODS * hop.period > past + future ? Math.max(this.period.fit, hop.clarity ** 4) : this.period.fit;
    const glide =
      Math.max(0, Math.min(1, (Math.abs(this.slope) - GLIDE_FROM) / (GLIDE_TO - GLIDE_FROM))) *
      Math.max(0, Math.min(1, (fit - GLIDE_FIT_FROM) / (GLIDE_FIT_TO - GLIDE_FIT_FROM)));
    const held =
      Math.max(0, Math.min(1, (fit - HELD_FIT_FROM) / (HELD_FIT_TO - HELD_FIT_FROM))) *
      Math.max(0, Math.min(1, (hop.clarity - HELD_FROM) / (HELD_TO - HELD_FROM)));
    const kept = 1 - Math.min(1, seconds / EVIDENCE_SECONDS);
    this.evidence = kept * this.evidence + Math.max(glide, weightHz > HELD_WEIGHT_HZ ? HELD_EVIDENCE * held : 0);
    this.weight = kept * this.weight + 1;
  }
}
