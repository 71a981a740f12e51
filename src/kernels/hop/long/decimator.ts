import { Blocks, Signal } from '../../blocks';
import { impulse } from '../../resampler';
import { bytes, sumOfProducts } from '../../vector';
import { Plan, REACH } from '../boundary';
import { Floats, Store } from '../memory';

/** The low-pass is flat up to this share of the low sample rate, and lets no alias in below it. */
export const FLAT_BAND = 0.4;

/** Keeps the input's low band at the long frames' sample rate. */
@unmanaged
export class Decimator {
  /** A hop, and then the newest long frame. */
  readonly signal: Signal;
  /** Its samples stay on one grid, so the long frame's centre lies this many engine samples before the short one's. */
  early: i32 = 0;
  private readonly taps: Floats;

  constructor(
    private readonly factor: i32,
    long: Plan,
    store: Store,
  ) {
    const taps = new Floats(2 * REACH * factor);
    for (let i = 0; i < taps.length; i++) taps[i] = f32(impulse(f64(i) / factor - REACH) / factor);
    this.taps = taps;
    this.signal = store.addSignal(long.hop + long.past + long.future);
  }

  /** Takes the `count` samples that are new in `input`, and returns how many it has made. */
  run(active: Blocks, input: Signal, count: i32): i32 {
    const factor = this.factor,
      signal = this.signal,
      taps = this.taps,
      total = this.early + count,
      made = min(signal.length, total / factor),
      kept = signal.length - made;
    this.early = total % factor;
    active.copy(signal, signal, made, kept);
    for (let c = 0; c < active.count; c++) {
      for (let i = kept; i < signal.length; i++) {
        const from = input.length - taps.length - this.early - (signal.length - 1 - i) * factor,
          sum = sumOfProducts(taps.address, active.at(c) + input.at(from, taps.length), bytes(taps.length));
        store<f32>(active.at(c) + signal.at(i, 1), sum);
      }
    }
    return made;
  }
}
