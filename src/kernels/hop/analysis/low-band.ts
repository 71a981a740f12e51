import { clamp, exp, roundUp, sinOfTurns } from '../../math';
import { bytes, sumOfProducts } from '../../vector';
import { Floats } from '../memory';
import { compareLags } from './lags';

/** A band keeps at least this many of its longest period. */
export const KEPT_PERIODS = 3;
/** A share of the power. No voice dies away so fast, even between two pulses. */
const STOPPED = 0.01;

@unmanaged
export class LowBandShape {
  /** The least sample rate to work at. */
  sampleRate: f64 = 0;
  /** The low-pass halves the amplitude here, and is closed an octave above. */
  topHz: f64 = 0;
  /** The high-pass halves the power here. */
  bottomHz: f64 = 0;
  /** The lowest pitch to look for. */
  lowestHz: f64 = 0;
  /** How much sound is compared with its past, and the most of the newest that is left out. */
  seconds: f64 = 0;
  behindSeconds: f64 = 0;
}

/** The recent past of a sound's low band, at a low sample rate, and how well it repeats. */
@unmanaged
export class LowBand {
  readonly sampleRate: f64;
  /** The band, which ends at sample `end`. The last `take` added `added` samples. */
  readonly line: Floats;
  end: i32 = 0;
  added: i32 = 0;
  /** How many samples are compared with their past. */
  readonly length: i32;
  /** The last comparison's results: for each lag in samples, how well the band repeats, and its mean square. */
  readonly likeness: Floats;
  power: f64 = 0;

  /** The first `waiting` of these samples are still needed by the low-pass. */
  private readonly input: Floats;
  private waiting: i32 = 0;
  private readonly factor: i32;
  private readonly taps: Floats;
  /** The high-pass filter's pole, and its last input and output. */
  private readonly pole: f32;
  private lastIn: f32 = 0;
  private lastOut: f32 = 0;
  private behind: i32 = 0;
  private readonly kept: i32;

  /** `mostAtOnce` bounds the samples of one `take`. */
  constructor(inputRate: f64, mostAtOnce: i32, shape: LowBandShape) {
    const factor = max(1, i32(inputRate / shape.sampleRate)),
      sampleRate = inputRate / factor,
      width = inputRate / shape.topHz,
      taps = new Floats(roundUp(width, 4)),
      likeness = new Floats(roundUp(sampleRate / shape.lowestHz + 2, 16)),
      length = i32(Math.round(shape.seconds * sampleRate)),
      kept =
        i32(Math.round(shape.behindSeconds * sampleRate)) +
        max(length + likeness.length, KEPT_PERIODS * likeness.length);
    for (let i = 0; i + 0.5 < width; i++) {
      const sine = sinOfTurns((i + 0.5) / width / 2);
      taps[i] = f32((2 / width) * (sine * sine));
    }
    this.factor = factor;
    this.sampleRate = sampleRate;
    this.taps = taps;
    this.pole = f32(exp((-2 * Math.PI * shape.bottomHz) / sampleRate));
    this.input = new Floats(mostAtOnce + taps.length + 4);
    this.likeness = likeness;
    this.length = length;
    this.kept = kept;
    this.line = new Floats(kept + roundUp(mostAtOnce, factor) / factor + 4);
  }

  /** About the frequency at which the band had its weight in the last comparison. It is closest for a low one. */
  get weightHz(): f64 {
    // A tone's likeness to itself one sample ago is the cosine of its frequency.
    const fall = clamp<f64>(1 - f64(this.likeness[1]), 0, 2);
    return (sqrt(2 * fall) * (1 + fall / 12) * this.sampleRate) / (2 * Math.PI);
  }

  reset(): void {
    this.line.clear(0, this.kept);
    this.lastIn = this.lastOut = 0;
    this.end = this.kept;
    this.waiting = 0;
  }

  /** The offset that the high-pass takes away. */
  get offset(): f64 {
    return this.lastIn - this.lastOut;
  }

  /** The address at which to write `count` new samples, in whole vectors, before calling `take`. */
  inlet(count: i32): usize {
    return this.input.at(this.waiting, count + 3);
  }

  /** Comparisons will leave out the newest `behindSeconds`. */
  take(count: i32, behindSeconds: f64): void {
    const waiting = this.waiting + count,
      made = waiting < this.taps.length ? 0 : (waiting - this.taps.length) / this.factor + 1;
    this.line.slide(this.end - this.kept, this.kept);
    this.decimate(this.line.at(this.kept, made), made);
    this.waiting = waiting - made * this.factor;
    this.input.slide(made * this.factor, this.waiting);
    this.end = this.kept + made;
    this.added = made;
    this.behind = i32(Math.round(behindSeconds * this.sampleRate));
  }

  /** The address of the last `count` samples that are not left out. */
  latest(count: i32): usize {
    return this.line.at(this.end - this.behind - count, count + 3);
  }

  /** Whether the newer half of what was last compared is all but silent. */
  get hasStopped(): bool {
    const count = (this.length / 2) & ~3,
      samples = this.latest(count);
    return sumOfProducts(samples, samples, bytes(count)) < STOPPED * count * this.power;
  }

  compare(): void {
    this.power = compareLags(this.likeness.address, this.latest(this.length), this.length, this.likeness.length);
  }

  /** Low-passes the input, and writes every `factor`th result to `to`, without its offset. */
  private decimate(to: usize, count: i32): void {
    const taps = this.taps.address,
      tapBytes = bytes(this.taps.length),
      stride = bytes(this.factor),
      pole = this.pole;
    let from = this.input.address,
      input = this.lastIn,
      output = this.lastOut;
    for (const end = to + bytes(count); to < end; to += 4, from += stride) {
      const sum = sumOfProducts(taps, from, tapBytes);
      output = pole * output + (sum - input);
      input = sum;
      store<f32>(to, output);
    }
    this.lastIn = input;
    this.lastOut = abs(output) > 1e-12 ? output : 0;
  }
}
