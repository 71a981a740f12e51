// Scores rows in columns. Each core takes a column at a time, and starts this file as a process of its own.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { cacheFor } from './cache.js';
import { meanOver, qualityColumns } from './columns.js';
import { DELAYS, RENDER, otherPeers, rephaseAt, rephaseFor, seedOnlyAt, signalsmithAt } from './engines.js';

const MATERIALS = ['voice', 'music'].map((material) => (ms) => rephaseFor(material, ms));
const labelOf = ({ name, delayMs }) => `${name} at ${delayMs} ms`;

async function scoreColumn({ recordings, column, labels }) {
  const known = [
    ...[rephaseAt, seedOnlyAt, signalsmithAt, ...MATERIALS].flatMap((at) => DELAYS.map(at)),
    ...[rephaseAt, seedOnlyAt].map((at) => at(RENDER)),
    ...(await otherPeers()),
  ];
  const cached = cacheFor(recordings);
  const figures = [];
  let trials;
  for (const label of labels) {
    const row = known.find((other) => labelOf(other) === label);
    figures.push(
      await cached(row, column, () => meanOver((trials ??= qualityColumns(recordings)[column]()), row.engine)),
    );
  }
  return figures;
}

/** Returns the rows, each with `quality`: its figure in each of the columns. */
export async function score(recordings, rows, columns) {
  const waiting = [...columns];
  const scored = rows.map((row) => ({ ...row, quality: {} }));
  async function work() {
    const child = fork(import.meta.filename, { serialization: 'advanced' });
    child.on('exit', (code) => code && process.exit(code));
    for (let column; (column = waiting.shift());) {
      console.error(`Scoring ${column}`);
      child.send({ recordings, column, labels: rows.map(labelOf) });
      const [figures] = await once(child, 'message');
      scored.forEach(({ quality }, i) => (quality[column] = figures[i]));
    }
    child.disconnect();
  }
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), columns.length) }, work));
  return scored;
}

if (process.argv[1] === import.meta.filename)
  process.on('message', async (job) => process.send(await scoreColumn(job)));
