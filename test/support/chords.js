// Low chords, whose partials lie too close for a short window, and an error that is taken under a window long enough to see them.
import { powerSpectrum } from './measures.js';
import { resample } from './resample.js';
import { SAMPLE_RATE } from './sounds.js';

/** 171 ms. */
const SIZE = 8192;
const BINS = Math.floor((2000 * SIZE) / SAMPLE_RATE);
/** A pianist's left hand, as MIDI notes. */
const CHORDS = [
  [36, 48, 52, 55],
  [29, 45, 48, 53],
  [31, 43, 47, 50, 53],
];
const [FIRST_SECONDS, CHORD_SECONDS, ALL_SECONDS] = [0.1, 1.4, 4.6];

export const CHORD_CHANGES = [{ semitones: -2 }, { semitones: 3 }, { rate: 0.75 }];

/** Three chords of slightly stiff strings, made as they should be after a change. */
export function leftHand({ semitones = 0, rate = 1 } = {}) {
  const sound = new Float32Array(Math.round((ALL_SECONDS * SAMPLE_RATE) / rate));
  function addPartial(from, hz, h, phase) {
    for (let i = 0; (i * rate) / SAMPLE_RATE < CHORD_SECONDS; i++) {
      const age = (i * rate) / SAMPLE_RATE;
      const level = Math.min(1, age / 0.003, (CHORD_SECONDS - age) / 0.05) * Math.exp(-age * (0.8 + 0.25 * h));
      sound[from + i] += (0.06 / h) * level * Math.sin((2 * Math.PI * hz * i) / SAMPLE_RATE + phase);
    }
  }
  for (const [c, notes] of CHORDS.entries()) {
    const from = Math.round(((FIRST_SECONDS + CHORD_SECONDS * c) * SAMPLE_RATE) / rate);
    for (const [n, note] of notes.entries()) {
      const hz = 440 * 2 ** ((note + semitones - 69) / 12);
      for (let h = 1; h <= 12; h++) addPartial(from, hz * h * Math.sqrt(1 + 1e-4 * h * h), h, h * n);
    }
  }
  return sound;
}

function magnitudes(x, centre) {
  const start = Math.round(centre) - SIZE / 2;
  const frame = new Float32Array(SIZE).map((_, i) => x[start + i] ?? 0);
  return powerSpectrum(frame, SIZE, 2).slice(0, BINS).map(Math.sqrt);
}

/**
 * Returns a function that gives the error of an output's magnitudes below 2 kHz, in dB after the best single gain. The output is
 * `length` long and has no delay, and its sample n is to sound as sample n·`step` of `ideal`.
 */
export function lowErrorJudge(ideal, length = ideal.length, step = 1) {
  const frames = [];
  for (let at = 0.3 * SAMPLE_RATE; at < length - 0.4 * SAMPLE_RATE; at += SIZE / 2)
    frames.push({ at, wanted: magnitudes(ideal, at * step) });
  return (output) => {
    let [wantedSquares, products, gotSquares] = [0, 0, 0];
    for (const { at, wanted } of frames) {
      magnitudes(output, at).forEach((got, k) => {
        wantedSquares += wanted[k] ** 2;
        products += wanted[k] * got;
        gotSquares += got ** 2;
      });
    }
    return 10 * Math.log10(1 - products ** 2 / (wantedSquares * gotSquares));
  };
}

/** The same for a recording, whose ideal is the source resampled. */
export function recordedJudge(source, { semitones = 0, rate = 1 }) {
  const pitch = 2 ** (semitones / 12);
  return lowErrorJudge(resample(source, pitch), source.length / rate, rate / pitch);
}
