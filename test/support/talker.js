// Speech at 48 kHz from a model of a speaker: pulses of the vocal folds through a moving vocal tract, with breath and
// hissed consonants. The same sentence can be said at any pitch, so the ideal of a change that keeps formants is known.
import { cents, energy } from './measures.js';
import { random } from './signals.js';
import { SAMPLE_RATE } from './sounds.js';

/** A man's formants in Hz, for the vowels of "hod", "heed", "hawed", "head", "who'd" and "had". */
const VOWELS = [
  [730, 1090, 2440, 3400, 4300],
  [270, 2290, 3010, 3600, 4400],
  [570, 840, 2410, 3300, 4200],
  [530, 1840, 2480, 3500, 4300],
  [300, 870, 2240, 3300, 4200],
  [660, 1720, 2410, 3400, 4400],
];
const BANDWIDTHS = [70, 90, 130, 200, 300];
const SYLLABLE_SECONDS = 0.3;
/** The share of every other syllable that is a consonant. */
const HISSED = 0.25;

export const MAN = { hz: 110, size: 1 };
export const WOMAN = { hz: 205, size: 1.16 };

/** A resonance of minimum phase, with a gain of 1 at 0 Hz. */
function resonator() {
  let [last, before] = [0, 0];
  return (value, hz, bandwidth) => {
    const radius = Math.exp((-Math.PI * bandwidth) / SAMPLE_RATE);
    const [a, b] = [2 * radius * Math.cos((2 * Math.PI * hz) / SAMPLE_RATE), -radius * radius];
    [last, before] = [(1 - a - b) * value + a * last + b * before, last];
    return last;
  };
}

const ramp = (x) => Math.max(0, Math.min(1, x));

/** How loud the voice is at a time, from 0 to 1. It gives way to the consonants. */
function voicingAt(time) {
  const place = (time / SYLLABLE_SECONDS) % 2;
  return ramp((place - HISSED) / 0.1) * ramp((2 - place) / 0.15);
}

/** The pitch rises and falls as in a sentence. */
const speakingHz = ({ hz }, time) => hz * 2 ** (0.2 * Math.sin(4.4 * time) + 0.06 * Math.sin(17 * time + 1));

function formantsAt(time) {
  const syllable = Math.floor(time / SYLLABLE_SECONDS);
  const [from, to] = [syllable, syllable + 1].map((n) => VOWELS[n % VOWELS.length]);
  const share = ramp(3 * (time / SYLLABLE_SECONDS - syllable) - 2);
  return from.map((hz, i) => hz + share * (to[i] - hz));
}

/** A pulse in each period, of equal harmonics up to 6 kHz and without an offset. */
function pulses(phase, hz) {
  const count = Math.floor(6000 / hz);
  const below = Math.sin(phase / 2);
  return Math.abs(below) < 1e-9 ? count : Math.sin((count + 0.5) * phase) / (2 * below) - 0.5;
}

/** The speaker's sentence, with its pitch and its formants moved by so many semitones. `steady` holds the first vowel. */
export function say(speaker, { semitones = 0, formant = 0, seconds = 1.8, steady = false } = {}) {
  const [next, tract, lips] = [random(7), BANDWIDTHS.map(resonator), resonator()];
  const size = speaker.size * 2 ** (formant / 12);
  let [phase, flow, lastHiss] = [0, 0, 0];
  const sound = new Float32Array(seconds * SAMPLE_RATE).map((_, i) => {
    const time = steady ? SYLLABLE_SECONDS / 2 : i / SAMPLE_RATE;
    const hz = (steady ? speaker.hz : speakingHz(speaker, time)) * 2 ** (semitones / 12);
    const [voicing, air] = [voicingAt(time), next() - 0.5];
    phase += (2 * Math.PI * hz) / SAMPLE_RATE;
    // The folds' spectrum falls by 6 dB an octave.
    flow += 0.02 * (voicing * (Math.sqrt(hz / 100) * pulses(phase, hz) + 0.4 * air) - flow);
    const vowel = formantsAt(time).reduce((value, at, n) => tract[n](value, size * at, size * BANDWIDTHS[n]), flow);
    const hiss = lips((1 - voicing) * air, 5000 * size, 1500 * size);
    const sum = vowel + (hiss - lastHiss);
    lastHiss = hiss;
    return sum;
  });
  const gain = 0.05 / Math.sqrt(energy(sound) / sound.length);
  return sound.map((value) => gain * value);
}

/** The % of the sentence's vowels in which `pitchAt(seconds)` is within 50 cents of the pitch, moved by `semitones`. */
export function percentOnPitch(speaker, pitchAt, semitones = 0) {
  const isVowel = (time) => voicingAt(time - 0.02) === 1 && voicingAt(time + 0.02) === 1;
  const times = Array.from({ length: 170 }, (_, i) => 0.05 + i / 100).filter(isVowel);
  const isRight = (time) => Math.abs(cents(pitchAt(time), speakingHz(speaker, time)) - 100 * semitones) < 50;
  return (100 * times.filter(isRight).length) / times.length;
}
