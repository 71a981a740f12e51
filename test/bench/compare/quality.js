import { figure, publish, publishPicture, table } from '../report.js';
import { qualityColumns } from './columns.js';
import { DELAYS, RENDER, otherPeers, rephaseAt, rephaseFor, signalsmithAt } from './engines.js';
import { plotQuality } from './plot.js';
import { score } from './scoring.js';

/** Means over many recordings, which are steady enough for a second decimal. */
const FINE_COLUMNS = ['fourth', 'octave', 'stretch', 'music'];

export async function compareQuality({ recordings, material }) {
  const columns = Object.keys(qualityColumns(recordings)).filter((column) => !column.startsWith('rate'));
  const engines = [
    ...[...DELAYS, RENDER].map(rephaseAt),
    rephaseFor('voice', 20),
    ...[20, 45, 80].map((ms) => rephaseFor('music', ms)),
    ...DELAYS.map(signalsmithAt),
    ...(await otherPeers()),
  ];
  const rows = await score(recordings, engines, columns);
  const cell = (value, column) => (value === null ? '' : figure(value, FINE_COLUMNS.includes(column) ? 2 : 1));
  const lines = rows.map(({ name, delayMs, quality }) => [
    name,
    delayMs,
    ...columns.map((column) => cell(quality[column], column)),
  ]);
  await publish('quality', `${table(['Engine', 'Delay ms', ...columns], lines)}\n\nMeasured on ${material}.`);
  publishPicture(
    'quality.svg',
    plotQuality(rows.filter(({ family, delayMs }) => !family.startsWith('Rephase,') && delayMs !== RENDER)),
  );
}
