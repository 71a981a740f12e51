import { clamp, roundUp } from '../../math';
import { bytes } from '../../vector';
import { Harmonics } from '../analysis/harmonics';
import { LowBand } from '../analysis/low-band';
import { PeriodChoice } from '../analysis/period-choice';
import { BASS, Regions } from '../analysis/regions';
import { Plan } from '../boundary';
import { Intake } from '../io/resample-in';
import { Timing } from '../time/timer';
import { commonTime } from './pulse';
import { Delay } from './turn';

/** The band that is searched for a bass note, and how much of it is compared with its past. */
const BASS_TOP_HZ = 250;
const BASS_SECONDS = 0.036;
/** A note is taken over at the first clarity, and held down to the second. */
const BASS_CLEAR = 0.95;
const BASS_STILL_CLEAR = 0.85;
/** Under this clarity no note can be clear a hop later, so every other search is left out. */
const FAR_FROM_CLEAR = 0.7;
/** Partials blur together when they are closer than this many cycles in the length of the window. */
const BLURRED_CYCLES = 3.6;
/** A chord can repeat at a bass pitch too, but has nothing there. A note has these shares of its power in its first harmonic. */
const FIRST_SHARE = 0.02;
const STILL_FIRST_SHARE = 0.005;
/** The bins up to this harmonic are taken over. */
const BASS_HARMONICS = 4.5;
/** The window is made up for down to this height. */
const LEAST_GAIN = 0.4;

/** Hands to the bass note the regions whose centre is below `bin`, and returns a multiple of 4 bins that covers them. */
function claim(regions: Regions, bin: f32): i32 {
  for (let at: usize = 0; at < regions.used; at += 4) {
    const centre = load<f32>(regions.centre + at);
    if (centre >= bin) return min(regions.bins, roundUp(centre, 4));
    store<f32>(regions.owner + at, BASS);
    store<f32>(regions.angle + at, 0);
    store<f32>(regions.leeway + at, 0);
  }
  return regions.bins;
}

/**
 * Keeps in tune a note whose partials lie too close for the window to part them. Such a note repeats itself, so its bins are
 * moved in time together, and by a whole period whenever they have got too far.
 */
@unmanaged
export class Bass {
  private readonly band: LowBand;
  private readonly choice: PeriodChoice;
  private readonly harmonics: Harmonics;
  private readonly delay: Delay = new Delay(BASS);
  private holding: bool = false;
  private skipped: bool = false;
  /** The engine samples by which the note is played early. */
  private time: f64 = 0;

  /** Its own band is taken from a `wider` one. */
  constructor(
    private readonly plan: Plan,
    wider: LowBand,
  ) {
    const band = new LowBand(wider.sampleRate, wider.line.length, {
      sampleRate: 2000,
      topHz: BASS_TOP_HZ,
      bottomHz: 5,
      lowestHz: 27,
      seconds: BASS_SECONDS,
    });
    this.band = band;
    this.choice = new PeriodChoice(band);
    this.harmonics = new Harmonics(band);
  }

  reset(): void {
    this.band.reset();
    this.choice.reset();
    this.holding = this.skipped = false;
  }

  /** Takes the note's regions from the seed, and returns how they are to be delayed, if there is such a note. */
  run(intake: Intake, timing: Timing, wider: LowBand, regions: Regions): Delay | null {
    const plan = this.plan,
      choice = this.choice,
      wasHolding = this.holding;
    this.listen(wider);
    const period = plan.sampleRate / choice.hz / timing.inStep,
      blurred = choice.hz > 0 && BLURRED_CYCLES * period > plan.past + plan.future;
    this.holding =
      blurred &&
      !timing.unstretched &&
      choice.clarity > (wasHolding ? BASS_STILL_CLEAR : BASS_CLEAR) &&
      this.harmonics.measure(choice.period).firstShare > (wasHolding ? STILL_FIRST_SHARE : FIRST_SHARE);
    if (!this.holding) return null;

    const top = min<f64>(regions.bins - 1, (BASS_HARMONICS * plan.size) / period),
      time = wasHolding ? this.time + timing.spacing - intake.moved : f64(commonTime(regions, f32(period), top));
    this.time = time - period * Math.round(time / period);
    const at = clamp(i32(Math.round(plan.past + this.time)), 0, plan.past + plan.future - 1),
      delay = this.delay;
    delay.sizes = f32(-this.time / plan.size);
    delay.gain = f32(1 / max<f64>(LEAST_GAIN, load<f32>(plan.analysis + bytes(at))));
    delay.bins = claim(regions, f32(top));
    return delay;
  }

  private listen(wider: LowBand): void {
    const added = wider.added;
    memory.copy(this.band.inlet(added), wider.line.at(wider.end - added, added), bytes(added));
    this.band.take(added, 0);
    this.skipped = !this.skipped && this.choice.clarity < FAR_FROM_CLEAR;
    if (!this.skipped) this.choice.run(null);
  }
}
