// The command against Rubber Band's, and its memory: npm run bench:command -- [FOLDER...] [--write]
import { execFile } from 'node:child_process';
import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { SAMPLE_RATE } from '../support/sounds.js';
import { buildWav } from '../support/wav-forms.js';
import { loadRecordings, stereoOf } from './compare/material.js';
import { figure, publish, quantile, table } from './report.js';

const run = promisify(execFile);
const ROUNDS = 3;
/** Makes the process print its peak memory, in kB, as it ends. */
const PEAK = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

const scratch = mkdtempSync(join(tmpdir(), 'rephase-bench-'));
const out = join(scratch, 'out');
process.on('exit', () => rmSync(scratch, { recursive: true }));
mkdirSync(out);

const rephase = (files, ...flags) =>
  run(process.execPath, [
    ...flags,
    'dist/cli.js',
    ...files,
    '--out-dir',
    out,
    '--overwrite',
    '--semitones',
    '3',
    '--rate',
    '1.25',
  ]);

/** It takes one file, so as many run at once as there are cores. */
async function rubberband(files) {
  const waiting = files.values();
  async function work() {
    for (const file of waiting)
      await run('rubberband', ['-3', '-q', '-p', '3', '-T', '1.25', file, join(out, basename(file))]);
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

async function compare(name, files) {
  const times = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [n, convert] of [rephase, rubberband].entries()) {
      const start = performance.now();
      await convert(files);
      times[n].push((performance.now() - start) / 1000);
    }
  }
  const [ours, theirs] = times.map((seconds) => quantile(seconds, 0.5));
  return [name, figure(ours, 2), figure(theirs, 2), figure(ours / theirs, 2)];
}

/** Those of a folder that Rubber Band can read. */
async function compareFolder(folder) {
  const files = [];
  const all = readdirSync(folder)
    .filter((name) => /\.wav$/i.test(name))
    .map((name) => join(folder, name));
  for (const file of all)
    await rubberband([file]).then(
      () => files.push(file),
      () => console.log(`Rubber Band refuses ${file}`),
    );
  return compare(`${files.length} files of ${basename(folder)}`, files);
}

const folders = process.argv
  .slice(2)
  .filter((word) => word !== '--write')
  .map((word) => resolve(process.env.INIT_CWD ?? '.', word));
if (folders.length === 0)
  console.log('No folder of WAV files was given, so generated sound stands in for recordings.\n');
const sound = buildWav(stereoOf(loadRecordings(folders[0]))).subarray(44);

function stereoFile(seconds) {
  const [path, size] = [join(scratch, `${seconds}.wav`), Math.round(4 * seconds * SAMPLE_RATE)];
  const header = buildWav([[], []], { sampleRate: SAMPLE_RATE, size });
  header.writeUInt32LE(36 + size, 4);
  writeFileSync(path, header);
  for (let left = size; left > 0; left -= sound.length) appendFileSync(path, sound.subarray(0, left));
  return path;
}

async function memory(minutes) {
  const { stdout } = await rephase([stereoFile(60 * minutes)], '--import', PEAK);
  return [`${minutes} min`, figure((1024 * Math.max(...stdout.trim().split('\n'))) / 1e6, 0)];
}

const version = String((await run('rubberband', ['--version'])).stderr).trim();
const rows = [];
for (const seconds of [60, 5, 0.25]) rows.push(await compare(`${seconds} s of stereo`, [stereoFile(seconds)]));
for (const folder of folders) rows.push(await compareFolder(folder));
await publish(
  { name: 'command', title: 'The command', command: 'bench:command -- CLIPS MORE_WAVS' },
  `\`rephase\` and Rubber Band ${version} take turns on the same files, at +3 semitones and rate 1.25. Each time is the median of
three, from the start of the process to its end. Rubber Band takes one file, so for a folder as many of it run at once as
there are cores. The stereo files repeat a recording of the first folder.`,
  table(['Input', '`rephase`, s', '`rubberband -3`, s', 'Ratio'], rows),
  table(['Stereo input', 'Peak MB of the process'], [await memory(6), await memory(60)]),
);
