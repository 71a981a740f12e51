// The steps of a hop, in their order. docs/algorithm.md says what they are for, and docs/architecture.md has a glossary.
import { Controls } from '../../generated/kernels/controls';
import { Blocks, Signal } from '../blocks';
import { AttackFinder } from './analysis/attacks';
import { EnvelopeFinder } from './analysis/envelope';
import { Meter } from './analysis/meter';
import { PeriodFinder } from './analysis/period';
import { Regions } from './analysis/regions';
import { Analyser } from './analysis/spectrum';
import { VoiceJudge } from './analysis/voice-judge';
import { Placement, Plan } from './boundary';
import { Frames } from './frames';
import { blendSkipped, hurryOf } from './gain/blend';
import { Formant } from './gain/formant';
import { Limiter } from './gain/limiter';
import { Noise } from './gain/noise';
import { Channels } from './io/channels';
import { OverlapAdd } from './io/overlap-add';
import { Intake, ResampleIn } from './io/resample-in';
import { ResampleOut } from './io/resample-out';
import { LongFrames } from './long/long-frames';
import { Store } from './memory';
import { Attack } from './phase/attack';
import { Bass } from './phase/bass';
import { Pulse } from './phase/pulse';
import { Seed, easeAngles } from './phase/seed';
import { Sweep } from './phase/sweep';
import { turnBins } from './phase/turn';
import { Clock } from './time/clock';
import { Retake } from './time/retake';
import { Steer, Steering } from './time/steer';
import { Timer, Timing } from './time/timer';
import { Tune } from './time/tune';
import { Transform } from './transform';

@unmanaged
export class Hop {
  readonly resampleIn: ResampleIn;
  readonly resampleOut: ResampleOut;
  readonly channels: Channels;
  readonly period: PeriodFinder;
  readonly meter: Meter;
  private readonly tune: Tune = new Tune();
  private readonly steer: Steer;
  private readonly timer: Timer;
  private readonly retake: Retake;
  private readonly frames: Frames;
  private readonly attacks: AttackFinder;
  private readonly analyser: Analyser;
  private readonly regions: Regions;
  private readonly seed: Seed;
  private readonly judge: VoiceJudge;
  private readonly pulse: Pulse;
  private readonly envelope: EnvelopeFinder;
  private readonly formant: Formant;
  /** Low notes are kept in tune by long frames where the latency allows, and else by the bass step. */
  private readonly long: LongFrames | null;
  private readonly bass: Bass | null;
  private readonly attack: Attack;
  private readonly noise: Noise;
  private readonly sweep: Sweep;
  private readonly overlapAdd: OverlapAdd;
  private readonly limiter: Limiter;
  /** Whether this is the first hop since a reset, when nothing has to glide. */
  private fresh: bool = true;
  /** Set while an exact copy is made again, whose new frames must take nothing over from those that saw silence. */
  private staysExact: bool = false;

  constructor(
    private readonly plan: Plan,
    private readonly controls: Controls,
    private readonly clock: Clock,
  ) {
    const store = new Store(plan),
      transform = new Transform(plan),
      input = new ResampleIn(plan, store),
      played = new OverlapAdd(plan, store, transform),
      output = new ResampleOut(plan, store, played),
      period = new PeriodFinder(plan, input.staging.length);
    this.resampleIn = input;
    this.overlapAdd = played;
    this.resampleOut = output;
    this.period = period;
    this.steer = new Steer(plan, controls, clock);
    this.timer = new Timer(plan);
    this.retake = new Retake(plan, store, played);
    this.frames = new Frames(plan, store);
    this.attacks = new AttackFinder(plan);
    this.analyser = new Analyser(plan, transform);
    this.regions = new Regions(plan);
    this.seed = new Seed(plan, store, transform);
    this.judge = new VoiceJudge(plan);
    this.pulse = new Pulse(plan);
    this.envelope = new EnvelopeFinder(plan);
    this.formant = new Formant(plan);
    this.long = plan.long ? new LongFrames(plan, store, input.whole) : null;
    this.bass = !plan.long ? new Bass(plan, period.band) : null;
    this.attack = new Attack(plan, clock);
    this.noise = new Noise(plan);
    this.sweep = new Sweep(plan, store, transform);
    this.meter = new Meter(plan, store, transform, played);
    this.limiter = new Limiter(plan, output);
    this.channels = new Channels(plan, store, input, played);
    store.allocate();
  }

  /** Forgets all sound. */
  reset(): void {
    const long = this.long;
    if (long) long.reset();
    this.channels.reset();
    this.resampleIn.reset();
    this.resampleOut.reset();
    this.timer.reset();
    this.frames.reset();
    this.noise.reset();
    this.limiter.reset();
    this.rest();
    this.fresh = true;
  }

  /** Makes one or more samples of output, with the controls as they are at frame `index` of the span. */
  run(index: i32): void {
    const steering = this.steerAt(index);
    let placement = this.place(steering, index, 0);
    if (this.retake.isDue(placement, this.fresh)) {
      this.staysExact = placement.takenBack > 0 && this.timer.last.unchanged;
      this.remakeFrames(steering, index);
      this.staysExact = false;
      placement = this.place(steering, index, 0);
    }
    const timing = this.makeFrame(steering, placement, this.plan.hop);
    const made = this.resampleOut.run(this.channels.active, timing, this.fresh);
    this.limiter.run(this.channels.active, made, this.channels.peak);
    this.fresh = false;
  }

  steerAt(index: i32): Steering {
    const last = this.timer.last;
    this.clock.listen(this.resampleOut.heldBack, this.fresh ? 0 : this.plan.hop * last.outStep, index);
    if (this.fresh) {
      this.tune.reset(this.controls.tune);
      return this.timer.start(this.steer.start(index));
    }
    const correction = this.tune.run(this.controls.tune, this.period.last.latestHz, last.seconds);
    return this.steer.run(index, correction, last.seconds, last.heardInStep, this.resampleIn.last.made);
  }

  /** Reads the source up to `placement`, and makes the frame that is played `spacing` engine samples after the last one. */
  private makeFrame(steering: Steering, placement: Placement, spacing: i32): Timing {
    const unchanged = this.timer.isUnchanged(steering, placement);
    const intake = this.resampleIn.read(placement, steering.inStep, unchanged);
    const active = this.channels.review(intake);
    const signal = this.resampleIn.run(active, intake);
    const timing = this.timer.run(steering, placement, intake, spacing, unchanged);
    if (active.count > 0) this.runSteps(active, signal, intake, timing);
    else this.rest();
    return timing;
  }

  private runSteps(active: Blocks, signal: Signal, intake: Intake, timing: Timing): void {
    const previous = this.frames.newest,
      frame = this.frames.next(),
      long = this.long,
      bass = this.bass;

    // Find out what the sound is.
    const hurried = this.judge.gliding * hurryOf(timing);
    const onset = this.attacks.run(active, signal, intake, timing, previous, this.judge.lastVoiced);
    this.analyser.run(active, signal, timing, frame);
    const regions = this.regions.cut(frame);
    this.seed.run(active, signal, intake.made, f32(timing.spacing), hurried, frame, previous, regions);
    if (timing.unstretched) easeAngles(this.plan, regions, this.staysExact);
    const pitch = this.period.run(active, intake, timing, frame, regions, this.controls.tune.on);
    const voiced = this.judge.run(pitch, intake);
    const envelope = this.envelope.run(active, signal, timing, pitch, this.judge.maybeAlone);

    // Give each region its angle and its gain.
    this.pulse.run(timing, pitch, voiced, regions);
    const bassDelay = bass ? bass.run(intake, timing, this.period.band, regions) : null;
    const attackDelay = this.attack.run(active, intake, timing, onset, hurried, frame, regions);
    this.noise.run(timing, pitch, voiced, regions);
    blendSkipped(timing, this.judge.alone, regions);
    if (long) long.claim(active, intake.made, timing, this.judge.gliding, attackDelay, frame, regions);

    // Hand those to the bins, and move the formants.
    turnBins(regions, attackDelay, bassDelay, frame);
    if (long) long.join(active, frame);
    this.formant.run(active, timing, envelope, frame);

    // Make the open frames agree, and play the oldest.
    this.overlapAdd.slide(active);
    const effort = this.sweep.run(active, timing, this.judge.gliding, this.overlapAdd, this.frames);
    this.overlapAdd.run(active, this.frames.open(0));
    this.meter.run(active, this.frames.open(0), effort);
  }

  /** In silence there is no frame to make. */
  private rest(): void {
    const bass = this.bass;
    this.attacks.reset();
    this.period.reset();
    this.judge.reset();
    this.envelope.reset();
    this.formant.reset();
    if (bass) bass.reset();
    this.meter.reset();
  }

  /** Asks where a frame belongs: the new one, or the one that is `back` hops before it. */
  private place(steering: Steering, index: i32, back: i32): Placement {
    const lead = this.resampleOut.leadOf(back, steering.pitch, this.timer.last.heardInStep);
    return this.resampleIn.follow(this.clock.place(lead, index));
  }

  private remakeFrames(steering: Steering, index: i32): void {
    const unfinished = this.plan.unfinished,
      hop = this.plan.hop;
    this.retake.begin(this.channels.active);
    this.makeFrame(steering, this.resampleIn.rewind(this.place(steering, index, unfinished)), (1 - unfinished) * hop);
    for (let back = unfinished - 1; back > 0; back--) this.makeFrame(steering, this.place(steering, index, back), hop);
    this.retake.end(this.channels.active);
  }
}
