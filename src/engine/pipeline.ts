import { EASE, GOAL_STEP, LIMIT, POSITION, REACH, SPAN, STEP, STOP_BAND } from '../runtime/interpolator.js';
import { BAD_SAMPLES } from '../runtime/status.js';
import { Channels, SILENT } from './channels.js';
import { valueAt, type Controls } from './controls.js';
import { Frames } from './frames.js';
import { Hop } from './hop.js';
import { Memory, QUANTUM } from './memory.js';
import type { Plan } from './plan/plan.js';
import type { PlayableSource } from './sources/playable-source.js';
import { Placement, type Source } from './sources/source.js';
import { Intake, MAX_TRIM } from './steps/resample-in.js';

/** An octave in 10 ms: a jump sounds like one, without the click of a corner in the waveform. */
const SEMITONES_PER_SECOND = 1200;
/** The input's step moves by at most this share a second. Slow, because it bends the sound inside the frames. */
const IN_STEP_SLEW = 4;
/** And by at most this share a hop, however long it sounds: overlapping frames that differ more are heard out of tune. */
const IN_STEP_STRIDE = 0.045;
/** Just over that of two octaves down. */
const LONGEST_OUT_STEP = 2.6;

/**
 * The engine's core: source → resample → frames → resample → output, pulled from the output's end.
 *
 * Pitch is inStep / outStep. The input's step is chosen for the latency, and follows the pitch slowly. The output's step
 * makes up the rest at once, so the pitch is right even while the source stands still.
 * Every choice is made on a hop, and hops fall where the output runs dry: block sizes play no part.
 */
export class Pipeline {
  /** The most output samples after a reset before the output is at full level. */
  readonly warmUp: number;

  private readonly memory: Memory;
  private readonly channels: Channels;
  private readonly intake: Intake;
  private readonly frames: Frames;
  private readonly placement = new Placement();
  private readonly hop = new Hop();
  /** Engine samples from the output's position to the pivot of the frame that is made when it runs dry. */
  private readonly lead: number;
  private semitones = 0.5;
  /** How long the last hop sounds. */
  private hopSeconds = 0.5;
  private fresh = true;

  /** `outputRatio` is the output's sample rate over the source's, which the plan is for. */
  constructor(
    module: WebAssembly.Module,
    private readonly plan: Plan,
    private readonly source: Source,
    private readonly controls: Controls,
    private readonly outputRatio = 1,
  ) {
    this.memory = new Memory(module, plan);
    this.channels = new Channels(this.memory, plan);
    this.intake = new Intake(this.memory, plan, this.channels, source);
    this.frames = new Frames(this.memory, plan, this.channels);
    this.lead = plan.before + plan.lookAhead * plan.hop + REACH + plan.pivot;
    this.warmUp = Math.ceil(LONGEST_OUT_STEP * (this.lead + plan.after) * outputRatio);
    this.reset();
  }

  /** How far before its starting point a source must put its cursor. */
  get preRoll(): number {
    return this.intake.preRoll;
  }

  report(status: Float64Array): void {
    status[BAD_SAMPLES] = this.intake.badSamples;
    this.frames.meter.report(status);
  }

  private reset(): void {
    const { memory, plan } = this;
    this.channels.reset();
    this.intake.reset();
    this.frames.reset();
    memory.outHead[POSITION] = memory.outHead[LIMIT] = memory.sumCentre - plan.before + plan.hop - REACH;
    this.fresh = true;
  }

  /** Writes `output` from `from` to `to`. The controls and the source are read at the same indexes. */
  render(output: Float32Array[], from: number, to: number): void {
    while (from < to) {
      const count = this.advance(from, to - from);
      this.copyOut(output, from, count);
      this.source.elapse(from, count);
      from += count;
    }
  }

  /** Starts afresh at full level, so that the next sample is the track's present place: the latency is run off unheard. */
  cue(track: PlayableSource, index: number): void {
    this.reset();
    this.readControls(index);
    this.chooseInStep();
    // No longer than this pitch needs, since all of it falls into one block.
    const share = Math.min(1, (1.2 * this.hop.inStep) / this.hop.pitch / LONGEST_OUT_STEP);
    const warmUp = Math.ceil(share * this.warmUp) | 0;
    track.cue(index, this.preRoll, warmUp);
    track.cueing = true;
    for (let left = warmUp; left > 0;) {
      const count = this.advance(index, left);
      track.elapse(index, count);
      left -= count;
    }
    track.cueing = false;
  }

  /** Makes up to `count` samples, and returns how many. */
  private advance(index: number, count: number): number {
    const { memory } = this;
    const head = memory.outHead;
    while (head[POSITION] >= head[LIMIT]) this.nextHop(index);
    return memory.kernels.resample(
      head.byteOffset,
      memory.interpolator,
      memory.sum,
      memory.output,
      Math.min(count, SPAN),
    );
  }

  private copyOut(output: Float32Array[], from: number, count: number): void {
    const { memory } = this;
    const { floats } = memory;
    const { origins } = this.channels;
    for (let c = 0; c < origins.length; c++) {
      const samples = output[c];
      if (origins[c] === SILENT) {
        samples.fill(0, from, from + count);
        continue;
      }
      const at = (memory.block(origins[c]) + memory.output) >> 2;
      if (count === QUANTUM) samples.set(memory.quanta[origins[c]], from);
      else for (let i = 0; i < count; i++) samples[from + i] = floats[at + i];
    }
  }

  private nextHop(index: number): void {
    const { placement, hop, plan } = this;
    const head = this.memory.outHead;
    this.readControls(index);
    this.chooseInStep();
    if (this.fresh) hop.heardInStep = hop.inStep;

    placement.lead = ((this.lead - (head[POSITION] - head[LIMIT])) * this.outputRatio * hop.heardInStep) / hop.pitch;
    placement.cut = false;
    this.source.place(placement, index);
    hop.stretch = hop.pitch / placement.rate;
    hop.unchanged = hop.pitch === 1 && placement.rate === 1 && hop.heardInStep === 1;
    this.intake.take(placement, hop);
    hop.outStep = (this.outputRatio * hop.heardInStep) / hop.pitch;
    this.hopSeconds = (plan.hop * hop.heardInStep) / hop.pitch / plan.sampleRate;
    this.frames.step(hop);

    head[POSITION] -= plan.hop;
    this.steerOutput();
    this.fresh = false;
  }

  private readControls(index: number): void {
    const { controls, hop } = this;
    const wanted = valueAt(controls.semitones, index);
    const most = SEMITONES_PER_SECOND * this.hopSeconds;
    if (this.fresh) this.semitones = wanted;
    this.semitones = Math.max(this.semitones - most, Math.min(this.semitones + most, wanted));
    hop.pitch = 2 ** (this.semitones / 12);
    hop.formantRatio =
      2 ** (((controls.preserveFormants ? this.semitones : 0) - valueAt(controls.formant, index)) / 12);
  }

  private chooseInStep(): void {
    const { hop, plan } = this;
    const { pitch } = hop;
    // latency = (future − pivot)·inStep + lead·outStep + the input filter's reach
    const withinLatency = ((plan.latencyFrames - REACH) * pitch) / ((plan.future - plan.pivot) * pitch + this.lead);
    // The input filter's images must fold to above the band that is kept.
    const withoutAliases = Math.max(1, pitch / (STOP_BAND * pitch + 0.5));
    // Where there is room, the window follows the pitch part of the way, so that it suits the output as well as the input.
    const preferred = pitch > 1 ? Math.sqrt(pitch) : Math.cbrt(pitch);
    const wanted = Math.min(preferred, withinLatency, withoutAliases);
    const most = Math.min(IN_STEP_STRIDE, IN_STEP_SLEW * this.hopSeconds) * hop.inStep * Math.min(1, hop.made);
    if (this.fresh) hop.inStep = wanted;
    // Rounded as it will be remembered.
    hop.inStep = Math.fround(Math.max(hop.inStep - most, Math.min(hop.inStep + most, wanted)));
  }

  /** With nothing to change, the position drifts onto a whole sample, which makes the delay exact again. */
  private steerOutput(): void {
    const { hop, plan } = this;
    const head = this.memory.outHead;
    let step = 1 / hop.outStep;
    if (hop.unchanged && step === 1) {
      const off = head[POSITION] - Math.round(head[POSITION]);
      if (Math.abs(off) < 1e-4 && Math.abs(head[STEP] - 1) < 1e-6) {
        head[POSITION] -= off;
        head[STEP] = 1;
      } else step -= Math.max(-MAX_TRIM, Math.min(MAX_TRIM, off / (2 * plan.hop)));
    }
    if (this.fresh) head[STEP] = step;
    head[GOAL_STEP] = step;
    // Over a third of the hop, but no slower for a hop that a leap downwards has drawn out.
    head[EASE] = Math.min(1, (3 * Math.max(step, 0.6 / this.outputRatio)) / plan.hop);
  }
}
