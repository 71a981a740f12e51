// Long runs that look for dropouts, drift and leaks: npm run soak -- [live | offline | nodes] [duration or count] [--write]
// `live` and `nodes` need Chromium and ps, and `live` an idle machine.
import { publish } from '../report.js';
import { soakLive } from './live.js';
import { soakNodes } from './nodes.js';
import { soakOffline } from './offline.js';

const SECONDS = { '': 1, s: 1, m: 60, h: 3600 };

function readSeconds(text) {
  const [, number, unit] = /^([\d.]+)([smh]?)$/.exec(text) ?? [];
  return number * SECONDS[unit];
}

const METHODS = {
  live: `A stereo shifter and a looping player run in real time in Chromium. Ten times a second a parameter, a switch or the
transport is changed at random. A second Chromium only passes its input through, to show how many late blocks (underruns)
the machine itself causes. Memory growth leaves out the first minute, and includes garbage.`,
  offline: `One stereo engine in Node takes chords, hiss, attacks and silence, while its pitch glides and jumps over the whole range.
Every hour its delay in samples is measured with beeps, unshifted and at +7, and its pitch, level and spurs with a tone.`,
  nodes: `Shifters and players are made in turn in one running context, played for 30 ms and disposed. The renderer's resident size
is read some seconds after a garbage collection, on a page that is cross-origin isolated and on one that is not.`,
};

const SOAKS = new Map([
  ['live', { run: soakLive, read: readSeconds, usual: '10m' }],
  ['offline', { run: soakOffline, read: readSeconds, usual: '8h' }],
  ['nodes', { run: soakNodes, read: (text) => (/^\d+$/.test(text) ? Number(text) : NaN), usual: '500' }],
]);

function refuse(reason) {
  console.error(`${reason}\nUsage: npm run soak -- [live [10m] | offline [8h] | nodes [500]]`);
  process.exit(2);
}

const [chosen, amount, ...rest] = process.argv.slice(2).filter((word) => word !== '--write');
if (chosen !== undefined && !SOAKS.has(chosen)) refuse(`There is no soak called ${chosen}.`);
if (rest.length > 0) refuse(`Too many arguments: ${rest.join(' ')}`);

for (const name of chosen ? [chosen] : SOAKS.keys()) {
  const { run, read, usual } = SOAKS.get(name);
  const size = read(amount ?? usual);
  if (!(size >= 1)) refuse(`${name} takes an amount such as ${usual}, of a second or a node at least, not ${amount}.`);
  console.log(`\n${name}, ${amount ?? usual}`);
  const verdicts = await run(size);
  if (verdicts.some(([passed]) => !passed)) process.exitCode = 1;
  const lines = verdicts.map(([passed, claim]) => `- ${passed ? 'Passed' : '**FAILED**'}: ${claim}`);
  const page = { name: `soak-${name}`, title: `Soak test: ${name}`, command: `soak -- ${name} ${amount ?? usual}` };
  await publish(page, METHODS[name], lines.join('\n'));
}
