import { logs2 } from '../../levels';
import { clamp, progress } from '../../math';
import { bytes, splat } from '../../vector';
import { Floats } from '../memory';
import { Beats, SHORTEST_BEAT } from './beats';
import { compareNear } from './lags';
import { LowBand } from './low-band';

/** A lower peak is no candidate. */
const LEAST_HEIGHT: f32 = 0.15;
// A candidate's cost is log₂ of how far it is from repeating, so 0.99 is much better than 0.9, and 0.6 hardly better than
// 0.5. The other costs are in the same unit, and all are for this long.
const COST_SECONDS: f32 = 0.006;
/** Added to that distance, since no real sound repeats exactly. */
const ROUGHNESS: f32 = 0.25;
/** For each octave down: a period's multiples repeat as well as it does. */
const OCTAVE_COST: f32 = 0.27;
/** Taken off for clear beats. */
const BEAT_WORTH: f32 = 3.2;
/** A peak of this height at a period that is too short to beat is a plain tone's. All its beats are aliases. */
const TONE_HEIGHT: f32 = 0.9;
/** Paid once for a leap, which is a change of the period by more than this share. */
const LEAP_COST: f32 = 0.9;
const LEAP: f32 = 0.15;
/** For each octave beyond a range around the usual pitch, up to one. The usual is the mean of the recent clear ones. */
const UNUSUAL_COST: f32 = 1.6;
const USUAL_OCTAVES: f32 = 0.3;
const USUAL_SECONDS: f32 = 0.5;
const USUAL_CLARITY: f32 = 0.85;
/** A candidate pays less of that if it beats, or if it is nearer than this to repeating: a singer may leap. */
const DOUBTFUL: f32 = 0.02;

/** A period is measured over as many of its multiples as fit in this many samples, for precision. */
const PRECISE: f32 = 48;
/** No period is shorter than two samples. */
const MOST_MULTIPLES: f32 = PRECISE / 2;

/** The pitch of the moment is measured over this long, or over one period. */
const LATEST_SECONDS = 0.012;
/** So little sound serves only for a clear voice. It takes over between these clarities. */
const LATEST_FROM = 0.88;
const LATEST_TO = 0.96;

function log2(x: f32): f32 {
  return f32x4.extract_lane(logs2(splat(x)), 0);
}

/** How far the top of the parabola through the values around `at` lies from it. On a flat top, rounding can divide by 0. */
function topOffset(at: usize): f32 {
  const before = load<f32>(at - 4),
    after = load<f32>(at, 4);
  return max<f32>(-0.5, min<f32>(0.5, (0.5 * (after - before)) / (2 * load<f32>(at) - before - after)));
}

/** The height of the cosine through the values around `at`. A parabola would fall short of a high tone's. */
function topHeight(at: usize): f32 {
  const before = load<f32>(at - 4),
    here = load<f32>(at),
    after = load<f32>(at, 4),
    slope = after - before,
    sides = max<f32>(after + before, -here);
  return min<f32>(1, here * sqrt<f32>(1 + (slope * slope) / (4 * here * here - sides * sides + 1e-9)));
}

function isTop(at: usize): bool {
  return load<f32>(at) > load<f32>(at - 4) && load<f32>(at) >= load<f32>(at, 4);
}

/** Measures a short period again at its multiples, for as long as each has a peak of its own. */
function refine(likeness: usize, period: f32): f32 {
  let lastTop = period;
  for (let times: f32 = 2; times < MOST_MULTIPLES && times * period < PRECISE; times++) {
    let lag = i32(nearest(times * period));
    if (load<f32>(likeness + bytes(lag + 1)) > load<f32>(likeness + bytes(lag))) lag++;
    else if (load<f32>(likeness + bytes(lag - 1)) > load<f32>(likeness + bytes(lag))) lag--;
    if (f32(lag) < lastTop + 1 || !isTop(likeness + bytes(lag))) break;
    lastTop = f32(lag) + topOffset(likeness + bytes(lag));
    period = lastTop / times;
  }
  return period;
}

/**
 * Chooses a band's period among the peaks of its likeness. It takes the end of the cheapest path through the peaks of all
 * searches so far, as Praat's tracker does (Boersma 1993), but never goes back on a choice.
 */
@unmanaged
export class PeriodChoice {
  /** In the band's samples and as a frequency, with the height of its peak. All are 0 if there is no peak. */
  period: f32 = 0;
  hz: f64 = 0;
  clarity: f32 = 0;
  /** For each lag, how much cheaper it is to reach from the last search than by a leap from that search's choice. */
  private readonly savings: Floats;
  /** The period and the cost of each candidate. */
  private readonly candidates: Floats;
  private readonly nearby: Floats = new Floats(8);
  /** log₂ of the usual period, and the seconds that it is the mean of. */
  private usual: f32 = 0;
  private heard: f32 = 0;

  constructor(private readonly band: LowBand) {
    this.savings = new Floats(band.likeness.length);
    this.candidates = new Floats(band.likeness.length);
  }

  reset(): void {
    this.savings.clear(0, this.savings.length);
    this.period = this.clarity = this.heard = 0;
    this.hz = 0;
  }

  /** Call after the band has taken new samples. */
  run(beats: Beats | null): void {
    const band = this.band,
      likeness = band.likeness,
      // Never 0, so that there is a choice even while the source stands still.
      seconds = f32(clamp<f64>(band.added / band.sampleRate, 1e-5, 0.02));
    band.compare();
    let lag = 1,
      listed = 0,
      least: f32 = Infinity;
    this.period = this.clarity = 0;
    // Peaks before the first trough below zero are only ripples on the peak at lag 0.
    while (lag < likeness.length && likeness[lag] > 0) lag++;
    for (; lag < likeness.length - 1; lag++) {
      const at = likeness.at(lag, 2);
      if (load<f32>(at) < LEAST_HEIGHT || !isTop(at)) continue;
      const height = topHeight(at),
        period = f32(lag) + topOffset(at);
      if (period < SHORTEST_BEAT && height > TONE_HEIGHT) beats = null;
      const cost = (this.costOf(period, height, beats) * seconds) / COST_SECONDS - this.savings[lag];
      this.candidates[listed++] = period;
      this.candidates[listed++] = cost;
      if (cost >= least) continue;
      least = cost;
      this.period = period;
      this.clarity = height;
    }
    this.carryOn(listed, least);
    if (this.clarity > USUAL_CLARITY) {
      this.heard = min(this.heard + seconds, USUAL_SECONDS);
      this.usual += ((log2(this.period) - this.usual) * seconds) / this.heard;
    }
    if (this.period > 0) this.period = refine(likeness.address, this.period);
    this.hz = this.period > 0 ? band.sampleRate / this.period : 0;
  }

  /** The period in the newest sound alone, which lags a moving pitch less. */
  latest(): f32 {
    const share = f32(progress(this.clarity, LATEST_FROM, LATEST_TO));
    if (share == 0 || this.period < SHORTEST_BEAT) return this.period;
    const times = max<f32>(1, floor(PRECISE / this.period)),
      lag = i32(nearest(times * this.period)),
      count = max(lag, i32(LATEST_SECONDS * this.band.sampleRate)),
      nearby = this.nearby.address;
    compareNear(nearby, this.band.latest(count), count, lag);
    let at = nearby + 4;
    for (let other = at; other < nearby + 28; other += 4) if (load<f32>(other) > load<f32>(at)) at = other;
    if (!isTop(at)) return this.period;
    return this.period + share * ((f32(lag + 4 - i32((at - nearby) / 4)) - topOffset(at)) / times - this.period);
  }

  private costOf(period: f32, height: f32, beats: Beats | null): f32 {
    const octaves = log2(period),
      beat: f32 = beats ? beats.at(period) : 0,
      doubt: f32 = (1 - beat) * min<f32>(1, (1 - height) / DOUBTFUL) * (this.heard / USUAL_SECONDS),
      unusual = doubt * clamp<f32>(abs(octaves - this.usual) - USUAL_OCTAVES, 0, 1);
    return log2(1 + ROUGHNESS - height) + OCTAVE_COST * octaves + UNUSUAL_COST * unusual - BEAT_WORTH * beat;
  }

  /** Each candidate offers the lags around it to the next search, the more cheaply the nearer they are. */
  private carryOn(listed: i32, least: f32): void {
    const savings = this.savings;
    savings.clear(0, savings.length);
    for (let i = 0; i < listed; i += 2) {
      const period = this.candidates[i],
        saving = LEAP_COST + least - this.candidates[i + 1],
        reach = LEAP * period,
        end = saving > 0 ? min(savings.length, i32(period + reach) + 2) : 0;
      for (let lag = i32(period - reach); lag < end; lag++) {
        const away = max<f32>(0, abs(f32(lag) - period) - 1) / reach;
        savings[lag] = max(savings[lag], saving - LEAP_COST * away * away);
      }
    }
  }
}
