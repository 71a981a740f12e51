import { SAMPLE_RATE } from '../../support/sounds.js';
import { BLOCK, blocksOf } from './peers.js';

const ROUNDS = 15;
const WARM_ROUNDS = 3;
export const BLOCK_MICROSECONDS = (1e6 * BLOCK) / SAMPLE_RATE;

const quantile = (values, share) => Float64Array.from(values).sort()[Math.floor(share * values.length)];

function timeRound({ processor, blocks, output }) {
  const times = new Float64Array(blocks.length);
  for (let n = 0; n < blocks.length; n++) {
    const start = performance.now();
    processor.process(blocks[n], output);
    times[n] = 1000 * (performance.now() - start);
  }
  return { mean: times.reduce((sum, time) => sum + time) / times.length, p99: quantile(times, 0.99) };
}

/** The median over the rounds of `valueOf(round)`. */
export const overRounds = (valueOf) =>
  quantile(
    Array.from({ length: ROUNDS }, (_, round) => valueOf(round)),
    0.5,
  );

/** For each case and round, the microseconds of a block. The cases take turns, so that noise hits neighbours alike. */
export async function measureCpu(cases) {
  const runs = [];
  for (const { engine, input, settings } of cases) {
    const output = input.map(() => new Float32Array(BLOCK));
    runs.push({ processor: await engine.open(input.length, settings), blocks: blocksOf(input), output, rounds: [] });
  }
  for (let round = 0; round < WARM_ROUNDS + ROUNDS; round++) for (const run of runs) run.rounds.push(timeRound(run));
  return runs.map(({ processor, rounds }) => {
    processor.close?.();
    return rounds.slice(WARM_ROUNDS);
  });
}
