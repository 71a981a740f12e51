// The speed of `render` beside Signalsmith's on the same job.
import { join } from '../../support/signals.js';
import { SAMPLE_RATE } from '../../support/sounds.js';
import { figure, publish, table } from '../report.js';
import { stereoOf } from './material.js';
import { blocksOf, rephase, signalsmith } from './peers.js';
import { inTurns, median, ratio } from './timing.js';

async function secondsOf(job) {
  const start = performance.now();
  await job();
  return (performance.now() - start) / 1000;
}

/** Only its processing is timed, whereas Rephase's time includes setting up and making the output. */
async function timeSignalsmith(blockMs, input, rate) {
  const { process } = await signalsmith(blockMs).open(input.length, { rate }, input);
  const outputs = blocksOf(input, input[0].length / rate);
  return secondsOf(() => outputs.forEach((output) => process([], output)));
}

export async function compareOffline({ recordings, rounds }) {
  // Three times over, so that setting up counts about as little as it does for a song.
  const input = stereoOf(recordings).map((samples) => join(samples, samples, samples));
  const speed = (seconds) => figure(input[0].length / SAMPLE_RATE / median(seconds), 0);
  const lines = [];
  for (const rate of [0.5, 0.8, 2]) {
    const [ours, sameDelay, byDefault] = await inTurns(
      [
        () => secondsOf(() => rephase().convert(input, { rate })),
        () => timeSignalsmith(45, input, rate),
        () => timeSignalsmith(undefined, input, rate),
      ],
      rounds,
    );
    const beside = (peer) => [speed(peer), figure(ratio(peer, ours), 2)];
    lines.push([rate, speed(ours), ...beside(sameDelay), ...beside(byDefault)]);
  }
  const head = ['Rate', 'Rephase', 'Signalsmith, 45 ms', 'Rephase ÷ it', 'Signalsmith, default', 'Rephase ÷ it'];
  await publish(
    { name: 'offline', title: 'Speed of rendering', command: 'bench -- CLIPS --only offline' },
    `Seconds of a stereo mix that \`render\` takes in each second, beside Signalsmith on the same job.`,
    table(head, lines),
  );
}
