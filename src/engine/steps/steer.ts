import { UNSET_FRACTION } from '../../runtime/fraction.js';
import { REACH, STOP_BAND } from '../../runtime/interpolator.js';
import { valueAt, type Controls } from '../controls.js';
import type { Hop } from '../hop.js';
import type { Plan } from '../plan/plan.js';
import type { TunePlan } from '../plan/tune.js';
import { Tune } from './tune.js';

/** The pitch stays within this many semitones, whatever `tune` adds. */
const WIDEST = 24;
/** An octave in 10 ms: a jump sounds like one, without the click of a corner in the waveform. */
const SEMITONES_PER_SECOND = 1200;
/** The input's step moves by at most this share a second. Slow, because it bends the sound inside the frames. */
const IN_STEP_SLEW = 4;
/** And by at most this share a hop, however long it sounds: overlapping frames that differ more are heard out of tune. */
const IN_STEP_STRIDE = 0.045;

/**
 * Turns the controls into this hop's pitch, and chooses the input's step.
 *
 * Pitch is inStep / outStep. The input's step is chosen for the latency, and follows the pitch slowly. The output's step
 * makes up the rest at once, so the pitch is right even while the source stands still.
 */
export class Steer {
  private semitones = UNSET_FRACTION;
  private readonly tune = new Tune(null);
  private tunePlan: TunePlan | null = null;

  constructor(
    private readonly plan: Plan,
    private readonly controls: Controls,
  ) {}

  /** Reads the controls at sample `index` of the output block. */
  run(hop: Hop, index: number): void {
    this.followTune(hop);
    this.readControls(hop, index);
    this.chooseInStep(hop);
    if (hop.fresh) hop.heardInStep = hop.inStep;
  }

  private followTune(hop: Hop): void {
    const { tune, controls } = this;
    if (controls.tune !== this.tunePlan) tune.set((this.tunePlan = controls.tune));
    if (hop.fresh) return tune.reset();
    if (!tune.active) return;
    tune.hz = hop.hz;
    tune.seconds = hop.seconds;
    tune.run();
  }

  private readControls(hop: Hop, index: number): void {
    const { controls } = this;
    const wanted = Math.max(-WIDEST, Math.min(WIDEST, valueAt(controls.semitones, index) + this.tune.semitones));
    const most = SEMITONES_PER_SECOND * hop.seconds;
    if (hop.fresh) this.semitones = wanted;
    this.semitones = Math.max(this.semitones - most, Math.min(this.semitones + most, wanted));
    hop.pitch = 2 ** (this.semitones / 12);
    hop.formantRatio =
      2 ** (((controls.preserveFormants ? this.semitones : 0) - valueAt(controls.formant, index)) / 12);
  }

  private chooseInStep(hop: Hop): void {
    const { plan } = this;
    const { pitch } = hop;
    // latency = (future − pivot)·inStep + lead·outStep + the input filter's reach + the limiter's peek
    const withinLatency =
      ((plan.latencyFrames - plan.peek - REACH) * pitch) / ((plan.future - plan.pivot) * pitch + plan.lead);
    // The input filter's images must fold to above the band that is kept.
    const withoutAliases = Math.max(1, pitch / (STOP_BAND * pitch + 0.5));
    // Where there is room, the window follows the pitch part of the way, so that it suits the output as well as the input.
    const preferred = pitch > 1 ? Math.sqrt(pitch) : Math.cbrt(pitch);
    const wanted = Math.min(preferred, withinLatency, withoutAliases);
    const most = Math.min(IN_STEP_STRIDE, IN_STEP_SLEW * hop.seconds) * hop.inStep * Math.min(1, hop.made);
    if (hop.fresh) hop.inStep = wanted;
    // Rounded to a float, as StepHistory will store it.
    hop.inStep = Math.fround(Math.max(hop.inStep - most, Math.min(hop.inStep + most, wanted)));
  }
}
