// The JavaScript heap that a block takes, from a node's first block on: npm run bench:allocation -- [--write]
import { allocationOf } from '../support/allocation.js';
import { figure, publish, table } from './report.js';

const CASES = [
  ['Shifter', 'shifter', 1],
  ['Each of 100 shifters', 'shifter', 100],
  ['Shifter, 45 ms, tuned, formants kept, half wet, automated', 'everything', 1],
  ['`createEngine`', 'engine', 1],
  ['Player of a looping clip, automated', 'clip', 1],
  ['Each of 100 such players', 'clip', 100],
  ['Player of a stream', 'stream', 1],
  ['Slowed shifter with `skipPauses`', 'pauses', 1],
];
/** In blocks: the first, the rest of the first second, up to the fifth second, and up to the twentieth. */
const SPANS = [1, 374, 1500, 5625];

const rows = CASES.map(([title, kind, nodes]) => [
  title,
  ...allocationOf(kind, nodes, SPANS).map((bytes) => figure(Math.max(0, bytes), 1)),
]);
await publish(
  { name: 'allocation', title: 'Allocation on the audio thread', command: 'bench:allocation' },
  `The real processors run in Node, each case in a new process. The few bytes of a shifter or a clip are V8's own, mostly for
compiling: with its compilers off a running node takes none, which a test checks. A player takes some once, where it starts.
The last two rows work with fractions in TypeScript, and allocate until V8 has optimised that.`,
  table(['Heap bytes a block', 'First block', 'To 1 s', 'To 5 s', 'To 20 s'], rows),
);
