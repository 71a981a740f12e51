import { Controls } from '../../../generated/kernels/controls';
import { clamp, exp2 } from '../../math';
import { STOP_BAND } from '../../resampler';
import { Plan, REACH } from '../boundary';
import { MAX_OUT_STEP, SETTLED_OUT_STEP } from '../io/step-bounds';
import { Clock } from './clock';

/** An octave in 10 ms: a jump sounds like one, without the click of a corner in the waveform. */
const SEMITONES_PER_SECOND = 1200;
/** The input's step moves by at most this share a second. Slow, because it bends the sound inside the frames. */
const IN_STEP_SLEW = 4;
/** And by at most this share a hop, however long it sounds: overlapping frames that differ more are heard out of tune. */
const IN_STEP_STRIDE = 0.045;

/** The largest input step whose filter's images fold to above the band that is kept. */
function withoutAliases(pitch: f64): f64 {
  return max(1, pitch / (STOP_BAND * pitch + 0.5));
}

/** What the controls ask of one hop. */
@unmanaged
export class Steering {
  /** The output's frequencies over the source's. */
  pitch: f64 = 1;
  /** The part of that which comes of a tape's speed. */
  tape: f64 = 1;
  /** The level found at this many times a frequency is to be heard at that frequency. 1 leaves the formants alone. */
  formantRatio: f64 = 1;
  /** Source samples for each engine sample. */
  inStep: f64 = 1;
}

/**
 * Turns the controls into a hop's pitch, and chooses the input's step.
 *
 * Pitch is inStep / outStep. The input's step is chosen for the latency, and follows the pitch slowly. The output's step
 * makes up the rest at once, so the pitch is right even while the source stands still.
 */
@unmanaged
export class Steer {
  private readonly steering: Steering = new Steering();
  private semitones: f64 = 0;

  constructor(
    private readonly plan: Plan,
    private readonly controls: Controls,
    private readonly clock: Clock,
  ) {}

  /** Goes straight to what the controls ask for at frame `index` of the span. */
  start(index: i32): Steering {
    return this.glide(index, 0, Infinity, Infinity);
  }

  /** `correction` is in semitones. The last hop sounded for `lastSeconds`, and took in `lastMade` engine samples. */
  run(index: i32, correction: f64, lastSeconds: f64, heardInStep: f64, lastMade: i32): Steering {
    const stride = lastMade > 0 ? min(IN_STEP_STRIDE, IN_STEP_SLEW * lastSeconds) * this.steering.inStep : 0,
      steering = this.glide(index, correction, SEMITONES_PER_SECOND * lastSeconds, stride);
    // A tape can fall further than the output's step reaches. It goes the rest of the way as the input's step follows.
    steering.pitch = max(steering.pitch, heardInStep / MAX_OUT_STEP);
    return steering;
  }

  private glide(index: i32, correction: f64, mostSemitones: f64, mostStep: f64): Steering {
    const steering = this.steering,
      controls = this.controls,
      param = controls.semitones,
      map = this.clock.placement,
      own = param.at(index) + correction,
      wanted = clamp(own + this.clock.bend, param.min, param.max);
    this.semitones = clamp(wanted, this.semitones - mostSemitones, this.semitones + mostSemitones);
    const semitones = clamp(this.semitones + this.clock.tape, 2 * param.min, 2 * param.max),
      preserved = controls.preserveFormants ? clamp(semitones, param.min, param.max) : 0,
      // A moving step bends time a little. So it does not follow a tape or a pitch map, but suits the map's lowest point.
      steady = map.bends ? max(param.min, own + map.lowestBend) : this.semitones;
    steering.pitch = exp2(semitones / 12);
    steering.tape = exp2(this.clock.tape / 12);
    steering.formantRatio = exp2((preserved - controls.formant.at(index)) / 12);
    const best = min(
      this.bestInStep(min(param.max, steady)),
      min(SETTLED_OUT_STEP * steering.pitch, withoutAliases(steering.pitch)),
    );
    // Rounded to a float, as the timer will store it.
    steering.inStep = f32(clamp(best, steering.inStep - mostStep, steering.inStep + mostStep));
    return steering;
  }

  private bestInStep(semitones: f64): f64 {
    const plan = this.plan,
      pitch = exp2(semitones / 12);
    // latency = (future − pivot)·inStep + lead·outStep + the input filter's reach + the limiter's peek
    const withinLatency =
      (f64(plan.latencyFrames - plan.peek - REACH) * pitch) / (f64(plan.readFuture - plan.pivot) * pitch + plan.lead);
    // Where there is room, the window follows the pitch part of the way, so that it suits the output as well as the input.
    const preferred = pitch > 1 ? sqrt(pitch) : exp2(semitones / 36);
    return min(preferred, min(withinLatency, withoutAliases(pitch)));
  }
}
