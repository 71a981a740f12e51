import { readdirSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { magnitude, mel, reconstruct, stft } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { resample } from '../../support/resample.js';
import { join, noise } from '../../support/signals.js';
import { readWav } from '../../support/wav.js';
import { CONVENTIONS, MODELS, coefficientsOf, flat, melRows } from '../../unit/spectral/support/tools.js';
import { spectralConvergenceDb } from '../../unit/spectral/support/vocode.js';
import { voice } from '../../unit/spectral/support/voice.js';
import { figure } from '../report.js';
import { median } from './support/excerpts.js';
import { joinedClips } from './support/joined-clips.js';

export const title = 'Magnitudes, mel bands and other tools';
export const method = `Spectral convergence is the error of the result's magnitudes or bands, in dB of the wanted ones, over the first 3 s of each
clip. Conventions and mel banks are held against plain references that were written from each tool's published formulas.`;

const KINDS = { Speech: /^speech/, Singing: /^singing/, Piano: /piano/ };

/** The first 3 s of each clip whose name matches, or a generated voice if there is none. */
function openings(folder, pattern, sampleRate) {
  const names = (folder ? readdirSync(folder) : []).filter((name) => name.endsWith('.wav') && pattern.test(name));
  if (names.length === 0) console.log(`No clip is named like ${pattern}, so a generated voice stands in.\n`);
  const wavs = names.map((name) => readWav(joinPath(folder, name)));
  const clips = wavs.map(({ channels, sampleRate: rate }) =>
    resample(channels[0].slice(0, 3 * rate), rate / sampleRate),
  );
  return clips.length > 0 ? clips : [voice(3 * sampleRate, sampleRate)];
}

async function meanOver(clips, valueOf) {
  let sum = 0;
  for (const clip of clips) sum += await valueOf(clip);
  return figure(sum / clips.length);
}

async function soonest({ clips, table }) {
  const transform = await stft({ window: 'sine', hop: 512 });
  const magnitudes = transform.timeScale(joinedClips(clips, 'speech', 16000), { rate: 0.7 });
  const methods = [
    ['Griffin-Lim from zero phase', { method: 'griffin-lim', phase: 'zero' }],
    ['Fast Griffin-Lim from zero phase', { method: 'fast-griffin-lim', phase: 'zero' }],
    ['LWS from zero phase', { phase: 'zero' }],
    ['The default', {}],
  ].map(([name, options]) => ({ name, options, times: [] }));
  for (let round = 0; round < 9; round++) {
    for (const method of methods) {
      const began = performance.now();
      method.result = await reconstruct(transform, magnitudes, { ...method.options, stopDb: -21 });
      method.times.push(performance.now() - began);
    }
  }
  table(
    'The whole call with stopDb: −21, on slowed speech',
    ['Method', 'Passes', 'Reached, dB', 'ms', 'Times sooner'],
    methods.map(({ name, result, times }) => [
      name,
      result.iterations,
      figure(result.inconsistencyDb),
      figure(median(times), 0),
      figure(median(methods[0].times) / median(times)),
    ]),
  );
}

async function starts({ clips, table }) {
  const [transform, rows] = [await stft(), []];
  const groups = [/./, ...Object.values(KINDS)].map((pattern) => openings(clips, pattern, 22050));
  for (const [name, options] of [
    ['The default, 32 passes', { iterations: 32 }],
    ['The default, 100 passes', {}],
    ['LWS from zero phase, 100 passes', { phase: 'zero' }],
    ['Fast Griffin-Lim from zero phase, 32 passes', { phase: 'zero', method: 'fast-griffin-lim', iterations: 32 }],
  ]) {
    const errorDb = async (clip) => {
      const magnitudes = magnitude(transform.analyze(clip));
      return spectralConvergenceDb(transform, (await reconstruct(transform, magnitudes, options)).signal, magnitudes);
    };
    rows.push([name]);
    for (const group of groups) rows.at(-1).push(await meanOver(group, errorDb));
  }
  table('Spectral convergence in dB, at 22.05 kHz and 1024/256', ['Method', 'All', ...Object.keys(KINDS)], rows);
}

async function recipes({ clips, table }) {
  const rows = [];
  for (const [name, { convention, options, magnitudeOf }] of Object.entries(MODELS)) {
    const bank = await mel(options);
    const linear = (samples) => flat(bank.analyze(samples).rows).map(magnitudeOf);
    const errorDb = async (clip) =>
      residualDb(linear((await reconstruct(bank, bank.analyze(clip))).signal), linear(clip));
    rows.push([name]);
    for (const pattern of Object.values(KINDS))
      rows.at(-1).push(await meanOver(openings(clips, pattern, options.sampleRate), errorDb));
    const wanted = flat(melRows(CONVENTIONS[convention].cells(noise(8000), options), options));
    const root = (value) => value ** (1 / (options.power ?? 2));
    rows.at(-1).push(figure(residualDb(linear(noise(8000)), wanted.map(root)), 0));
  }
  table('Mel spectral convergence in dB', ['Preset', ...Object.keys(KINDS), 'Bank against its formula'], rows);
}

async function conventions({ table }) {
  const [framing, samples, rows] = [{ size: 400, hop: 160 }, noise(16003), []];
  for (const [name, { options }] of Object.entries(CONVENTIONS)) {
    const transform = await stft({ ...framing, ...options });
    const [ours, theirs] = [transform.analyze(samples), coefficientsOf(name, samples, framing)];
    const [whole, stream] = [transform.synthesize(theirs), transform.synthesisStream()];
    const frameOf = (part, m) => part.map((row) => row.subarray(m, m + 1));
    const parts = Array.from(theirs.re[0], (_, m) =>
      stream.push({ re: frameOf(theirs.re, m), im: frameOf(theirs.im, m) }),
    );
    const errors = [
      residualDb(flat([...ours.re, ...ours.im]), flat([...theirs.re, ...theirs.im])),
      residualDb(whole.subarray(400, -400), samples.subarray(400, -400)),
      residualDb(join(...parts, stream.flush(samples.length)), whole),
    ];
    rows.push([name, ...errors.map((db) => (db > -Infinity ? figure(db, 0) : 'exact'))]);
  }
  table('Conventions: error in dB', ['Tool', 'Cells', 'Round trip', 'Chunked against whole'], rows);
}

export default async function run(context) {
  if (context.timing) await soonest(context);
  await starts(context);
  await recipes(context);
  await conventions(context);
}
