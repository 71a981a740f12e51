import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Line } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';

export interface LowBandShape {
  /** About the sample rate to work at. */
  sampleRate: number;
  /** The low-pass halves the amplitude here, and is closed an octave above. */
  topHz: number;
  /** The high-pass halves the power here. */
  bottomHz: number;
  /** The lowest pitch to look for. */
  lowestHz: number;
  /** How much sound is compared with its past. */
  seconds: number;
}

// The fields of the kernel's result.
const PERIOD = 0;
const CLARITY = 1;

/** The recent past of a sound's low band, at a low sample rate, and the period that it has. */
export class LowBand {
  readonly sampleRate: number;
  /** Write new samples to `input`, from `waiting` on, and then call `take`. */
  readonly input: Line;
  waiting = 0;
  /** The band ends at sample `end` of this. */
  readonly line: Line;
  end = 0;
  /** The last search's results: the pitch or 0, how well the band repeats at it, up to 1, and the band's mean square. */
  hz = UNSET_FRACTION;
  clarity = UNSET_FRACTION;
  power = UNSET_FRACTION;
  /** The frequency at which the band has its weight. */
  weightHz = UNSET_FRACTION;
  /** The share of its power that lies in the first harmonic, after `weighFirstHarmonic`. */
  firstShare = UNSET_FRACTION;
  /** For each lag in samples, how well the band repeated in the last search. */
  private readonly likeness: Line;

  private readonly factor: number;
  private readonly taps: Line;
  private readonly highPass: Line;
  private readonly found: Line;
  private readonly length: number;
  private readonly behind: number;
  private readonly kept: number;

  /** `mostAtOnce` bounds the samples of one `take`. The search leaves out the newest `behindSeconds`. */
  constructor(
    private readonly memory: Memory,
    inputRate: number,
    mostAtOnce: number,
    shape: LowBandShape,
    behindSeconds: number,
  ) {
    this.factor = Math.max(1, Math.round(inputRate / shape.sampleRate));
    const sampleRate = (this.sampleRate = inputRate / this.factor);
    const width = inputRate / shape.topHz;
    this.taps = memory.reserveLine(4 * Math.ceil(width / 4));
    for (let i = 0; i + 0.5 < width; i++)
      this.taps.floats[i] = (2 / width) * Math.sin((Math.PI * (i + 0.5)) / width) ** 2;
    this.highPass = memory.reserveLine(3);
    this.highPass.floats[0] = Math.exp((-2 * Math.PI * shape.bottomHz) / sampleRate);
    this.input = memory.reserveLine(mostAtOnce + this.taps.floats.length + 4);
    this.likeness = memory.reserveLine(16 * Math.ceil((sampleRate / shape.lowestHz + 2) / 16));
    this.found = memory.reserveLine(2);
    this.length = Math.round(shape.seconds * sampleRate);
    this.behind = Math.round(behindSeconds * sampleRate);
    this.kept = this.behind + this.length + this.likeness.floats.length;
    this.line = memory.reserveLine(this.kept + Math.ceil(mostAtOnce / this.factor) + 1);
  }

  reset(): void {
    this.line.floats.fill(0, 0, this.kept);
    this.highPass.floats.fill(0, 1);
    this.end = this.kept;
    this.waiting = 0;
    this.forget();
  }

  /** Drops the last search's results. */
  forget(): void {
    this.found.floats[PERIOD] = this.hz = this.clarity = this.power = 0;
  }

  /** Takes in `count` new samples of `input`, and returns how many that added to the band. */
  take(count: number): number {
    const { input, line, factor, taps, kept } = this;
    const tapCount = taps.floats.length;
    const waiting = this.waiting + count;
    const made = waiting < tapCount ? 0 : (((waiting - tapCount) / factor) | 0) + 1;
    line.floats.copyWithin(0, this.end - kept, this.end);
    this.memory.kernels.decimate(
      line.at(kept),
      input.address,
      made,
      factor,
      taps.address,
      tapCount,
      this.highPass.address,
    );
    input.floats.copyWithin(0, made * factor, waiting);
    this.waiting = waiting - made * factor;
    this.end = kept + made;
    return made;
  }

  search(): void {
    const { kernels } = this.memory;
    const { likeness, found, length } = this;
    const lags = likeness.floats.length;
    this.power = kernels.compareLags(likeness.address, this.line.at(this.end - this.behind - length), length, lags);
    kernels.pickPeriod(likeness.address, lags, found.address);
    this.hz = found.floats[PERIOD] > 0 ? this.sampleRate / found.floats[PERIOD] : 0;
    this.clarity = found.floats[CLARITY];
    // A tone's likeness to itself one sample ago is the cosine of its frequency.
    this.weightHz = (Math.acos(Math.max(-1, Math.min(1, likeness.floats[1]))) * this.sampleRate) / (2 * Math.PI);
  }

  /** Over exactly one period the harmonics do not leak into each other, however close they lie. */
  weighFirstHarmonic(): void {
    const period = this.found.floats[PERIOD];
    const count = Math.round(period) | 0;
    const twiceCos = 2 * Math.cos((2 * Math.PI) / period);
    let last = 0;
    let before = 0;
    let energy = 1e-30;
    // Goertzel's recurrence.
    for (let i = this.end - count; i < this.end; i++) {
      const sample = this.line.floats[i];
      const next = sample + twiceCos * last - before;
      before = last;
      last = next;
      energy += sample * sample;
    }
    this.firstShare = (2 * (last * last + before * before - twiceCos * last * before)) / (count * energy);
  }
}
