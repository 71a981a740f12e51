// Synthetic sounds at 48 kHz whose ideal shifted version is known exactly: each takes the pitch ratio to be made at.
import { powerSpectrum } from './measures.js';

export const SAMPLE_RATE = 48000;
const LENGTH = 3.5 * SAMPLE_RATE;
const TAU = 2 * Math.PI;

const sampled = (valueAt) => new Float32Array(LENGTH).map((_, i) => valueAt(i / SAMPLE_RATE));

/** The centre and the half width are in Hz. */
const FORMANTS = [
  { centre: 650, width: 90, height: 1 },
  { centre: 1100, width: 110, height: 0.5 },
  { centre: 2600, width: 170, height: 0.2 },
  { centre: 3400, width: 250, height: 0.1 },
];

export function vowelGain(hz) {
  let gain = 60 / (hz + 100);
  for (let i = 0; i < FORMANTS.length; i++) {
    const distance = (hz - FORMANTS[i].centre) / FORMANTS[i].width;
    gain += FORMANTS[i].height / Math.sqrt(1 + distance * distance);
  }
  return gain;
}

/** These sounds take longer to make than to shift, and many tests ask for the same one. Each gets a copy. */
function remembered(make) {
  const made = new Map();
  return (...given) => {
    if (!made.has(given.join())) made.set(given.join(), make(...given));
    return made.get(given.join()).slice();
  };
}

/** A vowel with vibrato, a slow glide and syllables. Its formants move with the pitch unless `keepFormants`. */
export const voice = remembered((hz, pitch = 1, keepFormants = false) => {
  let phase = 0;
  return sampled((time) => {
    const now = hz * 2 ** ((0.4 * Math.sin(TAU * 5.5 * time) + 2.5 * Math.sin(TAU * 0.45 * time)) / 12);
    phase += (TAU * now * pitch) / SAMPLE_RATE;
    let sum = 0;
    for (let h = 1; h * hz < 6000; h++)
      sum += vowelGain(h * now * (keepFormants ? pitch : 1)) * Math.sin(h * phase + 0.3 * h * h);
    return 0.12 * sum * (0.55 + 0.45 * Math.sin(TAU * 2.3 * time));
  });
});

const NOTES = [48, 55, 64, 60, 67, 72, 53, 57, 65, 69].map((note) => 440 * 2 ** ((note - 69) / 12));

function pluck(hz, age) {
  let sum = 0;
  for (let h = 1; h <= 8; h++) sum += (0.12 / h) * Math.exp(-age * (1.5 + 0.4 * h)) * Math.sin(TAU * hz * h * age);
  return Math.min(1, age / 0.003) * sum;
}

/** Overlapping plucked notes. */
export const arpeggio = remembered((pitch = 1) =>
  sampled((time) =>
    NOTES.reduce((sum, hz, n) => (time < 0.33 * n ? sum : sum + pluck(hz * pitch, time - 0.33 * n)), 0),
  ),
);

export const C_MAJOR = [261.6, 329.6, 392];

const partialsOf = (notes) => notes.flatMap((hz) => [1, 2, 3, 4, 5, 6].map((h) => ({ hz: hz * h, gain: 0.15 / h })));

/** Steady notes of six partials each. */
export function steady(notes) {
  const partials = partialsOf(notes);
  return sampled((time) =>
    partials.reduce((sum, { hz, gain }, n) => sum + gain * Math.sin(TAU * hz * time + n * n), 0),
  );
}

/** The energy further than 4 Hz from every partial of the shifted notes, in dB of the total. */
export function spurDb(output, notes, pitch) {
  const partials = partialsOf(notes);
  const power = powerSpectrum(output.subarray(SAMPLE_RATE / 2, SAMPLE_RATE / 2 + 65536));
  let [off, all] = [0, 0];
  power.forEach((value, k) => {
    all += value;
    if (partials.every(({ hz }) => Math.abs((k * SAMPLE_RATE) / 65536 - hz * pitch) > 4)) off += value;
  });
  return 10 * Math.log10(off / all);
}

const CLICKS = [1, 2, 3, 4, 5, 6].map((n) => 21011 * n);

export const clicks = () => sampled(() => 0).map((_, i) => (CLICKS.includes(i) ? 0.8 : 0));

/** The median time in ms that holds 90 % of a click's energy. */
export function clickSpreadMs(output) {
  const spreads = CLICKS.map((at) => {
    let total = 0;
    const sums = Float64Array.from(output.subarray(at - 5000, at + 12000), (value) => (total += value * value));
    const reaching = (share) => sums.findIndex((sum) => sum >= share * total);
    return total > 1e-4 ? (1000 * (reaching(0.95) - reaching(0.05))) / SAMPLE_RATE : Infinity;
  });
  return spreads.sort((a, b) => a - b)[3];
}
