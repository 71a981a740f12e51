// The programs that the voice benchmark runs: Praat, Rubber Band's command, and a model that scores naturalness.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SAMPLE_RATE } from '../../support/sounds.js';
import { readWav, writeWav } from '../../support/wav.js';

const folder = mkdtempSync(join(tmpdir(), 'rephase-voices-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

function save(name, samples) {
  writeWav(join(folder, name), samples, SAMPLE_RATE, 32);
  return join(folder, name);
}

const run = (program, words) => execFileSync(program, words.map(String), { encoding: 'utf8', stdio: 'pipe' });
const numbersIn = (text) => text.trim().split('\n').map(Number);

function praat(samples, lines) {
  save('in.wav', samples);
  writeFileSync(join(folder, 'script.praat'), ['sound = Read from file: "in.wav"', ...lines].join('\n'));
  return run('praat', ['--run', join(folder, 'script.praat')]);
}

export const PITCH_FRAMES_PER_SECOND = 100;

/** The pitch in each frame by Praat's autocorrelation with its default costs, or NaN where there is no voice. */
export const praatPitch = (samples, [lowestHz, highestHz]) =>
  numbersIn(
    praat(samples, [
      `To Pitch: ${1 / PITCH_FRAMES_PER_SECOND}, ${lowestHz}, ${highestHz}`,
      `for frame from 0 to ${Math.floor((PITCH_FRAMES_PER_SECOND * samples.length) / SAMPLE_RATE)}`,
      `  hz = Get value at time: frame / ${PITCH_FRAMES_PER_SECOND}, "Hertz", "linear"`,
      '  appendInfoLine: hz',
      'endfor',
    ]),
  );

/** `command` takes WAV files as its last arguments, and prints a score for each on a line of its own. */
export function naturalness([program, ...words], sounds) {
  const scores = numbersIn(run(program, [...words, ...sounds.map((samples, i) => save(`${i}.wav`, samples))]));
  if (scores.length !== sounds.length || scores.some(Number.isNaN))
    throw new Error(`${program} must print one number for each of its ${sounds.length} files`);
  return scores;
}

/** The programs write whole numbers, so they get 6 dB of headroom. */
function offline(change) {
  return ([samples], options) => {
    change(
      samples.map((value) => value / 2),
      options,
    );
    return readWav(join(folder, 'out.wav')).channels.map((output) => output.map((value) => 2 * value));
  };
}

export const rubberBandR3 = offline((samples, { semitones = 0, rate = 1, preserveFormants }) => {
  const flags = ['--fine', '--pitch', semitones, '--tempo', rate, ...(preserveFormants ? ['--formant'] : [])];
  run('rubberband', [...flags, save('in.wav', samples), join(folder, 'out.wav')]);
});

export const psola = offline((samples, { semitones = 0, rate = 1, formant = 0, preserveFormants }) => {
  const [pitch, formants] = [semitones, preserveFormants ? formant : semitones].map((steps) => 2 ** (steps / 12));
  praat(samples, [
    'To Pitch: 0, 60, 600',
    'hz = Get quantile: 0, 0, 0.5, "Hertz"',
    'selectObject: sound',
    `Change gender: 60, 600, ${formants}, ${pitch} * hz, 1, ${1 / rate}`,
    'Save as WAV file: "out.wav"',
  ]);
});
