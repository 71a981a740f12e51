// Times engines in rounds. They take turns within a round, so that a disturbance hits neighbours alike.
import { SAMPLE_RATE } from '../../support/sounds.js';
import { quantile } from '../report.js';
import { BLOCK, blocksOf } from './peers.js';

export const BLOCK_MICROSECONDS = (1e6 * BLOCK) / SAMPLE_RATE;
const WARM_ROUNDS = 2;

/** For each job, what it returned in each round once it was warm. */
export async function inTurns(jobs, rounds) {
  const results = jobs.map(() => []);
  for (let round = 0; round < WARM_ROUNDS + rounds; round++) {
    for (const [i, job] of jobs.entries()) results[i].push(await job());
  }
  return results.map((list) => list.slice(WARM_ROUNDS));
}

export const median = (values) => quantile(values, 0.5);

/** The median of the ratios within each round. */
export const ratio = (values, others) => median(values.map((value, round) => value / others[round]));

function timeRound(processor, blocks, output) {
  const times = new Float64Array(blocks.length);
  for (let n = 0; n < blocks.length; n++) {
    const start = performance.now();
    processor.process(blocks[n], output);
    times[n] = 1000 * (performance.now() - start);
  }
  return { mean: times.reduce((sum, time) => sum + time) / times.length, p99: quantile(times, 0.99) };
}

/** Returns the cases, each with `mean` and `p99`: the microseconds of a block in each round. */
export async function timeBlocks(cases, rounds) {
  const [processors, jobs] = [[], []];
  for (const { engine, input, settings } of cases) {
    const processor = await engine.open(input.length, settings);
    const [blocks, output] = [blocksOf(input), input.map(() => new Float32Array(BLOCK))];
    processors.push(processor);
    jobs.push(() => timeRound(processor, blocks, output));
  }
  const results = await inTurns(jobs, rounds);
  for (const processor of processors) processor.close?.();
  const column = (i, key) => results[i].map((round) => round[key]);
  return cases.map((one, i) => ({ ...one, mean: column(i, 'mean'), p99: column(i, 'p99') }));
}
