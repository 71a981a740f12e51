// The Player's example: eight bars of drums, bass and electric piano, in A minor.
import { fitToFullScale, type Sound } from '../shared/clip.js';
import { hertzOf } from '../shared/notes.js';
import { silence } from './track.js';

const SAMPLE_RATE = 44100;
/** A sixteenth note at 100 beats a minute, so that a bar lasts 2.4 s. */
const TICK_SECONDS = 0.15;
const TICKS_A_BAR = 16;
const TURN = 2 * Math.PI;

/** MIDI notes. The second four bars add a tune to the first four. */
const BARS = [
  { root: 33, chord: [57, 60, 64, 67], tune: [76, 79, 81, 79, 76] },
  { root: 29, chord: [57, 60, 64, 65], tune: [72, 74, 76, 72, 69] },
  { root: 36, chord: [55, 60, 62, 64], tune: [67, 72, 76, 79, 76] },
  { root: 31, chord: [55, 59, 62, 64], tune: [74, 76, 74, 71, 67] },
];
type Figure = readonly (readonly [tick: number, ticks: number, semitones?: number])[];
// prettier-ignore
const FIGURES = {
  bass: [[0, 3], [3, 2], [6, 2, 7], [8, 3], [11, 1, 12], [14, 2, 7]],
  chord: [[0, 5], [6, 3], [10, 6]],
  tune: [[0, 3], [3, 3], [6, 4], [10, 2], [12, 4]],
} satisfies Record<string, Figure>;

/** `wave` is a function of time in seconds. Both ends are faded, so that nothing clicks. */
function note(seconds: number, wave: (time: number) => number): Float32Array {
  const samples = new Float32Array(Math.round(seconds * SAMPLE_RATE));
  for (let i = 0; i < samples.length; i++) {
    const time = i / SAMPLE_RATE;
    samples[i] = wave(time) * Math.min(1, time / 0.002, (seconds - time) / 0.03);
  }
  return samples;
}

/** A sine whose phase another at `ratio` times its frequency bends, less and less as the note dies away. */
const struck = (pitch: number, ticks: number, ratio: number, brightness: number, decay: number): Float32Array => {
  const speed = TURN * hertzOf(pitch);
  return note(ticks * TICK_SECONDS, (time) => {
    const level = Math.exp(-time / decay);
    return level * Math.sin(speed * time + brightness * level * Math.sin(ratio * speed * time));
  });
};

function createDrums() {
  let [seed, last] = [1, 0];
  const noise = (): number => (seed = (seed * 16807) % 2147483647) / 2 ** 30 - 1;
  const hiss = (): number => (-last + (last = noise())) / 2;
  return {
    kick: note(0.3, (t) => Math.exp(-t / 0.09) * Math.sin(TURN * (48 * t + 2.4 * (1 - Math.exp(-t / 0.022))))),
    snare: note(
      0.25,
      (t) => 0.7 * Math.exp(-t / 0.05) * noise() + 0.6 * Math.exp(-t / 0.04) * Math.sin(TURN * 185 * t),
    ),
    hat: note(0.09, (t) => Math.exp(-t / 0.018) * hiss()),
  };
}

/** It ends where a ninth bar would begin, so it loops in time. */
export function generateMusic(): Sound {
  const frameOf = (tick: number): number => Math.round(tick * TICK_SECONDS * SAMPLE_RATE);
  const channels = silence(2, frameOf(2 * BARS.length * TICKS_A_BAR));
  const { kick, snare, hat } = createDrums();

  [...BARS, ...BARS].forEach(({ root, chord, tune }, bar) => {
    /** `pan` goes from −1, at the left, to 1. */
    const play = (samples: Float32Array, tick: number, level: number, pan = 0): void =>
      channels.forEach((mix, c) => {
        const [at, gain] = [frameOf(bar * TICKS_A_BAR + tick), level * Math.sqrt((1 + (c ? pan : -pan)) / 2)];
        for (let i = 0; i < samples.length && at + i < mix.length; i++) mix[at + i] += gain * samples[i];
      });
    for (const tick of [0, 8, 11]) play(kick, tick, 0.55);
    for (const tick of bar % 4 === 3 ? [4, 12, 14] : [4, 12]) play(snare, tick, 0.36, -0.1);
    for (let tick = 0; tick < TICKS_A_BAR; tick += 2) play(hat, tick, tick % 4 ? 0.2 : 0.12, 0.4);
    for (const [tick, ticks, above = 0] of FIGURES.bass) play(struck(root + above, ticks, 1, 2, 0.6), tick, 0.3);
    for (const [tick, ticks] of FIGURES.chord)
      chord.forEach((pitch, i) => play(struck(pitch, ticks, 1, 1.3, 0.8), tick, 0.085, 0.4 * i - 0.6));
    if (bar >= BARS.length)
      FIGURES.tune.forEach(([tick, ticks], i) => play(struck(tune[i], ticks, 3, 0.9, 0.45), tick, 0.16, 0.2));
  });
  const sound = { channels, sampleRate: SAMPLE_RATE };
  fitToFullScale(sound);
  return sound;
}
