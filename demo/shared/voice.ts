// A sung phrase, made by passing glottal pulses through the resonances of vowels.
import type { Clip } from './clip.js';

const VOWELS = {
  ah: [730, 1090, 2440, 3400],
  eh: [530, 1840, 2480, 3500],
  ee: [290, 2250, 2950, 3600],
  oh: [480, 850, 2410, 3300],
  oo: [320, 870, 2240, 3300],
};
const BANDWIDTHS = [80, 100, 140, 200];
const ROOT_HZ = 130.81;

type Note = readonly [semitones: number, vowel: keyof typeof VOWELS, seconds: number, rest: number];
/** In C major, and as far off its notes as an amateur is, so that pitch correction has work to do. */
const PHRASE: readonly Note[] = [
  [0, 'ah', 0.42, 0.03],
  [3.7, 'eh', 0.42, 0.03],
  [7.25, 'ee', 0.42, 0.03],
  [8.7, 'oh', 0.3, 0.02],
  [6.75, 'ah', 0.95, 0.5],
  [5.3, 'oo', 0.42, 0.03],
  [4, 'eh', 0.42, 0.03],
  [2.3, 'ee', 0.42, 0.03],
  [-0.15, 'oh', 1.2, 0.7],
];

/** Harmonics that fall by 6 dB an octave, as a voice's do at the lips. */
function pulses([semitones, , seconds]: Note, sampleRate: number): Float32Array {
  const hz = ROOT_HZ * 2 ** (semitones / 12);
  const harmonics = Math.floor(Math.min(6000, 0.45 * sampleRate) / hz);
  let phase = 0;
  return Float32Array.from({ length: Math.round(seconds * sampleRate) }, (_, i) => {
    const time = i / sampleRate;
    const scoop = -0.06 * Math.exp(-time / 0.04);
    const vibrato = 0.018 * Math.min(1, time / 0.6) * Math.sin(2 * Math.PI * 5.4 * time);
    phase += (2 * Math.PI * hz * (1 + scoop + vibrato)) / sampleRate;
    // Each harmonic's sine follows from the two below it.
    const twiceCos = 2 * Math.cos(phase);
    let sum = 0;
    for (let k = 1, below = 0, sine = Math.sin(phase); k <= harmonics; k++) {
      sum += sine / k;
      const next = twiceCos * sine - below;
      below = sine;
      sine = next;
    }
    return sum * Math.sin((Math.PI / 2) * Math.min(1, time / 0.04, (seconds - time) / 0.09)) ** 2;
  });
}

function resonate(samples: Float32Array, hz: number, bandwidth: number, sampleRate: number): void {
  const radius = Math.exp((-Math.PI * bandwidth) / sampleRate);
  const [a, b] = [2 * radius * Math.cos((2 * Math.PI * hz) / sampleRate), -(radius ** 2)];
  for (let i = 0, last = 0, beforeLast = 0; i < samples.length; i++) {
    const value = (1 - a - b) * samples[i] + a * last + b * beforeLast;
    beforeLast = last;
    samples[i] = last = value;
  }
}

function sing(note: Note, sampleRate: number): Float32Array {
  const samples = pulses(note, sampleRate);
  VOWELS[note[1]].forEach((hz, i) => resonate(samples, hz, BANDWIDTHS[i], sampleRate));
  const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return samples.map((value) => (0.45 * value) / peak);
}

/** About six seconds in mono, ending in a rest so that it loops. */
export function generateVoice(sampleRate = 48000): Clip {
  const lengths = PHRASE.map(([, , seconds, rest]) => Math.round((seconds + rest) * sampleRate));
  const samples = new Float32Array(lengths.reduce((sum, length) => sum + length));
  let at = 0;
  PHRASE.forEach((note, i) => {
    samples.set(sing(note, sampleRate), at);
    at += lengths[i];
  });
  return { name: 'Generated voice', channels: [samples], sampleRate };
}
