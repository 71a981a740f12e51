import { taper } from '../../turns';
import { add, bytes, mul, splat, sumOfProducts } from '../../vector';
import { Floats } from '../memory';
import { LowBand } from './low-band';

/** The order of the prediction, and the sound that it is fitted to. It takes out three or four resonances. */
const ORDER = 8;
const FITTED_SECONDS = 0.03;
/** It lifts nothing that has less than this share of the power. */
const FLOOR: f32 = 0.004;
/** Beats count half when their power is this share of the square of the level that they ride on. */
const SHALLOW = 0.06;
/** The shortest period whose beats can be seen, in the wider band's samples. */
export const SHORTEST_BEAT: f32 = 10;

/**
 * Neighbouring harmonics beat at the pitch, even where the first is missing and one resonance drowns the rest, as on a
 * telephone. This flattens a band by linear prediction, rectifies it, and finds how well the result repeats.
 */
@unmanaged
export class Beats {
  private readonly band: LowBand;
  private readonly fitted: i32;
  private readonly tapered: Floats;
  private readonly products: Floats = new Floats(ORDER + 1);
  private readonly taps: Floats = new Floats(ORDER + 1);
  private depth: f32 = 0;

  constructor(wider: LowBand, lowestHz: f64, behindSeconds: f64) {
    const fitted = i32(FITTED_SECONDS * wider.sampleRate);
    this.fitted = fitted;
    this.tapered = new Floats(fitted + ORDER + 4);
    this.band = new LowBand(wider.sampleRate, wider.line.length, {
      sampleRate: wider.sampleRate / 2,
      topHz: 800,
      bottomHz: 80,
      lowestHz,
      seconds: 0.018,
      behindSeconds,
    });
  }

  reset(): void {
    this.band.reset();
  }

  run(wider: LowBand, behindSeconds: f64): void {
    const band = this.band,
      count = wider.added;
    this.fit(wider.line.at(wider.end - this.fitted, this.fitted));
    let from = wider.line.at(wider.end - count, count + 3);
    for (let to = band.inlet(count), end = to + bytes(count); to < end; to += 16, from += 16) {
      let sum = splat(0);
      for (let i = 0; i <= ORDER; i++) sum = add(sum, mul(splat(this.taps[i]), v128.load(from - bytes(i))));
      v128.store(to, f32x4.abs(sum));
    }
    band.take(count, behindSeconds);
    band.compare();
    this.depth = f32(band.power / (band.power + SHALLOW * band.offset * band.offset + 1e-30));
  }

  /** How clearly the sound beats at a period, which is in the wider band's samples: from 0 to 1. */
  at(period: f32): f32 {
    if (period < SHORTEST_BEAT) return 0;
    const likeness = this.band.likeness;
    return this.depth * max<f32>(0, likeness[min(i32(0.5 * period + 0.5), likeness.length - 1)]);
  }

  /** Finds the taps that leave only what cannot be predicted, by Levinson's recursion. */
  private fit(samples: usize): void {
    const tapered = this.tapered.address,
      products = this.products,
      taps = this.taps;
    taper(tapered, samples, this.fitted);
    for (let lag = 0; lag <= ORDER; lag++)
      products[lag] = sumOfProducts(tapered, tapered + bytes(lag), bytes(this.fitted));
    let error: f32 = products[0] * (1 + FLOOR) + 1e-20;
    taps[0] = 1;
    for (let order = 1; order <= ORDER; order++) {
      let sum: f32 = 0;
      for (let i = 0; i < order; i++) sum += taps[i] * products[order - i];
      const reflection = -sum / error;
      taps[order] = 0;
      for (let i = 0; 2 * i <= order; i++) {
        const low = taps[i],
          high = taps[order - i];
        taps[i] = low + reflection * high;
        taps[order - i] = high + reflection * low;
      }
      error *= 1 - reflection * reflection;
    }
  }
}
