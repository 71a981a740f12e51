import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { resample } from '../../support/resample.js';
import { mix, noise } from '../../support/signals.js';
import { SAMPLE_RATE, arpeggio, voice } from '../../support/sounds.js';
import { readWav } from '../../support/wav.js';

const SECONDS = 5;

function generated() {
  const drums = (seed) =>
    noise(3.5 * SAMPLE_RATE, seed).map((value, i) => value * (0.01 + 0.5 * Math.exp(-(i % 12000) / 900)));
  const [low, high, plucks] = [voice(130), voice(240), arpeggio()];
  const hiss = drums(1).map((value) => value / 20);
  return [
    { name: 'speech-male-generated', channels: [mix(low, hiss)] },
    { name: 'drums-generated', channels: [drums(2)] },
    { name: 'mix-generated', channels: [mix(low, plucks, drums(3)), mix(high, plucks, drums(4))] },
  ];
}

/** The name and the first five seconds at 48 kHz of each WAV file of a folder, or generated sound without one. */
export function loadRecordings(folder) {
  if (!folder) return generated();
  const names = readdirSync(folder).filter((name) => /\.wav$/i.test(name));
  if (names.length === 0) throw new Error(`${folder} holds no WAV file`);
  return names.map((name) => {
    const { channels, sampleRate } = readWav(join(folder, name));
    if (channels[0].length < 2 * sampleRate) throw new Error(`${name} is under two seconds long, too short to score`);
    const excerpt = (samples) => resample(samples.slice(0, SECONDS * sampleRate), sampleRate / SAMPLE_RATE);
    return { name, channels: channels.map(excerpt) };
  });
}

/** What a recording holds is told by the start of its file name. */
export const KINDS = {
  any: /^/,
  music: /^(solo|mix)/,
  chords: /^(solo-(guitar|piano|bass)|mix)/,
  speech: /^speech/,
  man: /^speech-male/,
  drums: /^drums/,
  hits: /^(drums|mix)/,
};

/** The first recording of a kind, or generated sound if there is none. */
export const firstOf = (recordings, kind) => {
  const isOfKind = ({ name }) => kind.test(name);
  return recordings.find(isOfKind) ?? generated().find(isOfKind);
};

/** What the CPU is timed on: real stereo, since equal channels would cost Rephase only half. */
export function stereoOf(recordings) {
  const isStereo = ({ channels: [left, right] }) => right?.some((value, i) => value !== left[i]);
  return (recordings.find(isStereo) ?? generated().at(-1)).channels.slice(0, 2);
}

/** The recordings of a folder named on the command line, and the words for them under a table. */
export function materialFrom(argument) {
  if (!argument) console.log('No folder of WAV files was given, so generated sound stands in for recordings.\n');
  const recordings = loadRecordings(argument && resolve(process.env.INIT_CWD ?? '.', argument));
  return { recordings, material: argument ? `${recordings.length} recordings` : 'generated sound' };
}
