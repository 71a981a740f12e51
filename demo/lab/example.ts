import { hertzOf } from '../shared/notes.js';
import { SAMPLE_RATE } from './settings.js';

const SECONDS = 6;
const RELEASE = 0.08;

interface Instrument {
  /** Each partial's frequency over the note's, its level, and how fast it dies, in nepers a second. */
  partials: [ratio: number, level: number, decay: number][];
  attack: number;
  seconds: number;
  notes: [start: number, pitch: number][];
}

const BASS: Instrument = {
  partials: [1, 2, 3, 4, 5, 6, 7, 8].map((n) => [n, 0.24 / n ** 1.2, 1.6 + 0.25 * n]),
  attack: 0.004,
  seconds: 1.25,
  notes: [48, 55, 48, 55].map((pitch, bar) => [0.25 + 1.4 * bar, pitch]),
};

const CHIMES: Instrument = {
  partials: [
    [1, 0.2, 5],
    [2, 0.06, 6],
    [4, 0.05, 8],
  ],
  attack: 0.002,
  seconds: 0.55,
  notes: [76, 81, 76, 74, 81, 76, 81, 74].map((pitch, i) => [0.6 + 1.4 * Math.floor(i / 2) + 0.525 * (i % 2), pitch]),
};

function addNote(samples: Float32Array, { partials, attack, seconds }: Instrument, start: number, pitch: number): void {
  const [first, turn] = [Math.round(start * SAMPLE_RATE), 2 * Math.PI * hertzOf(pitch)];
  for (let i = 0; i < seconds * SAMPLE_RATE; i++) {
    const time = i / SAMPLE_RATE;
    const gate = Math.sin((Math.PI / 2) * Math.min(1, time / attack, (seconds - time) / RELEASE)) ** 2;
    for (const [ratio, level, decay] of partials) {
      samples[first + i] += gate * level * Math.exp(-decay * time) * Math.sin(ratio * turn * time);
    }
  }
}

export const generateSilence = (): Float32Array => new Float32Array(SECONDS * SAMPLE_RATE);

/** A plucked bass on two notes under chimes on three: twelve attacks, and five components to find. */
export function generateDuet(): Float32Array {
  const samples = generateSilence();
  for (const instrument of [BASS, CHIMES]) {
    for (const [start, pitch] of instrument.notes) addNote(samples, instrument, start, pitch);
  }
  return samples;
}
