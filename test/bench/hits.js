// Whether drum hits sound once and in their place: npm run bench:hits -- FOLDER [--write]
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { render } from '../../src/index.ts';
import { resample } from '../support/resample.js';
import { findHits } from '../support/texture.js';
import { readWav } from '../support/wav.js';
import { figure, publish, table } from './report.js';

const RATES = [0.25, 0.5, 0.75, 1.5, 2];
const TOLERANCE_MS = 5;
/** `findHits` reports nothing this near to the last hit, nor to an end of the sound. */
const [DEAF_MS, MARGIN_MS] = [60, 300];

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name a folder of WAV files of drums');
const tracks = readdirSync(folder)
  .filter((name) => name.endsWith('.wav'))
  .map((name) => readWav(join(folder, name)))
  .map(({ channels, sampleRate }) => resample(channels[0], sampleRate / 48000));

/** For each hit that could be found in the output, whether exactly one was found, and in its place. */
async function verdicts(track, rate) {
  const [output] = await render([track], { sampleRate: 48000, rate });
  const [heard, lastMs] = [findHits(output), output.length / 48 - MARGIN_MS - TOLERANCE_MS];
  return findHits(track)
    .map((ms) => ms / rate)
    .filter((ms, i, all) => ms > MARGIN_MS + TOLERANCE_MS && ms < lastMs && !(ms - all[i - 1] <= DEAF_MS))
    .map((ms) => {
      const near = heard.filter((found) => Math.abs(found - ms) <= DEAF_MS / 2 / rate);
      return near.length === 1 && Math.abs(near[0] - ms) <= TOLERANCE_MS;
    });
}

const shares = [];
for (const rate of RATES) {
  const all = (await Promise.all(tracks.map((track) => verdicts(track, rate)))).flat();
  shares.push(figure((100 * all.filter(Boolean).length) / all.length));
}
await publish(
  { name: 'hits', title: 'Drum hits in their place', command: 'bench:hits -- DRUMS' },
  `The share of the hits in ${tracks.length} drum tracks that are found once, and within ${TOLERANCE_MS} ms of their place, after a render with
default options. A hit is a leap of 10 dB within a few milliseconds. The detector is deaf for ${DEAF_MS} ms after each, so hits
that speeding up brings closer than that are left out.`,
  table(['Rate', ...RATES], [['% of hits', ...shares]]),
);
