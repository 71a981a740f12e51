import { log2, progress } from '../../math';
import { Plan } from '../boundary';
import { Intake } from '../io/resample-in';
import { Pitch } from './period';

/** A frame goes from unvoiced to voiced between these clarities. */
const VOICED_FROM = 0.3;
const VOICED_TO = 0.6;
/** Between these pitches a voice's pulses come too fast to be heard, and are no longer kept. */
const PULSES_FADE_HZ = 250;
const PULSES_GONE_HZ = 330;

/** Frames of at least this clarity give evidence, which is kept for about this long. */
const EVIDENCE_CLARITY = 0.6;
const EVIDENCE_SECONDS = 0.6;
/** So few of those say little. */
const FEW_FRAMES = 15;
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
const HELD_WEIGHT_HZ = 230;

/**
 * Says how firmly a frame is to be held to a voice's waveform, from 0 to 1.
 *
 * For `material: 'auto'` it must tell one voice from music. A chord has a period too, so that is no evidence. What counts
 * is a pitch that glides, as in speech, or one that explains nearly the whole spectrum, as in a sung note.
 */
@unmanaged
export class VoiceJudge {
  lastVoiced: f64 = 0;
  /** How sure it is that the sound is one voice, from 0 to 1. */
  alone: f64 = 0;
  /** Decaying sums of the evidence for one voice, of the part of it that glides gave, and of its weight. */
  private glides: f64 = 0;
  private evidence: f64 = 0;
  private weight: f64 = 0;
  private lastHz: f64 = 0;
  private slope: f64 = 0;

  constructor(private readonly plan: Plan) {}

  /** As `alone`, but a sound that has hardly been heard yet counts as a voice. */
  get maybeAlone(): f64 {
    return this.plan.isMusic ? 0 : max(this.alone, progress(this.weight, 2 * FEW_FRAMES, FEW_FRAMES));
  }

  /** As `alone`, but a held note does not count, since an instrument's may begin a chord. */
  get gliding(): f64 {
    return this.plan.isVoice ? 1 : progress(this.glides / (this.weight + 1e-9), VOICE_FROM, VOICE_TO);
  }

  reset(): void {
    this.lastVoiced = this.alone = this.glides = this.evidence = this.weight = this.lastHz = this.slope = 0;
  }

  run(pitch: Pitch, intake: Intake): f64 {
    if (this.plan.isMusic) return 0;
    const low = progress(pitch.likelyHz, PULSES_GONE_HZ, PULSES_FADE_HZ),
      voiced = min(low, progress(pitch.clarity, VOICED_FROM, VOICED_TO));
    this.alone = this.plan.isVoice ? 1 : this.sureOfVoice(pitch, intake.count);
    return (this.lastVoiced = voiced * this.alone);
  }

  private sureOfVoice(pitch: Pitch, samples: i32): f64 {
    if (pitch.clarity <= EVIDENCE_CLARITY) this.lastHz = this.slope = 0;
    else if (samples > 0) this.weigh(pitch, samples / this.plan.sampleRate);
    return progress(this.evidence / (this.weight + 1e-9), VOICE_FROM, VOICE_TO);
  }

  private weigh(pitch: Pitch, seconds: f64): void {
    const slope = log2(pitch.likelyHz / (this.lastHz + 1e-9)) / seconds;
    this.slope = abs(slope) < LEAP ? this.slope + (slope - this.slope) * min(1, seconds / GLIDE_SECONDS) : 0;
    this.lastHz = pitch.likelyHz;

    const square = pitch.clarity * pitch.clarity,
      fit =
        FIT_PERIODS * pitch.period > this.plan.past + this.plan.future ? max(pitch.fit, square * square) : pitch.fit,
      glide = progress(abs(this.slope), GLIDE_FROM, GLIDE_TO) * progress(fit, GLIDE_FIT_FROM, GLIDE_FIT_TO),
      held = progress(fit, HELD_FIT_FROM, HELD_FIT_TO) * progress(pitch.clarity, HELD_FROM, HELD_TO),
      kept = 1 - min(1, seconds / EVIDENCE_SECONDS);
    this.evidence = kept * this.evidence + max(glide, pitch.weightHz > HELD_WEIGHT_HZ ? HELD_EVIDENCE * held : 0);
    this.glides = kept * this.glides + glide;
    this.weight = kept * this.weight + 1;
  }
}
