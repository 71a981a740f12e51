import { Blocks } from '../../blocks';
import { log2 } from '../../math';
import { cosine, wrap } from '../../turns';
import { add, bytes, mul, splat, sumOfLanes } from '../../vector';
import { Plan } from '../boundary';
import { Frame } from '../frames';
import { Intake } from '../io/resample-in';
import { MAX_IN_STEP } from '../io/step-bounds';
import { Timing } from '../time/timer';
import { Beats } from './beats';
import { Harmonics } from './harmonics';
import { LowBand } from './low-band';
import { PeriodChoice } from './period-choice';
import { Regions } from './regions';

/** A little beyond the 60 to 2500 Hz that are promised. */
const LOWEST_HZ = 58.0;
const HIGHEST_HZ = 2600.0;
/** The band that is searched, and how much of it is compared with its past. */
const TOP_HZ = 1550.0;
const BOTTOM_HZ = 40.0;
const COMPARED_SECONDS = 0.022;
/** How far back from the end of that the pitch is measured, with the delay of the band's filter. */
const HEARD_SECONDS = 0.0125;
/** A period that is this clear, and no chord's, is taken for one note's for some times as long again, up to a limit. */
const TRUSTED_CLARITY = 0.52;
const TRUST_EARNED = 6.0;
const TRUSTED_SECONDS = 0.07;
/** Without a first harmonic it must be this clear. A minor chord nearly repeats an octave under its root. */
const THIN_CLARITY = 0.7;
/** A change of the pitch by less than this share leaves it the same note. */
const SAME = 0.12;
/** A pitch begins at the first clarity, and lasts down to the second. */
const CLEAR = 0.73;
const STILL_CLEAR = 0.54;
/** What clear beats add to the clarity. */
const FOR_BEATS = 0.19;
/** What it adds that notes have lacked their first harmonic for this long: on a telephone a voice is never as clear. */
const FOR_THINNESS = 1.3;
const THIN_SECONDS = 0.25;
/** Sound that is weaker than the last notes is often their echo or a breath. It needs this much more for each dB. */
const CLEARER_PER_DB = 0.0187;
/** Those notes are forgotten at this many dB a second. */
const FORGET_DB = 10.0;
/** −80 dB. */
const SILENCE = 1e-8;
/** The harmonics are looked for up to here. With less than this share of the power below, the band holds only aliases. */
const FIT_HZ = 3000.0;
const LEAST_SHARE: f32 = 0.003;

/**
 * The pitch steers the next hop's output, so where the latency allows, it is measured at the middle of that. Returns how much of
 * the newest input is left out for it.
 */
function behindSecondsOf(plan: Plan, inStep: f64): f64 {
  const ahead =
    inStep * (plan.readFuture - plan.future) + plan.future + plan.before + (plan.lookAhead - 1.5) * plan.hop;
  return max(0, ahead / plan.sampleRate - HEARD_SECONDS);
}

/** The share of the frame's power that lies under `bin`. */
function shareUnder(frame: Frame, bin: f64): f32 {
  let all = splat(1e-30),
    under = splat(0);
  for (let k = 0; k < frame.bins; k += 4) {
    const magnitude = v128.load(frame.magnitudes + bytes(k));
    all = add(all, mul(magnitude, magnitude));
    if (k < i32(bin)) under = all;
  }
  return sumOfLanes(under) / sumOfLanes(all);
}

/** How near the regions up to `bin` lie to the harmonics of `period`: 1 if all are on them, and about 0 for noise. */
function harmonicFit(regions: Regions, period: f32, bin: f64): f32 {
  let fits = splat(0),
    weights = splat(1e-30);
  for (let at: usize = 0, end = regions.upTo(bin); at < end; at += 16) {
    const weight = f32x4.sqrt(v128.load(regions.power + at));
    fits = add(fits, mul(weight, cosine(wrap(mul(splat(period), v128.load(regions.frequency + at))))));
    weights = add(weights, weight);
  }
  return sumOfLanes(fits) / sumOfLanes(weights);
}

@unmanaged
export class Pitch {
  /** The input's pitch, or 0 if it has none. */
  hz: f64 = 0;
  /** The same with less lag and more noise, for `tune`. */
  latestHz: f64 = 0;
  /** Its likeliest period, even if it has no clear pitch: as a frequency, and in engine samples. */
  likelyHz: f64 = 0;
  period: f64 = 0;
  /** How well the input repeats at that period, and how well its harmonics explain the frame. Both are up to 1. */
  clarity: f64 = 0;
  fit: f64 = 0;
  /** The frequency at which the low band has its weight. */
  weightHz: f64 = 0;
}

/** Finds the period of the input, and says whether that is a pitch. */
@unmanaged
export class PeriodFinder {
  readonly last: Pitch = new Pitch();
  readonly band: LowBand;
  private readonly beats: Beats;
  private readonly choice: PeriodChoice;
  private readonly harmonics: Harmonics;
  private trustedSeconds: f64 = 0;
  /** The share of the recent notes that lacked their first harmonic. */
  private thinness: f64 = 0;
  private notePower: f64 = 0;

  /** `mostAtOnce` bounds the source samples of one hop. */
  constructor(
    private readonly plan: Plan,
    mostAtOnce: i32,
  ) {
    const behindSeconds = behindSecondsOf(plan, MAX_IN_STEP),
      band = new LowBand(plan.sampleRate, mostAtOnce, {
        sampleRate: 8000,
        topHz: TOP_HZ,
        bottomHz: BOTTOM_HZ,
        lowestHz: LOWEST_HZ,
        seconds: COMPARED_SECONDS,
        behindSeconds,
      });
    this.band = band;
    this.beats = new Beats(band, LOWEST_HZ, behindSeconds);
    this.choice = new PeriodChoice(band);
    this.harmonics = new Harmonics(band);
  }

  reset(): void {
    this.band.reset();
    this.beats.reset();
    this.choice.reset();
    this.last.hz = this.last.latestHz = this.notePower = this.trustedSeconds = this.thinness = 0;
  }

  /** With `material: 'music'` it searches only if the pitch is needed: to tune, or for the envelope. */
  run(active: Blocks, intake: Intake, timing: Timing, frame: Frame, regions: Regions, tuned: bool): Pitch {
    const plan = this.plan,
      band = this.band,
      choice = this.choice,
      pitch = this.last,
      behindSeconds = behindSecondsOf(plan, timing.inStep);
    active.mix(band.inlet(intake.count), intake.samples, intake.count);
    band.take(intake.count, behindSeconds);
    if (plan.isMusic && !tuned && timing.formantRatio == 1) choice.reset();
    else {
      this.beats.run(band, behindSeconds);
      choice.run(this.beats);
    }

    const hz = choice.hz,
      top = (FIT_HZ * timing.inStep * plan.size) / plan.sampleRate,
      found = hz > LOWEST_HZ && hz < HIGHEST_HZ && shareUnder(frame, top) > LEAST_SHARE,
      isOneNote = this.trust(found, timing.seconds);
    pitch.likelyHz = hz;
    pitch.weightHz = band.weightHz;
    pitch.clarity = found ? choice.clarity : 0;
    pitch.period = found ? plan.sampleRate / hz / timing.inStep : 0;
    pitch.fit = isOneNote ? harmonicFit(regions, f32(pitch.period), top) : 0;
    pitch.hz = isOneNote && this.isClear() ? hz : 0;
    pitch.latestHz = tuned && pitch.hz > 0 ? band.sampleRate / choice.latest() : pitch.hz;
    this.notePower *= 1 - 0.23 * FORGET_DB * timing.seconds;
    if (pitch.hz > 0) this.notePower = max(this.notePower, band.power);
    return pitch;
  }

  /** Whether the period is one note's. A voice's harmonics have a gap now and then, and a chord's always have. */
  private trust(found: bool, seconds: f64): bool {
    const choice = this.choice;
    this.trustedSeconds = this.isNear(this.last.likelyHz) ? this.trustedSeconds - seconds : 0;
    if (!found) return false;
    if (choice.clarity > TRUSTED_CLARITY && this.hasNoteHarmonics()) {
      this.trustedSeconds = min(TRUSTED_SECONDS, max(0, this.trustedSeconds) + TRUST_EARNED * seconds);
      this.thinness += (f64(this.harmonics.lacksFirst) - this.thinness) * min(1, seconds / THIN_SECONDS);
    }
    return this.trustedSeconds > 0;
  }

  private hasNoteHarmonics(): bool {
    const harmonics = this.harmonics.measure(this.choice.period);
    return !harmonics.isChord && (!harmonics.lacksFirst || this.choice.clarity > THIN_CLARITY);
  }

  private isClear(): bool {
    const power = this.band.power,
      weakerDb = 10 * Math.LN2 * Math.LOG10E * log2(max(1, this.notePower / (power + SILENCE))),
      signs = FOR_BEATS * this.beats.at(this.choice.period) + FOR_THINNESS * this.thinness,
      needed = (this.isNear(this.last.hz) ? STILL_CLEAR : CLEAR) + CLEARER_PER_DB * weakerDb;
    return power > SILENCE && this.choice.clarity + signs > needed && !this.band.hasStopped;
  }

  private isNear(hz: f64): bool {
    return abs(hz - this.choice.hz) < SAME * hz;
  }
}
