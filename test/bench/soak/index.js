// npm run soak -- [live | offline | nodes] [duration or count]. See docs/soak.md.
import { soakLive } from './live.js';
import { soakNodes } from './nodes.js';
import { soakOffline } from './offline.js';

const SECONDS = { '': 1, s: 1, m: 60, h: 3600 };

function readSeconds(text) {
  const [, number, unit] = /^([\d.]+)([smh]?)$/.exec(text) ?? [];
  return number * SECONDS[unit];
}

const SOAKS = new Map([
  ['live', { run: soakLive, read: readSeconds, usual: '10m' }],
  ['offline', { run: soakOffline, read: readSeconds, usual: '8h' }],
  ['nodes', { run: soakNodes, read: (text) => (/^\d+$/.test(text) ? Number(text) : NaN), usual: '500' }],
]);

function refuse(reason) {
  console.error(`${reason}\nUsage: npm run soak -- [live [10m] | offline [8h] | nodes [500]]`);
  process.exit(2);
}

const [chosen, amount, ...rest] = process.argv.slice(2);
if (chosen !== undefined && !SOAKS.has(chosen)) refuse(`There is no soak called ${chosen}.`);
if (rest.length > 0) refuse(`Too many arguments: ${rest.join(' ')}`);

for (const name of chosen ? [chosen] : SOAKS.keys()) {
  const { run, read, usual } = SOAKS.get(name);
  const size = read(amount ?? usual);
  if (!(size >= 1)) refuse(`${name} takes an amount such as ${usual}, of a second or a node at least, not ${amount}.`);
  console.log(`\n${name}, ${amount ?? usual}`);
  for (const [passed, claim] of await run(size)) {
    console.log(`${passed ? 'pass' : 'FAIL'}  ${claim}`);
    if (!passed) process.exitCode = 1;
  }
}
