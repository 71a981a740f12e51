// `inputHz` beside pitchy, how well `tune` corrects, and when a change of `semitones` is heard:
// npm run bench:pitch -- [singing.wav pitches.csv] [--write]
// Each line of the CSV holds seconds and hertz, with 0 where there is no voice. Nothing here is timed: the CPU that
// `tune` takes is in `npm run bench -- --only voice`.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createEngine, render } from '../../src/index.ts';
import { monoEngine, stream } from '../support/drive.js';
import { cents, energy } from '../support/measures.js';
import { hzOf, noteOf, pitchReader, risesAbove, sing } from '../support/pitch-track.js';
import { mix, noise, tone } from '../support/signals.js';
import { readWav } from '../support/wav.js';
import { figure, publish, table } from './report.js';

const BLOCK = 128;
const LATENCIES = [0.01, 0.02, 0.045];

function readSong([wav, csv]) {
  if (!csv) throw new Error('Give a WAV file and a CSV file of its pitches, or neither');
  const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);
  const { channels, sampleRate } = readWav(fromCaller(wav));
  const lines = readFileSync(fromCaller(csv), 'utf8').trim().split('\n');
  return { samples: channels[0], sampleRate, labels: lines.map((line) => line.split(',').map(Number)) };
}

function generatedSong() {
  console.log('No recording was given, so generated singing stands in for one.\n');
  const noteAt = (time) => (time % 1 > 0.7 ? null : 48.3 + 2.2 * Math.floor(time) + 0.3 * Math.sin(35 * time));
  const labels = Array.from({ length: 1000 }, (_, i) => [i / 100, noteAt(i / 100) ? hzOf(noteAt(i / 100)) : 0]);
  return { samples: sing(10, noteAt), sampleRate: 48000, labels };
}

const { positionals } = parseArgs({ allowPositionals: true, options: { write: { type: 'boolean' } } });
const { samples, sampleRate, labels } = positionals.length > 0 ? readSong(positionals) : generatedSong();

const percent = (items, holds) => (100 * items.filter(holds).length) / items.length;
const [voiced, others] = [labels.filter(([, hz]) => hz > 0), labels.filter(([, hz]) => hz === 0)];

function judge(pitchAt) {
  const right = percent(voiced, ([time, hz]) => Math.abs(cents(pitchAt(time) ?? NaN, hz)) <= 50);
  return [right, percent(others, ([time]) => pitchAt(time) !== null)];
}

/** Returns a function that gives what `inputHz` read once the input up to a time had gone in. */
async function inputHzOf(input, latency) {
  const engine = await createEngine({ sampleRate, channels: 1, latency });
  const readings = [];
  stream(engine, [input], BLOCK, () => readings.push(engine.inputHz));
  return (time) => readings[Math.round((time * sampleRate) / BLOCK)] ?? null;
}

async function tracking() {
  // Uniform noise has a third of the power of its peak.
  const hiss = noise(samples.length, 1, Math.sqrt((3 * energy(samples)) / samples.length / 10));
  const inputs = [samples, mix(samples, hiss)];
  const rows = [];
  for (const latency of LATENCIES) {
    const tracks = await Promise.all(inputs.map((input) => inputHzOf(input, latency)));
    const after = (ms, track) => judge((time) => track(time + ms / 1000));
    const delays = Array.from({ length: 61 }, (_, ms) => ms);
    const delay = delays.reduce((best, ms) => (after(ms, tracks[0])[0] > after(best, tracks[0])[0] ? ms : best));
    rows.push([`\`inputHz\`, latency ${1000 * latency} ms`, delay, ...tracks.flatMap((track) => after(delay, track))]);
  }
  for (const size of [1024, 2048]) {
    const figures = inputs.flatMap((input) => judge(pitchReader(input, sampleRate, size)));
    rows.push([`pitchy, ${size} samples`, Math.round((500 * size) / sampleRate), ...figures]);
  }
  const head = ['Tracker', 'Delay ms', 'Right %', 'False %', 'Right % in noise', 'False % in noise'];
  const lines = rows.map(([name, delay, ...figures]) => [name, delay, ...figures.map((value) => figure(value))]);
  return [
    '## Finding the pitch',
    `"Right" is the share of the voiced frames that are within 50 cents of the labelled pitch, and "False" the share of the
other frames that get a pitch. The noise is white, 10 dB below the recording. pitchy has found a pitch when its clarity is
0.8 or more. Its delay is half its window, and that of \`inputHz\` is the one that fits the clean recording best.`,
    table(head, lines),
  ];
}

function inTune(sound) {
  const pitchAt = pitchReader(sound, sampleRate);
  const notes = labels.flatMap(([time]) => pitchAt(time) ?? []).map(noteOf);
  return figure(percent(notes, (note) => Math.abs(note - Math.round(note)) <= 0.15));
}

async function correction() {
  const rows = [['Not corrected', inTune(samples), '']];
  for (const latency of LATENCIES) {
    const row = [`Latency ${1000 * latency} ms`];
    for (const preserveFormants of [false, true]) {
      const tune = { scale: 'chromatic', glide: 0 };
      row.push(inTune((await render([samples], { sampleRate, latency, tune, preserveFormants }))[0]));
    }
    rows.push(row);
  }
  return [
    '## Correcting it',
    `The scale is chromatic, with \`glide: 0\`. The judge is pitchy, with a window of 2048 samples.`,
    table(['Sound', '% within 15 cents of a note', 'With `preserveFormants`'], rows),
  ];
}

/** The milliseconds from a step of `semitones` until half of it is heard, with the step at many places in a hop. */
async function response() {
  const rows = [];
  for (const latency of [...LATENCIES, 0.08, 0.12]) {
    const delays = [];
    for (let step = 19200; step < 20200; step += 40) {
      const engine = await monoEngine({ latency, semitones: 1 });
      const [output] = stream(engine, [tone(hzOf(96), 28800)], 40, (at) => (engine.semitones = at < step ? 1 : 2));
      delays.push(1000 * risesAbove(output, hzOf(97.5), 0.3) - step / 48);
    }
    const mean = delays.reduce((sum, delay) => sum + delay) / delays.length;
    const range = `${figure(Math.min(...delays), 0)} to ${figure(Math.max(...delays), 0)}`;
    rows.push([1000 * latency, figure(mean, 0), range, figure(1000 * latency - mean, 0)]);
  }
  return [
    '## When a change of `semitones` is heard',
    `The time from a step of one semitone until half of it is heard on a sine, for steps at 25 moments.`,
    table(['`latency` ms', 'Heard after ms', 'Range ms', 'Ahead of its input by ms'], rows),
  ];
}

await publish(
  { name: 'pitch', title: 'Pitch', command: 'bench:pitch -- SINGING.wav PITCHES.csv' },
  ...(await tracking()),
  ...(await correction()),
  ...(await response()),
);
