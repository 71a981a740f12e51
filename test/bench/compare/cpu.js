// The CPU of a live engine: on a stereo mix, and on one voice.
import { figure, print, publish, table } from '../report.js';
import { DELAYS, SIGNALSMITH, otherPeers, rephaseAt, signalsmithAt } from './engines.js';
import { KINDS, firstOf, stereoOf } from './material.js';
import { BLOCK_MICROSECONDS, median, ratio, timeBlocks } from './timing.js';

const FOURTH = { semitones: 5 };

export const caseOf = (row, input, settings, what) => ({
  ...row,
  name: what ? `${row.name}, ${what}` : row.name,
  input,
  settings: { ...FOURTH, ...settings },
});

/** The ratios are to the Signalsmith case with the same delay. */
function blockTable(cases) {
  const lines = cases.map(({ name, delayMs, mean, p99 }) => {
    const peer = cases.find((other) => other.family === SIGNALSMITH && other.delayMs === delayMs);
    return [
      name,
      delayMs,
      figure(median(mean)),
      figure((100 * median(mean)) / BLOCK_MICROSECONDS, 2),
      peer ? figure(ratio(mean, peer.mean), 2) : '',
      figure(median(p99), 0),
      peer ? figure(ratio(p99, peer.p99), 2) : '',
    ];
  });
  return table(['Engine', 'Delay ms', 'Mean µs', '% of a core', '÷ Signalsmith', '99th µs', '÷ Signalsmith'], lines);
}

export async function compareCpu({ recordings, rounds }) {
  const stereo = stereoOf(recordings);
  const silence = stereo.map((samples) => new Float32Array(samples.length));
  const rows = [...DELAYS.map(rephaseAt), ...DELAYS.map(signalsmithAt), ...(await otherPeers())];
  const cases = [
    ...rows.map((row) => caseOf(row, stereo)),
    caseOf(rephaseAt(20), stereo, { semitones: -12 }, '−12'),
    caseOf(rephaseAt(20), stereo, { semitones: 12 }, '+12'),
    caseOf(rephaseAt(20), stereo, { preserveFormants: true }, 'formants kept'),
    caseOf(rephaseAt(20), [stereo[0]], {}, 'one channel'),
    caseOf(rephaseAt(20), [stereo[0], stereo[0]], {}, 'two equal channels'),
    caseOf(rephaseAt(20), silence, {}, 'silence'),
  ].sort((a, b) => a.delayMs - b.delayMs);
  await publish(
    { name: 'cpu', title: 'CPU', command: 'bench -- CLIPS --only cpu' },
    `Each 128-frame block of a stereo mix at 48 kHz and +5 semitones is timed. A block lasts 2667 µs. The figures are medians
of ${rounds} rounds in which the engines take turns, and the ratios are to Signalsmith at the same delay in the same round.`,
    blockTable(await timeBlocks(cases, rounds)),
  );
}

/** Rephase beside Signalsmith alone, which is short enough to run after every change. Nothing is written. */
export async function compareRatio({ recordings, rounds }) {
  const stereo = stereoOf(recordings);
  const cases = [20, 45, 80, 120].flatMap((ms) => [rephaseAt(ms), signalsmithAt(ms)]).map((row) => caseOf(row, stereo));
  await print(blockTable(await timeBlocks(cases, rounds)));
}

export async function compareVoice({ recordings, rounds }) {
  const speech = firstOf(recordings, KINDS.man).channels.slice(0, 1);
  const [formants, tune] = [{ preserveFormants: true }, { tune: { key: 'C', scale: 'major' } }];
  const ours = (what, settings) => caseOf(rephaseAt(20), speech, settings, what);
  const cases = await timeBlocks(
    [
      ours('', {}),
      ours('tune', tune),
      ours('voice, formants kept', { material: 'voice', ...formants }),
      ours('voice, formants kept, tune', { material: 'voice', ...formants, ...tune }),
      caseOf(signalsmithAt(20), speech, formants, 'formants kept'),
    ],
    3 * rounds,
  );
  const [plain, withFormants] = [0, 2].map((i) => figure(ratio(cases[i + 1].mean, cases[i].mean), 2));
  const cost = `\`tune\` multiplies the CPU by ${plain} with default options, and by ${withFormants} with formants kept.`;
  await publish(
    { name: 'cpu-voice', title: 'CPU for one voice', command: 'bench -- CLIPS --only voice' },
    `Mono speech at +5 semitones, timed as for [stereo](cpu.md).`,
    blockTable(cases),
    cost,
  );
}
