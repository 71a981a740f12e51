import { Placement, Plan } from '../boundary';
import { Intake } from '../io/resample-in';
import { MAX_OUT_STEP } from '../io/step-bounds';
import { Floats } from '../memory';
import { Steering } from './steer';

/** The output eases into a new step, so it is told this much early. */
const EASING_HOPS = 0.15;

/** How one frame lies in time, in the source and in the output. */
@unmanaged
export class Timing extends Steering {
  /** The `inStep` that the sound now leaving was read with. */
  heardInStep: f64 = 1;
  /** Output samples for each engine sample. */
  outStep: f64 = 1;
  /** How long the hop sounds. */
  seconds: f64 = 0;
  /** How fast the source moves, 1 being its own speed, or for a tape the speed that suits its pitch. */
  rate: f64 = 1;
  /** How many times longer the signal is to become, in engine samples. The clock's `warp` replaces it if it is `warped`. */
  stretch: f64 = 1;
  warped: bool = false;
  /** Engine samples from the previous frame to this one in the output. In a retake it goes back. */
  spacing: i32 = 0;
  /** Whether pitch and rate are both exactly 1. */
  unchanged: bool = false;
  /** Whether the frames can be played as they are: for that reason, or because this is a tape with no shift of its own. */
  unstretched: bool = false;
}

/**
 * Works out each frame's timing. For that it follows the input's step to the output, so that the pitch is right while the
 * step moves. Sound first travels through the signal to a frame's centre, at the source's pace, and then waits in that
 * frame for a fixed number of hops.
 */
@unmanaged
export class Timer {
  readonly last: Timing = new Timing();
  /**
   * Steps, oldest first. A frame's frequencies are measured between its centre and a hop before, so that is where it
   * starts.
   */
  private readonly ofSamples: Floats;
  /**
   * The same for frames. What is heard next lies between the first two, and the second has `share` of it. Over 1, it
   * lies beyond.
   */
  private readonly ofFrames: Floats;
  private readonly share: f64;
  private empty: bool = true;
  /** How many of the newest samples were read with the present step. */
  private steady: i32 = 0;

  constructor(private readonly plan: Plan) {
    const hops = plan.lookAhead + f64(plan.before) / plan.hop - 1 - EASING_HOPS;
    this.ofSamples = new Floats(plan.readFuture + plan.hop / 2);
    this.ofFrames = new Floats(max(0, i32(floor(hops))) + 2);
    this.share = f64(this.ofFrames.length - 1) - hops;
  }

  reset(): void {
    this.empty = true;
  }

  /** After a reset, all sound counts as read with the first step. */
  start(steering: Steering): Steering {
    this.last.heardInStep = steering.inStep;
    return steering;
  }

  isUnchanged(steering: Steering, placement: Placement): bool {
    return steering.pitch == 1 && placement.rate == 1 && this.last.heardInStep == 1 && !placement.warped;
  }

  run(steering: Steering, placement: Placement, intake: Intake, spacing: i32, unchanged: bool): Timing {
    const timing = this.last,
      plan = this.plan,
      heardInStep = this.follow(steering.inStep, timing.inStep, intake.made),
      pitch = max(steering.pitch, heardInStep / MAX_OUT_STEP);
    timing.pitch = pitch;
    timing.formantRatio = steering.formantRatio;
    timing.inStep = steering.inStep;
    timing.heardInStep = heardInStep;
    timing.outStep = (plan.outputRatio * heardInStep) / pitch;
    timing.seconds = (plan.hop * heardInStep) / pitch / plan.sampleRate;
    timing.rate = placement.rate / steering.tape;
    timing.stretch = pitch / placement.rate;
    timing.warped = placement.warped;
    timing.spacing = spacing;
    timing.unchanged = unchanged;
    timing.unstretched = unchanged || (steering.tape != 1 && abs(timing.stretch - 1) < 1e-9);
    return timing;
  }

  /** Notes that `count` more samples were read with `step`, and returns the step of those that are heard next. */
  private follow(step: f64, lastStep: f64, count: i32): f64 {
    const ofSamples = this.ofSamples,
      ofFrames = this.ofFrames,
      made = this.empty ? ofSamples.length : min(count, ofSamples.length),
      kept = ofSamples.length - made;
    const moves = !this.empty && step != lastStep;
    if (moves || this.empty || this.steady < ofSamples.length) {
      ofSamples.slide(made, kept);
      // A frame blurs the stairs of a moving step into a slope, so each stair is stored as its part of that slope.
      // Sound that was all read afresh has no stairs.
      const slope = moves && kept > 0 ? (step - lastStep) / made : 0;
      for (let i = 0; i < made; i++) ofSamples[kept + i] = f32(step + slope * (i - 0.5 * made));
      this.steady = moves ? 0 : this.steady + made;
    }
    ofFrames.slide(1, ofFrames.length - 1);
    for (let i = this.empty ? 0 : ofFrames.length - 1; i < ofFrames.length; i++) ofFrames[i] = ofSamples[0];
    this.empty = false;
    return ofFrames[0] + this.share * (f64(ofFrames[1]) - ofFrames[0]);
  }
}
