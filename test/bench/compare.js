// Rephase beside its peers: npm run bench -- [folder of WAV files] [--only cpu|quality] [--write]
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { BLOCK_MICROSECONDS, measureCpu, overRounds } from './compare/cpu.js';
import { loadRecordings, stereoOf } from './compare/material.js';
import { rephase, rubberBand, signalsmith } from './compare/peers.js';
import { plotQuality } from './compare/plot.js';
import { measureQuality, qualityColumns } from './compare/quality.js';
import { figure, machine, publish, table } from './report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, write: { type: 'boolean' } },
});
if (values.only && !['cpu', 'quality'].includes(values.only))
  throw new Error(`--only must be cpu or quality, not ${values.only}`);
const folder = positionals[0] && resolve(process.env.INIT_CWD ?? '.', positionals[0]);
if (!folder) console.log('No folder of WAV files was given, so generated sound stands in for recordings.\n');
const recordings = loadRecordings(folder);
const material = folder ? `${recordings.length} recordings` : 'generated sound';

const DELAYS = [10, 20, 30, 45, 80, 120];
const ours = (family, consistency) =>
  DELAYS.map((delayMs) => ({
    family,
    name: family,
    delayMs,
    engine: rephase({ latency: delayMs / 1000, consistency }),
  }));
const ROWS = [
  ...ours('Rephase', {}),
  ...ours('Rephase, seed only', { passes: 0 }),
  ...DELAYS.map((delayMs) => ({
    family: 'Signalsmith Stretch',
    name: 'Signalsmith Stretch',
    delayMs,
    engine: signalsmith(delayMs < 120 && delayMs),
  })),
];
for (const [name, options] of Object.entries({
  'R2, short': { short: true },
  'R3, short': { finer: true, short: true },
  R3: { finer: true },
})) {
  const engine = rubberBand(options);
  ROWS.push({ family: 'Rubber Band', name: `Rubber Band ${name}`, delayMs: await engine.delayMs(), engine });
}

async function compareCpu() {
  const stereo = stereoOf(recordings);
  const row = (name, delayMs) => ROWS.find((other) => other.name === name && other.delayMs === delayMs);
  const variant = (what, input, settings) => ({
    ...row('Rephase', 20),
    name: `Rephase, ${what}`,
    input,
    settings: { semitones: 5, ...settings },
  });
  const cases = [
    ...ROWS.filter(({ family, delayMs }) => family !== 'Rephase, seed only' || delayMs === 20 || delayMs === 45).map(
      (other) => ({ ...other, input: stereo, settings: { semitones: 5 } }),
    ),
    variant('−12', stereo, { semitones: -12 }),
    variant('+12', stereo, { semitones: 12 }),
    variant('formants kept', stereo, { preserveFormants: true }),
    variant('one channel', [stereo[0]]),
    variant('two equal channels', [stereo[0], stereo[0]]),
    variant(
      'silence',
      stereo.map((samples) => new Float32Array(samples.length)),
    ),
  ];
  cases.sort((a, b) => a.delayMs - b.delayMs);
  const times = await measureCpu(cases);
  const lines = cases.map(({ name, delayMs }, i) => {
    const peer = times[cases.findIndex((other) => other.name === 'Signalsmith Stretch' && other.delayMs === delayMs)];
    const own = (key) => overRounds((round) => times[i][round][key]);
    const ratio = (key) =>
      peer
        ? figure(
            overRounds((round) => times[i][round][key] / peer[round][key]),
            2,
          )
        : '';
    return [
      name,
      delayMs,
      figure(own('mean')),
      figure((100 * own('mean')) / BLOCK_MICROSECONDS, 2),
      ratio('mean'),
      figure(own('p99'), 0),
      ratio('p99'),
    ];
  });
  const head = ['Engine', 'Delay ms', 'Mean µs', '% of a core', '÷ Signalsmith', '99th µs', '÷ Signalsmith'];
  await publish('cpu', `${table(head, lines)}\n\nMeasured on ${machine()}.`);
}

async function compareQuality() {
  const columns = qualityColumns(recordings);
  for (const row of ROWS) {
    console.error(`Scoring ${row.name} at ${row.delayMs} ms`);
    row.quality = await measureQuality(row.engine, columns);
  }
  const lines = ROWS.map(({ name, delayMs, quality }) => [
    name,
    delayMs,
    ...Object.values(quality).map((value, i) => figure(value, i < 3 ? 2 : 1)),
  ]);
  await publish(
    'quality',
    `${table(['Engine', 'Delay ms', ...Object.keys(columns)], lines)}\n\nMeasured on ${material}.`,
  );
  if (values.write) writeFileSync('docs/quality.svg', plotQuality(ROWS));
}

if (values.only !== 'quality') await compareCpu();
if (values.only !== 'cpu') await compareQuality();
