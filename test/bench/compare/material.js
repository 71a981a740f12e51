import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { resample } from '../../support/resample.js';
import { mix, noise } from '../../support/signals.js';
import { SAMPLE_RATE, arpeggio, voice } from '../../support/sounds.js';
import { readWav } from '../../support/wav.js';

const SECONDS = 5;

function generated() {
  const drums = (seed) =>
    noise(3.5 * SAMPLE_RATE, seed).map((value, i) => value * (0.01 + 0.5 * Math.exp(-(i % 12000) / 900)));
  const [low, high, plucks] = [voice(130), voice(240), arpeggio()];
  return [
    [
      mix(
        low,
        drums(1).map((value) => value / 20),
      ),
    ],
    [drums(2)],
    [mix(low, plucks, drums(3)), mix(high, plucks, drums(4))],
  ];
}

/** The first five seconds of each WAV file of a folder at 48 kHz, or generated sound without one. */
export function loadRecordings(folder) {
  if (!folder) return generated();
  const names = readdirSync(folder).filter((name) => /\.wav$/i.test(name));
  if (names.length === 0) throw new Error(`${folder} holds no WAV file`);
  return names.map((name) => {
    const { channels, sampleRate } = readWav(join(folder, name));
    if (channels[0].length < 2 * sampleRate) throw new Error(`${name} is under two seconds long, too short to score`);
    return channels.map((samples) => resample(samples.slice(0, SECONDS * sampleRate), sampleRate / SAMPLE_RATE));
  });
}

/** What the CPU is timed on: real stereo, since equal channels would cost Rephase only half. */
export function stereoOf(recordings) {
  return (
    recordings.find((channels) => channels.length === 2 && channels[0].some((value, i) => value !== channels[1][i])) ??
    generated().at(-1)
  );
}
