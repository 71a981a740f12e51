import { bytes } from '../vector';
import { Plan, REACH, SPAN } from './boundary';
import { Hop } from './hop';
import { DryPath } from './io/dry-path';
import { MAX_IN_STEP, MAX_OUT_STEP, SETTLED_OUT_STEP } from './io/step-bounds';
import { Port } from './port';
import { Clock } from './time/clock';

/** One engine. It runs a hop whenever the output runs dry. Every choice is made on a hop, so block sizes play no part. */
@unmanaged
export class Core extends Port {
  // These need the port, and so are made late. With a `!`, each use would be checked.
  private clock: Clock = changetype<Clock>(0);
  private hop: Hop = changetype<Hop>(0);
  private readonly dry: DryPath | null;

  constructor(private readonly plan: Plan) {
    super();
    this.dry = plan.isLive ? new DryPath(plan) : null;
    this.input = plan.isLive ? heap.alloc(bytes(plan.channels * SPAN)) : 0;
    this.output = heap.alloc(bytes(plan.channels * SPAN));
    this.clock = new Clock(plan, this);
    this.hop = new Hop(plan, this.controls, this.clock);
    const heldBack = this.hop.resampleOut.heldBack;
    this.preRoll = this.hop.resampleIn.preRoll;
    this.readAhead = i32(MAX_IN_STEP * plan.readFuture) + 2 * REACH;
    this.warmUp = i32(ceil(SETTLED_OUT_STEP * (plan.lead + plan.after) * plan.outputRatio)) + heldBack;
    this.longestLead = i32(ceil(MAX_OUT_STEP * plan.lead * plan.outputRatio)) + heldBack;
    this.hop.reset();
  }

  /** Forgets all sound, and returns the frames that `runOff` must then take for the output to be at full level. */
  reset(index: i32): i32 {
    this.hop.reset();
    const steering = this.hop.steerAt(index),
      heldBack = this.hop.resampleOut.heldBack;
    // No longer than this pitch needs, since all of it falls into one block.
    const share = min(1, (1.2 * steering.inStep) / steering.pitch / SETTLED_OUT_STEP);
    return i32(ceil(share * (this.warmUp - heldBack))) + heldBack;
  }

  /** Makes `frames` frames unheard, while the controls stand still at frame `index` of the span. */
  runOff(index: i32, frames: i32): void {
    for (let done = 0; done < frames;) {
      const count = this.makeReady(index, frames - done);
      this.hop.resampleOut.take(count);
      this.clock.elapse(index, count);
      done += count;
    }
  }

  /** Writes the span's output from frame `from` to frame `to`. */
  render(from: i32, to: i32): void {
    assert(from >= 0 && to <= SPAN);
    const hop = this.hop,
      dry = this.dry;
    for (let index = from; index < to;) {
      const count = this.makeReady(index, to - index);
      hop.channels.hand(hop.resampleOut.take(count), count, this.output + bytes(index));
      this.clock.elapse(index, count);
      index += count;
    }
    if (dry) dry.run(this.input, this.output, this.controls.wet, from, to);
    this.empty = hop.channels.active.count == 0 && this.backlog.frames == 0;
  }

  /** Whether the first `count` frames of the input hold anything but zeros. */
  hears(count: i32): bool {
    let bits = i32x4.splat(0);
    for (let c = 0; c < this.plan.channels; c++) {
      // Up to three older samples count too, which can only put a rest off.
      for (let i = 0; i < count; i += 4) bits = v128.or(bits, v128.load(this.input + bytes(c * SPAN + i)));
    }
    return v128.any_true(f32x4.abs(bits));
  }

  /** Brings the core's part of the status up to date. */
  report(): void {
    const status = this.status;
    status.badSamples = this.hop.resampleIn.badSamples;
    status.inputHz = this.hop.period.last.hz;
    status.time = this.backlog.frames / this.plan.sampleRate;
    this.hop.meter.report(status);
  }

  /** Makes sure that some output is ready, and returns how much, up to `most` frames. */
  private makeReady(index: i32, most: i32): i32 {
    if (this.hop.resampleOut.ready == 0) this.hop.run(index);
    assert(this.hop.resampleOut.ready > 0);
    return min(most, this.hop.resampleOut.ready);
  }
}
