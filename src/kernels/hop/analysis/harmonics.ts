import { cosine, taper, wrap } from '../../turns';
import { add, bytes, dot, mul, splat, sub } from '../../vector';
import { Floats } from '../memory';
import { KEPT_PERIODS, LowBand } from './low-band';

const COUNT = 12;
/** These are shares of the strongest harmonic's power. Under the first, a harmonic counts as missing. */
const PRESENT: f32 = 0.017;
const STRONG: f32 = 0.16;
/** There is a gap where a strong harmonic is followed by one with less than this share of its power. */
const GAP: f32 = 0.0014;

/**
 * The powers of a period's first harmonics. They are measured in a low band, whose window can be three periods long at any
 * latency, so that they stand apart where a frame blurs them.
 */
@unmanaged
export class Harmonics {
  private readonly powers: Floats = new Floats(COUNT);
  private readonly tapered: Floats;
  private strongest: f32 = 0;
  private total: f32 = 0;

  constructor(private readonly band: LowBand) {
    this.tapered = new Floats(band.line.length);
  }

  /** By Goertzel's recurrence. `period` is in the band's samples. */
  measure(period: f32): Harmonics {
    const count = max(this.band.length, i32(f32(KEPT_PERIODS) * period)),
      tapered = this.tapered.at(0, count + 3),
      powers = this.powers;
    taper(tapered, this.band.latest(count), count);
    for (let h = 0; h < COUNT; h += 4) {
      const frequency = f32x4.div(add(splat(f32(h)), f32x4(1, 2, 3, 4)), splat(period)),
        twiceCos = mul(splat(2), cosine(wrap(frequency)));
      let last = splat(0),
        before = last;
      // Two samples at a time, so that each step waits for one product and not for two.
      const twoSteps = sub(mul(twiceCos, twiceCos), splat(1));
      for (let at = tapered, end = at + bytes(count); at < end; at += 8) {
        const known = sub(v128.load32_splat(at), before);
        before = add(known, mul(twiceCos, last));
        last = add(add(v128.load32_splat(at, 4), mul(twiceCos, known)), mul(twoSteps, last));
      }
      const power = sub(dot(last, last, before, before), mul(twiceCos, mul(last, before)));
      v128.store(powers.at(h, 4), v128.and(power, f32x4.lt(frequency, splat(0.5))));
    }
    this.strongest = this.total = 1e-30;
    for (let h = 0; h < COUNT; h++) {
      this.strongest = max(this.strongest, powers[h]);
      this.total += powers[h];
    }
    return this;
  }

  get firstShare(): f32 {
    return this.powers[0] / this.total;
  }

  get lacksFirst(): bool {
    return this.powers[0] < PRESENT * this.strongest;
  }

  /** A chord has a period too, but nothing sounds at its first harmonic, and its others have gaps. */
  get isChord(): bool {
    const powers = this.powers;
    let missing = 0;
    for (let h = 1; h < 5; h++) missing += i32(powers[h] < PRESENT * this.strongest);
    // No chord of a few notes has the second to the fifth.
    if (!this.lacksFirst || missing == 0) return false;
    for (let h = 1; h < COUNT; h++) {
      if (powers[h - 1] > STRONG * this.strongest && powers[h] < GAP * powers[h - 1]) return true;
    }
    return false;
  }
}
