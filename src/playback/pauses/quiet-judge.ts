import { samplesOf, type Samples } from '../../runtime/samples.js';
import { BANDS, BandMeter } from './band-meter.js';
import { BLOCK_SECONDS } from './options.js';
import { RecentLeast } from './recent-least.js';
import { RepeatMeter } from './repeat-meter.js';

const MIDDLE = 1;

// Levels are mean squares, each of a block together with the one before it.
const SILENCE = 1e-10;
/** Only a level that is held for this many blocks counts as a peak, so a click or a short beep never does. */
const HELD_BLOCKS = 15;
/** The peak falls 2 dB a second, but stays through silence and noise, however long the pause. */
const PEAK_FALL = 10 ** (-0.2 * BLOCK_SECONDS);
/** Noise is a pause only from 12 dB under the peak, and hum from 15 dB, so that loud noise or a held note is none. */
const NOISE_UNDER_PEAK = 0.06;
const HUM_UNDER_PEAK = 0.03;
/** Noise under −43 dB is a pause even before anything louder has been heard. */
const FAINT_NOISE = 5e-5;
/** A peak masks noise that is 40 dB under it, steady or not. The mask always falls, by 10 dB a second, so it cannot stick. */
const MASKED = 1e-4;
const MASK_FALL = 10 ** -BLOCK_SECONDS;
/** Under the mask, a pitch whose level has grown this many times in RISE_BLOCKS is a soft voice, and no echo or hum. */
const RISE = 4;
const RISE_BLOCKS = 8;

/** A floor is the top of the lowest stretch of this many blocks that stays within STEADY times its own bottom. */
const STEADY_BLOCKS = 20;
const STEADY = 6;
/** Hum never stops. If anything recent was this far under a pitched floor, that floor is a vowel or a note. */
const UNDER_HUM = 0.05;
const SOUND_OVER_FLOOR = 3;
const FAINT_OVER_FLOOR = 1.3;

/** A faint block is just over the noise: the edge of a word if it touches one, and otherwise the noise's own doing. */
type Verdict = 'sound' | 'faint' | 'quiet';

/** What is known of one block. */
class Heard {
  readonly levels = new Float64Array(BANDS);
  total = 0;
  /** The peak at its time. */
  peak = 0;
  pitched = false;
  masked = false;
}

/** Takes a sound block by block, and says which of its recent blocks are quiet: no more than its background. */
export class QuietJudge {
  /** The frames in a block. */
  readonly block: number;
  /** Put the next block here before `hear`, channel c at c * block. */
  readonly input: Samples;
  /** How many blocks have been heard. */
  heard = 0;

  readonly #bands: BandMeter;
  readonly #repeats: RepeatMeter;
  /** In a circle. */
  readonly #recent: Heard[];
  /** The floor of the stretches with no pitch, that of all stretches, which may be hum, and the lowest level of all. */
  readonly #noise = new RecentLeast(BANDS);
  readonly #hum = new RecentLeast(BANDS);
  readonly #lowest = new RecentLeast(BANDS);
  readonly #before = new Float64Array(BANDS);
  readonly #tops = new Float64Array(BANDS);
  #peak = SILENCE;
  #mask = SILENCE;

  /** `memory` is how many of the last blocks can be asked about. */
  constructor(sampleRate: number, channels: number, memory: number) {
    this.block = Math.round(BLOCK_SECONDS * sampleRate);
    this.input = samplesOf(new Float32Array(channels * this.block));
    this.#bands = new BandMeter(sampleRate, channels, this.block);
    this.#repeats = new RepeatMeter(sampleRate, channels, this.block);
    this.#recent = Array.from({ length: memory }, () => new Heard());
  }

  /** Forgets all that it has heard. */
  reset(): void {
    this.#bands.reset();
    this.#repeats.reset();
    this.#noise.reset();
    this.#hum.reset();
    this.#lowest.reset();
    this.heard = 0;
    this.#peak = this.#mask = SILENCE;
  }

  /** Takes the block in `input`. */
  hear(): void {
    const bands = this.#bands;
    const before = this.#before;
    const newest = this.#at(this.heard);
    before.set(bands.levels);
    bands.measure(this.input.floats);
    this.#repeats.measure(this.input.floats);
    if (this.heard++ === 0) before.set(bands.levels);
    newest.total = 0;
    for (let band = 0; band < BANDS; band++)
      newest.total += newest.levels[band] = (bands.levels[band] + before[band]) / 2;
    newest.pitched = this.#repeats.pitched;
    this.#followFloors(newest);
    this.#followPeak(newest);
  }

  verdictOn(n: number): Verdict {
    const heard = this.#at(n);
    if (heard.total < SILENCE || heard.masked) return 'quiet';
    const overNoise = heard.pitched ? 'sound' : this.#compare(heard, this.#noise);
    if (overNoise === 'quiet') return overNoise;
    const overHum = this.#humLasts() ? this.#compare(heard, this.#hum) : 'sound';
    return overHum === 'sound' ? overNoise : overHum;
  }

  #at(n: number): Heard {
    return this.#recent[n % this.#recent.length];
  }

  #compare({ levels, total, peak }: Heard, floor: RecentLeast): Verdict {
    const { values } = floor;
    // Noise may lead up to the first word. A note that leads up to a louder one is no pause.
    const loudest = floor === this.#hum ? HUM_UNDER_PEAK * peak : Math.max(FAINT_NOISE, NOISE_UNDER_PEAK * this.#peak);
    if (total > loudest || values[0] + values[1] + values[2] > loudest) return 'sound';
    const over = Math.max(levels[0] / values[0], levels[1] / values[1], levels[2] / values[2]);
    return over > SOUND_OVER_FLOOR ? 'sound' : over > FAINT_OVER_FLOOR ? 'faint' : 'quiet';
  }

  #humLasts(): boolean {
    const least = this.#lowest.values;
    const floor = this.#hum.values;
    return least[0] + least[1] + least[2] > UNDER_HUM * (floor[0] + floor[1] + floor[2]);
  }

  #followPeak(newest: Heard): void {
    const { heard } = this;
    let held = heard < HELD_BLOCKS ? SILENCE : newest.total;
    for (let n = Math.max(0, heard - HELD_BLOCKS); n < heard; n++) held = Math.min(held, this.#at(n).total);
    newest.peak = this.#peak = Math.max(SILENCE, held, this.#peak);
    this.#mask = Math.max(SILENCE, MASKED * held, MASK_FALL * this.#mask);
    this.#applyMask(newest);
    if (newest.total > SILENCE && (newest.pitched || this.verdictOn(heard - 1) === 'sound')) this.#peak *= PEAK_FALL;
  }

  /** A soft voice lifts the mask, also from the blocks before it, which hold its first sounds. */
  #applyMask(newest: Heard): void {
    const { heard } = this;
    const recent = this.#recent;
    const under = heard >= HELD_BLOCKS && newest.total < this.#mask;
    newest.masked = under && !newest.pitched;
    if (!under || !newest.pitched || newest.total < RISE * this.#at(heard - RISE_BLOCKS).total) return;
    this.#mask = SILENCE;
    for (let i = 0; i < recent.length; i++) recent[i].masked = false;
  }

  /** Offers the last stretch as a floor, if it was steady. Digital silence says nothing of the room. */
  #followFloors(newest: Heard): void {
    const { heard } = this;
    const tops = this.#tops;
    let bottom = Infinity;
    let pitched = false;
    tops.fill(0);
    for (let n = Math.max(0, heard - STEADY_BLOCKS); n < heard; n++) {
      const earlier = this.#at(n);
      for (let band = 0; band < BANDS; band++) tops[band] = Math.max(tops[band], earlier.levels[band]);
      bottom = Math.min(bottom, earlier.levels[MIDDLE]);
      pitched ||= earlier.pitched;
    }
    const steady = heard > STEADY_BLOCKS && tops[MIDDLE] < STEADY * bottom && tops[0] + tops[1] + tops[2] > SILENCE;
    this.#noise.follow(steady && !pitched ? tops : null);
    this.#hum.follow(steady ? tops : null);
    this.#lowest.follow(newest.levels);
  }
}
