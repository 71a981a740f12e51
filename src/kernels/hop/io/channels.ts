import { Blocks } from '../../blocks';
import { exp } from '../../math';
import { add, bytes, largestLane, mul, splat, sumOfLanes } from '../../vector';
import { Plan, REACH, SPAN } from '../boundary';
import { List, Store } from '../memory';
import { OverlapAdd } from './overlap-add';
import { Intake, ResampleIn } from './resample-in';

const SILENT = -1;
/** The time over which a channel's polarity is judged. */
const POLARITY_SECONDS = 0.2;
/** The correlation below which a channel is inverted. It is put back above 0. */
const OPPOSITE: f32 = -0.5;

// The loops over samples work on whole vectors, so up to three samples past `count` must be zero.

export function peakOf(samples: usize, count: i32): f32 {
  let peak = splat(0);
  for (let at: usize = 0; at < bytes(count); at += 16) peak = f32x4.pmax(peak, f32x4.abs(v128.load(samples + at)));
  return largestLane(peak);
}

export function areEqual(a: usize, b: usize, count: i32): bool {
  for (let at: usize = 0; at < bytes(count); at += 16) {
    if (v128.any_true(v128.xor(v128.load(a + at), v128.load(b + at)))) return false;
  }
  return true;
}

@unmanaged
class Channel {
  /** The channel whose output it plays, or SILENT. */
  origin: i32 = SILENT;
  /** The engine samples until its last sound, and its last difference from the first channel, have left the engine. */
  soundLeft: i32 = 0;
  differenceLeft: i32 = 0;
  /** Whether it is inverted in the mix, so that channels in opposite phase do not cancel. */
  inverted: bool = false;
  /** Its running product with the first active channel, and its running energy. */
  product: f32 = 0;
  energy: f32 = 0;

  reset(): void {
    this.origin = SILENT;
    this.soundLeft = this.differenceLeft = 0;
    this.product = this.energy = 0;
    this.inverted = false;
  }

  /** Compares `count` new samples with those of `leader`. The past keeps the share `kept`. */
  followPolarity(samples: usize, leader: Channel, leaderSamples: usize, count: i32, kept: f32): void {
    let products = splat(0),
      squares = products;
    for (let at: usize = 0; at < bytes(count); at += 16) {
      const x = v128.load(samples + at);
      products = add(products, mul(x, v128.load(leaderSamples + at)));
      squares = add(squares, mul(x, x));
    }
    // The constants keep a long decay out of the denormal range.
    this.product = kept * this.product + sumOfLanes(products) + 1e-20;
    this.energy = kept * this.energy + sumOfLanes(squares) + 1e-20;
    if (this.product >= 0) this.inverted = false;
    else if (this.product < OPPOSITE * sqrt(this.energy) * sqrt(leader.energy)) this.inverted = true;
  }
}

/**
 * Decides which channels are active, that is, need work. One that has long been silent needs none, and one that has long
 * equalled the first takes the first's output. So silence is nearly free, and mono in two channels costs what mono costs.
 */
@unmanaged
export class Channels {
  readonly active: Blocks = Blocks.make();
  /** The loudest sample that may still be inside the engine. */
  peak: f32 = 0;

  private readonly channels: List<Channel>;
  /** The loudest sample of the present span, which is as long as a sample's way through, and what is left of the span. */
  private newPeak: f32 = 0;
  private spanLeft: i32 = 0;
  private readonly polarityKept: f32;
  private readonly throughFrames: i32;
  private readonly throughAll: i32;
  /** All that a channel remembers of its past lies in its block from here on. Only its new samples come before. */
  private readonly stateFrom: usize;

  constructor(
    private readonly plan: Plan,
    private readonly store: Store,
    input: ResampleIn,
    played: OverlapAdd,
  ) {
    assert(input.staging.offset == 0);
    const channels = new List<Channel>(plan.channels);
    for (let c = 0; c < plan.channels; c++) channels[c] = new Channel();
    this.channels = channels;
    this.polarityKept = f32(exp(-f64(plan.hop) / plan.sampleRate / POLARITY_SECONDS));
    this.throughFrames = played.sum.length + 2 * plan.hop;
    this.throughAll = this.throughFrames + input.whole.length + 8 * REACH;
    this.stateFrom = input.whole.offset;
  }

  reset(): void {
    for (let c = 0; c < this.channels.length; c++) {
      this.channels[c].reset();
      memory.fill(this.store.all.at(c), 0, this.store.blockBytes);
    }
    this.active.count = this.spanLeft = 0;
    this.peak = this.newPeak = 0;
  }

  /** Call with all that is read. Returns the active channels. */
  review(intake: Intake): Blocks {
    const all = this.store.all,
      first = all.at(0) + intake.samples;
    let count = 0;
    for (let c = 0; c < all.count; c++) {
      const channel = this.channels[c],
        samples = all.at(c) + intake.samples,
        peak = peakOf(samples, intake.count),
        same = c == 0 || areEqual(first, samples, intake.count);
      this.newPeak = max(this.newPeak, peak);
      channel.soundLeft = peak == 0 ? this.drain(channel.soundLeft, intake.made) : this.throughAll;
      channel.differenceLeft = same ? this.drain(channel.differenceLeft, intake.made) : this.throughAll;
      const origin = channel.soundLeft == 0 ? SILENT : channel.differenceLeft == 0 ? 0 : c;
      if (origin != channel.origin) this.handOver(c, origin);
      if (origin == c) count++;
    }
    this.listActive(intake, count > 1);
    this.followPeak(intake.made);
    return this.active;
  }

  /** Copies `count` samples at the offset `from` to every channel of a span, whose first is at the address `to`. */
  hand(from: usize, count: i32, to: usize): void {
    for (let c = 0; c < this.channels.length; c++, to += bytes(SPAN)) {
      const origin = this.channels[c].origin;
      if (origin == SILENT) memory.fill(to, 0, bytes(count));
      else memory.copy(to, this.store.all.at(origin) + from, bytes(count));
    }
  }

  private listActive(intake: Intake, several: bool): void {
    const all = this.store.all;
    this.active.count = 0;
    for (let c = 0, leader = -1; c < all.count; c++) {
      const channel = this.channels[c];
      if (channel.origin != c) continue;
      if (leader < 0) leader = c;
      if (several) {
        const leaderSamples = all.at(leader) + intake.samples;
        channel.followPolarity(
          all.at(c) + intake.samples,
          this.channels[leader],
          leaderSamples,
          intake.count,
          this.polarityKept,
        );
      }
      this.active.add(all.at(c), channel.inverted);
    }
  }

  private followPeak(made: i32): void {
    this.peak = max(this.peak, this.newPeak);
    this.spanLeft = this.drain(this.spanLeft, made);
    if (this.spanLeft > 0) return;
    this.peak = this.newPeak;
    this.newPeak = 0;
    this.spanLeft = this.throughAll;
  }

  /** A sample leaves the signal as fast as the source moves, which may be not at all, and the frames a hop at a time. */
  private drain(left: i32, made: i32): i32 {
    return left > this.throughFrames ? max(this.throughFrames, left - made) : max(0, left - this.plan.hop);
  }

  private handOver(index: i32, origin: i32): void {
    const channel = this.channels[index],
      state = this.store.all.at(index) + this.stateFrom,
      length = this.store.blockBytes - this.stateFrom;
    if (origin != index) memory.fill(state, 0, length);
    else if (channel.origin == 0) memory.copy(state, this.store.all.at(0) + this.stateFrom, length);
    channel.origin = origin;
  }
}
