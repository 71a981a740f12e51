// Picks the peaks of a flux that arrives value by value. Every test is a ratio, so the sound's level does not matter.

/** Seconds before a peak that its median covers. */
const LOOK_BACK = 0.1;
/** A peak must be the greatest within this many seconds. */
const ALONE = 0.03;
/** A steady sound has a median flux near 0, so a peak must also be a rise of this share of the column's level. */
const LEAST_RISE = 0.02;
/** The same goes for near silence, so a peak must also be this share of the strongest recent flux. */
const LEAST_SHARE = 0.01;
/** Seconds in which the memory of that flux falls by e. */
const MEMORY = 2;

function median(values: number[]): number {
  values.sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}

export class PeakPicker {
  /** The values after a peak that must be known. */
  readonly ahead: number;
  private readonly back: number;
  private readonly alone: number;
  private readonly decay: number;
  /** The latest values, oldest first. */
  private recent: { flux: number; level: number }[] = [];
  private count = 0;
  private strongest = 0;

  constructor(
    step: number,
    private readonly threshold: number,
    lookAhead: number,
  ) {
    this.ahead = Math.max(1, Math.round(lookAhead / step));
    this.back = Math.max(2, Math.round(LOOK_BACK / step));
    this.alone = Math.max(1, Math.round(ALONE / step));
    this.decay = Math.exp(-step / MEMORY);
    this.restart();
  }

  /** Returns the index of the value `ahead` before this one, if that is a peak. */
  push(flux: number, level: number): number | undefined {
    this.recent.shift();
    this.recent.push({ flux, level });
    this.strongest = Math.max(flux, this.decay * this.strongest);
    const index = this.count++ - this.ahead;
    return this.isPeak() ? index : undefined;
  }

  flush(): number[] {
    const peaks = Array.from({ length: this.ahead }, () => this.push(0, 0)).filter((index) => index !== undefined);
    this.restart();
    return peaks;
  }

  private restart(): void {
    this.recent = Array.from({ length: this.back + 1 + this.ahead }, () => ({ flux: 0, level: 0 }));
    [this.count, this.strongest] = [0, 0];
  }

  private isPeak(): boolean {
    const { recent, back, alone } = this;
    const { flux, level } = recent[back];
    if (flux <= Math.max(LEAST_RISE * level, LEAST_SHARE * this.strongest)) return false;
    for (let i = Math.max(0, back - alone); i < Math.min(recent.length, back + alone + 1); i++) {
      if (i < back ? recent[i].flux >= flux : recent[i].flux > flux) return false;
    }
    return flux > this.threshold * median(recent.map((value) => value.flux));
  }
}
