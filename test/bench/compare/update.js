// What the consistency update costs and gains: the default beside `passes: 0`.
import { figure, publish, table } from '../report.js';
import { qualityColumns } from './columns.js';
import { caseOf } from './cpu.js';
import { DELAYS, RENDER, rephaseAt, seedOnlyAt } from './engines.js';
import { stereoOf } from './material.js';
import { score } from './scoring.js';
import { ratio, timeBlocks } from './timing.js';

const SHOWN = ['rate2', 'rate3', 'fourth', 'stretch', 'music'];
/** The cost is a small difference of two times, so it needs more rounds than they do. */
const MORE_ROUNDS = 5;

export async function compareUpdate({ recordings, material, rounds }) {
  const columns = Object.keys(qualityColumns(recordings)).filter((column) => column !== 'clickMs');
  const rows = [...DELAYS, RENDER].flatMap((ms) => [rephaseAt(ms), seedOnlyAt(ms)]);
  const scored = await score(recordings, rows, columns);
  const stereo = stereoOf(recordings);
  const lines = [];
  for (let i = 0; i < scored.length; i += 2) {
    const [on, off] = scored.slice(i);
    const cases = [on, off].map((row) => caseOf(row, stereo));
    const timed = on.delayMs === RENDER ? null : await timeBlocks(cases, MORE_ROUNDS * rounds);
    const gain = (column) => off.quality[column] - on.quality[column];
    const worst = columns.reduce((least, column) => (gain(column) < gain(least) ? column : least));
    lines.push([
      on.delayMs,
      timed ? figure(ratio(timed[0].mean, timed[1].mean), 2) : '',
      ...SHOWN.map((column) => figure(gain(column), 2)),
      `${figure(gain(worst), 2)}, ${worst}`,
    ]);
  }
  const head = ['Delay ms', 'CPU ÷ without it', ...SHOWN, 'Least gain of any column'];
  await publish(
    { name: 'update', title: 'What the consistency update costs and gains', command: 'bench -- CLIPS --only update' },
    `The default beside \`consistency: { passes: 0 }\`, on ${material}. The gains are in dB, and a negative one is a loss. \`rate2\` and
\`rate3\` are the spectral error of speech at those rates, and the other columns are those of [the quality table](quality.md).`,
    table(head, lines),
  );
}
