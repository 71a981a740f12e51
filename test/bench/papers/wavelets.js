import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { cwt, gridWavelet } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { noise } from '../../support/signals.js';
import { streamErrorDb, streamed } from '../../support/wavelets.js';
import { cellsOf, excerpts } from './support/excerpts.js';

export const title = 'Both wavelet transforms';
export const method = `Inversion, streaming and growth with length, at 48 kHz. Memory is the rise in a fresh process's peak resident size over one
analysis and synthesis. A \`cwt\` grows in steps, because it pads to a power of two.`;

const sampleRate = 48000;
const MAKERS = { cwt, gridWavelet };
const call = (name, options) => `${name} ${JSON.stringify(options).replaceAll('"', '')}`;

async function inversion(folder, table) {
  const clips = excerpts(folder, Infinity, 2, sampleRate);
  const rows = [];
  for (const [name, options] of [
    ['cwt', {}],
    ['cwt', { wavelet: 'morlet' }],
    ['gridWavelet', {}],
    ['gridWavelet', { oversampling: 1.2 }],
    ['gridWavelet', { wavelet: { bSpline: 3 }, delays: 'digital' }],
  ]) {
    const transform = await MAKERS[name]({ sampleRate, ...options });
    const errorOf = ({ samples }) => residualDb(transform.synthesize(transform.analyze(samples)), samples);
    rows.push([
      call(name, options),
      errorOf({ samples: noise(100001) }).toFixed(1),
      Math.max(...clips.map(errorOf)).toFixed(1),
    ]);
  }
  table('Error of analysis and then synthesis, in dB', ['Transform', 'Noise', `Worst of ${clips.length} clips`], rows);
}

function timesRealTime(transform, seconds) {
  const [stream, samples] = [transform.stream(), noise(seconds * sampleRate)];
  const began = performance.now();
  for (let at = 0; at < samples.length; at += 128) stream.push(samples.subarray(at, at + 128));
  return (1000 * seconds) / (performance.now() - began);
}

async function streaming(timing, table) {
  const rows = [];
  for (const options of [{}, { wavelet: { cauchy: 2700 }, oversampling: 4 }]) {
    const transform = await gridWavelet({ sampleRate, ...options });
    const samples = noise(2 * sampleRate);
    const error = streamErrorDb(streamed(transform.stream(), samples, [128, 1, 4410, 777]), transform.analyze(samples));
    const speed = timing ? timesRealTime(transform, 20).toFixed(0) : 'not timed';
    rows.push([call('gridWavelet', options), (1000 * transform.stream().latency).toFixed(1), error.toFixed(1), speed]);
  }
  table(
    'Streaming at 48 kHz',
    ['Transform', 'Latency, ms', 'Against batch, dB', 'Times real time, in chunks of 128'],
    rows,
  );
}

function batchCost(name, seconds) {
  const script = join(import.meta.dirname, 'support/batch-cost.js');
  // Through a small process, because on Linux a child's peak memory starts at its parent's size.
  const relay = "child_process.execFileSync(process.execPath, process.argv.slice(1), { stdio: 'inherit' })";
  const args = ['-e', relay, '--', ...process.execArgv, script, name, seconds];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

async function growth(timing, table) {
  const [short, long] = [30, 300];
  const rows = [];
  for (const [name, make] of Object.entries(MAKERS)) {
    const transform = await make({ sampleRate });
    const [from, to] = [short, long].map((seconds) => ({
      cells: cellsOf(transform, seconds * sampleRate) / 1e6,
      ...batchCost(name, seconds),
    }));
    const measures = {
      cells: 'million cells',
      megabytes: 'peak MB',
      ...(timing && { analysis: 'analysis, s', synthesis: 'synthesis, s' }),
    };
    for (const [key, label] of Object.entries(measures)) {
      rows.push([`${name}: ${label}`, ...[from[key], to[key], to[key] / from[key]].map((figure) => figure.toFixed(2))]);
    }
    rows.push([`${name}: error, dB`, from.errorDb.toFixed(1), to.errorDb.toFixed(1), '']);
  }
  const allowed = ((long / short) * Math.log(long * sampleRate)) / Math.log(short * sampleRate);
  table(`Growth at 48 kHz (n log n is ${allowed.toFixed(2)} times)`, ['Measure', '30 s', '5 minutes', 'Times'], rows);
}

export default async function ({ clips, timing, table }) {
  await inversion(clips, table);
  await streaming(timing, table);
  await growth(timing, table);
}
