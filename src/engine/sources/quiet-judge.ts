import { saneOrSilent } from '../dry-path.js';

const BLOCK_SECONDS = 0.01;

/** Speech is sought in three bands, since the soft end of a word stands out from noise in one of them long after it is lost in their sum. */
const BANDS = 3;
const MIDDLE = 1;
const EDGES_HZ = [120, 700, 3000];
/** One-pole filters for each channel: two in a row at each edge. */
const POLES = 2 * BANDS;

// Levels are mean squares.
const SILENCE = 1e-10;
/** This far under the recent peak, 45 dB, anything is quiet. */
const FAR_UNDER_PEAK = 3e-5;
/** Noise is quiet only this far under it, 18 dB, so that a held note is no pause. */
const UNDER_PEAK = 0.016;
/** The peak that noise is held against until something louder has been heard: −25 dB. */
const LEAST_PEAK = 3e-3;
/** The peak falls 2 dB for each second of sound, and stays through a pause. */
const PEAK_FALL = 10 ** (-0.2 * BLOCK_SECONDS);

/** The noise floor is the top of the lowest stretch of this many blocks that stays within STEADY times its own bottom. */
const STEADY_BLOCKS = 20;
const STEADY = 6;
/** It is remembered for this many spans of this many blocks. */
const SPANS = 8;
const SPAN_BLOCKS = 100;
const SOUND_OVER_FLOOR = 3;
const FAINT_OVER_FLOOR = 1.3;
const NO_FLOOR = 1e30;

/** A faint block is just over the noise: the edge of a word if it touches one, and otherwise the noise's own doing. */
type Verdict = 'sound' | 'faint' | 'quiet';

/** Takes a sound block by block, and says which of its recent blocks are quiet: no more than its background. */
export class QuietJudge {
  /** The frames in a block. */
  readonly block: number;
  /** Put the next block here before `hear`, channel c at c * block. */
  readonly input: Float32Array;
  /** How many blocks have been heard. */
  heard = 0;

  private readonly gains: Float64Array;
  private readonly poles: Float64Array;
  /** Each band's level in the recent blocks, in a circle. */
  private readonly levels: Float64Array;
  private readonly spanFloors = new Float64Array(SPANS * BANDS).fill(NO_FLOOR);
  private readonly floors = new Float64Array(BANDS).fill(NO_FLOOR);
  private readonly tops = new Float64Array(BANDS);
  private peak = SILENCE;

  /** `memory` is how many of the last blocks can be asked about. */
  constructor(
    sampleRate: number,
    private readonly channels: number,
    private readonly memory: number,
  ) {
    this.block = Math.round(BLOCK_SECONDS * sampleRate);
    this.input = new Float32Array(channels * this.block);
    this.gains = Float64Array.from(EDGES_HZ, (hz) => 1 - Math.exp((-2 * Math.PI * hz) / sampleRate));
    this.poles = new Float64Array(POLES * channels);
    this.levels = new Float64Array(BANDS * memory);
  }

  /** Takes the block in `input`. */
  hear(): void {
    const { levels } = this;
    const at = BANDS * (this.heard % this.memory);
    levels.fill(0, at, at + BANDS);
    for (let c = 0; c < this.channels; c++) this.measure(c, at);
    this.peak = Math.max(this.peak, levels[at] + levels[at + 1] + levels[at + 2]);
    this.heard++;
    this.followFloor();
  }

  /** Says that a block was sound, which lets the peak fall. */
  passSound(): void {
    this.peak = Math.max(SILENCE, this.peak * PEAK_FALL);
  }

  /** Judges block `n`, together with the one before it. */
  verdictOn(n: number): Verdict {
    const { levels, floors, memory } = this;
    const at = BANDS * (n % memory);
    const before = BANDS * (Math.max(0, n - 1) % memory);
    let total = 0;
    let overFloor = 0;
    for (let band = 0; band < BANDS; band++) {
      const level = (levels[at + band] + levels[before + band]) / 2;
      total += level;
      overFloor = Math.max(overFloor, level / floors[band]);
    }
    if (total < SILENCE + FAR_UNDER_PEAK * this.peak) return 'quiet';
    const loudestNoise = UNDER_PEAK * Math.max(LEAST_PEAK, this.peak);
    // Where the pauses are digital silence, the lowest steady stretch is a vowel.
    const floorIsNoise = floors[0] + floors[1] + floors[2] < loudestNoise;
    if (!floorIsNoise || total > loudestNoise || overFloor > SOUND_OVER_FLOOR) return 'sound';
    return overFloor > FAINT_OVER_FLOOR ? 'faint' : 'quiet';
  }

  private measure(channel: number, at: number): void {
    const { input, block, poles, gains, levels } = this;
    const state = POLES * channel;
    let rumble1 = poles[state];
    let rumble2 = poles[state + 1];
    let low1 = poles[state + 2];
    let low2 = poles[state + 3];
    let middle1 = poles[state + 4];
    let middle2 = poles[state + 5];
    let low = 0;
    let middle = 0;
    let high = 0;
    for (let i = channel * block, end = i + block; i < end; i++) {
      // The tiny tone keeps the filters clear of denormal numbers in silence.
      let x = saneOrSilent(input[i]) + ((i & 1) - 0.5) * 1e-12;
      x -= rumble1 += gains[0] * (x - rumble1);
      x -= rumble2 += gains[0] * (x - rumble2);
      low1 += gains[1] * (x - low1);
      low2 += gains[1] * (low1 - low2);
      x -= 2 * low1 - low2;
      middle1 += gains[2] * (x - middle1);
      middle2 += gains[2] * (middle1 - middle2);
      x -= 2 * middle1 - middle2;
      low += low2 * low2;
      middle += middle2 * middle2;
      high += x * x;
    }
    poles[state] = rumble1;
    poles[state + 1] = rumble2;
    poles[state + 2] = low1;
    poles[state + 3] = low2;
    poles[state + 4] = middle1;
    poles[state + 5] = middle2;
    levels[at] += low / input.length;
    levels[at + 1] += middle / input.length;
    levels[at + 2] += high / input.length;
  }

  private followFloor(): void {
    const { spanFloors, floors, tops, heard } = this;
    const span = BANDS * (Math.floor(heard / SPAN_BLOCKS) % SPANS);
    if (heard % SPAN_BLOCKS === 0) spanFloors.fill(NO_FLOOR, span, span + BANDS);
    const steady = heard > STEADY_BLOCKS && this.findTops();
    for (let band = 0; band < BANDS; band++) {
      if (steady) spanFloors[span + band] = Math.min(spanFloors[span + band], tops[band]);
      floors[band] = NO_FLOOR;
      for (let i = band; i < spanFloors.length; i += BANDS) floors[band] = Math.min(floors[band], spanFloors[i]);
    }
  }

  /** Finds each band's top in the last stretch, and says whether that was steady noise. Digital silence says nothing of the room. */
  private findTops(): boolean {
    const { levels, tops, memory, heard } = this;
    let bottom = NO_FLOOR;
    tops.fill(0);
    for (let n = heard - STEADY_BLOCKS; n < heard; n++) {
      for (let band = 0; band < BANDS; band++) {
        const level = (levels[BANDS * (n % memory) + band] + levels[BANDS * ((n - 1) % memory) + band]) / 2;
        tops[band] = Math.max(tops[band], level);
        if (band === MIDDLE) bottom = Math.min(bottom, level);
      }
    }
    return tops[MIDDLE] < STEADY * bottom && tops[0] + tops[1] + tops[2] > SILENCE;
  }
}
