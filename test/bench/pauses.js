// What `skipPauses` takes out of speech: npm run bench:pauses -- FOLDER [--write], where the folder holds speech-*.wav files.
import { readdirSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { render } from '../../src/index.ts';
import { energy } from '../support/measures.js';
import { join, mix, noise } from '../support/signals.js';
import { readWav } from '../support/wav.js';
import { figure, publish, table } from './report.js';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Give a folder of speech-*.wav files');
const clips = readdirSync(folder)
  .filter((name) => /^speech.*\.wav$/.test(name))
  .map((name) => readWav(joinPath(folder, name)));

/** Noise of unit power. `smoothing` is the pole of a low-pass filter. */
function hiss(length, smoothing) {
  let last = 0;
  const samples = noise(length).map((value) => (last = smoothing * last + value));
  const gain = Math.sqrt(length / energy(samples));
  return samples.map((value) => gain * value);
}

/** With nothing else to change, what is kept is a copy of the input, so each 10 ms of it can be looked for. */
function findCuts(input, output, block) {
  const cuts = [];
  const matches = (at, to) =>
    [0, 1, 2, 3, 4, 5, 6, 7].every((n) => {
      const i = Math.floor((n * block) / 8);
      return Math.abs(input[at + i] - output[to + i]) < 1e-6;
    });
  for (let at = 0, to = 0, left = input.length - output.length; left > 0 && at < input.length; at += block) {
    // The block after a cut is crossfaded, so it is known by the two that follow it.
    const resumes = cuts.at(-1) === at - block && [1, 2].every((n) => matches(at + n * block, to + n * block));
    if (resumes || (cuts.at(-1) !== at - block && matches(at, to))) to += block;
    else [cuts[cuts.length], left] = [at, left - block];
  }
  return cuts;
}

async function measure({ sampleRate, channels: [speech] }, seconds, snrDb, smoothing) {
  const block = Math.round(sampleRate / 100);
  const pause = new Float32Array(Math.round(seconds * sampleRate));
  const clean = join(speech, pause, speech);
  const gain = Math.sqrt(energy(speech) / speech.length) * 10 ** (-snrDb / 20);
  const input = mix(
    clean,
    hiss(clean.length, smoothing).map((value) => gain * value),
  );
  const [output] = await render([input], { sampleRate, skipPauses: true });
  const cuts = findCuts(input, output, block);
  const levelAt = (at) => energy(clean.subarray(at, at + block));
  const loudest = Math.max(...Array.from({ length: speech.length / block }, (_, n) => levelAt(n * block)));
  const inPause = (at) => Math.max(0, Math.min(at + block, speech.length + pause.length) - Math.max(at, speech.length));
  return {
    removed: cuts.reduce((sum, at) => sum + inPause(at), 0) / pause.length,
    loudestCutDb: 10 * Math.log10(Math.max(0, ...cuts.map(levelAt)) / loudest),
  };
}

const rows = [];
for (const [name, snrDb, smoothing] of [
  ['Hiss at 60 dB SNR', 60, 0],
  ['Hiss at 20 dB SNR', 20, 0],
  ['Low noise at 20 dB SNR', 20, 0.98],
]) {
  const results = [];
  for (const seconds of [1.05, 3])
    for (const clip of clips) results.push(await measure(clip, seconds, snrDb, smoothing));
  const removed = results.map(({ removed }) => 100 * removed);
  const loudest = Math.max(...results.map(({ loudestCutDb }) => loudestCutDb));
  rows.push([name, figure(Math.min(...removed)), loudest > -Infinity ? figure(loudest) : 'None']);
}
await publish(
  { name: 'pauses', title: 'Skipping pauses', command: 'bench:pauses -- CLIPS' },
  `Each of ${clips.length} recordings of speech is played twice, with a pause of 1.05 s or 3 s between and noise throughout. The last
column is the loudest 10 ms that was cut from any of them, without the noise.`,
  table(['Background', 'Least % taken from a pause', 'Loudest 10 ms cut, dB from the loudest'], rows),
);
