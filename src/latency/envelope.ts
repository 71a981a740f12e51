import { CLICK_AT_SECONDS } from './probe.js';
import { largest, quantile, runningEnergy, sum } from './series.js';
import type { Arrival } from './waveform.js';

const BURST_SMOOTHING_SECONDS = 0.01;
const CLICK_SMOOTHING_SECONDS = 0.001;
/** The click is sought this far on each side of where the burst puts it. */
const CLICK_REACH_SECONDS = 0.015;
/** A click further than this from there has taken another way. */
const STEADY_SECONDS = 0.005;
/** A click that is less clear than this is no better than the burst. */
const CLICK_CONFIDENCE = 0.8;
/** A sound must top the floor by this many times the floor's own unsteadiness, and by half of the floor. */
const DEVIATIONS = 8;
/** A sound with less than this share of the loudest's power is no arrival. */
const WEAKEST_ARRIVAL = 0.15;
/** Of an arrival's power, what lies below this share is left out: a shifter's smear, and the noise. */
const SKIRT = 0.1;
/** Copies with less than this many smoothing lengths between them are one sound, as a shifter of delay lines makes them. */
const GAP = 3;

/** The point on which `power` balances, its skirt left out. */
function balance(power: Float64Array): number {
  const skirt = SKIRT * largest(power);
  const weights = power.map((value) => Math.max(0, value - skirt));
  return sum(weights.map((weight, i) => weight * i)) / sum(weights);
}

/** The first sound that stands out of the floor, with the power smoothed over `smoothing` samples. */
function firstSound(samples: Float64Array, smoothing: number): Arrival | null {
  const energies = runningEnergy(samples, smoothing);
  // Quantiles that the sound itself does not reach, even where it fills half of the samples.
  const [low, floor] = [quantile(energies, 0.1), quantile(energies, 0.4)];
  const chance = Math.max(DEVIATIONS * (floor - low), floor / 2);
  const power = energies.map((energy) => energy - floor);
  const loudest = largest(power);
  if (!(loudest > chance)) return null;

  const least = Math.max(chance, WEAKEST_ARRIVAL * loudest);
  const onset = power.findIndex((value) => value > least);
  let end = onset;
  for (let i = onset; i < end + GAP * smoothing; i++) if (power[i] > least) end = i;
  const [from, to] = [Math.max(0, onset - smoothing), end + smoothing];
  // Cut short, it would seem early.
  if (to > power.length) return null;
  return { lag: from + balance(power.subarray(from, to)), confidence: 1 - chance / loudest };
}

function compare(sent: Float64Array, heard: Float64Array, smoothing: number): Arrival | null {
  const [departure, arrival] = [sent, heard].map((samples) => firstSound(samples, Math.round(smoothing)));
  return departure && arrival && { lag: Math.round(arrival.lag - departure.lag), confidence: arrival.confidence };
}

/** How much later than the burst's the click's delay is. 0 unless the click comes back clearly, and by the same way. */
function correction(sent: Float64Array, heard: Float64Array, burstLag: number, sampleRate: number): number {
  const [from, to] = [-1, 1].map((side) => Math.round((CLICK_AT_SECONDS + side * CLICK_REACH_SECONDS) * sampleRate));
  const returned = heard.subarray(from + burstLag, to + burstLag);
  const click = compare(sent.subarray(from, to), returned, CLICK_SMOOTHING_SECONDS * sampleRate);
  const trusted = click && click.confidence > CLICK_CONFIDENCE && Math.abs(click.lag) < STEADY_SECONDS * sampleRate;
  return trusted ? click.lag : 0;
}

/** How much later the power of `heard` comes than that of `sent`: roughly by the burst, and then finely by the click. */
export function findEnvelope(sent: Float64Array, heard: Float64Array, sampleRate: number): Arrival | null {
  const burst = compare(sent, heard, BURST_SMOOTHING_SECONDS * sampleRate);
  // A little early is the method's own error. Much earlier is some other sound.
  if (!burst || burst.lag < -BURST_SMOOTHING_SECONDS * sampleRate) return null;
  return { ...burst, lag: Math.max(0, burst.lag + correction(sent, heard, burst.lag, sampleRate)) };
}
