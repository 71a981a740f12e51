import type { ShifterNode, Stats } from 'rephase';
import { byId, element } from '../shared/dom.js';
import { createFigures } from '../shared/figures.js';
import { fixed, formatMilliseconds, formatPercent } from '../shared/format.js';

/** Any faster, and the figures could not be read. */
const REFRESH_MS = 250;

const MEANINGS = {
  'Bins updated': 'The share of frequencies whose phase the engine refines. It skips the quiet ones.',
  Inconsistency: 'How far the output’s spectrogram is from the one it was made from. Lower is closer.',
  'Ring fill': 'Samples of input that wait in the queue to be played.',
  Underruns: 'Times that the queue ran dry.',
  Overruns: 'Times that the queue was full.',
  'Bad samples': 'Samples of input that were not numbers, and were silenced.',
  Memory: 'Whether the page and the audio thread share memory, which needs cross-origin isolation.',
};

const describeStats = (stats: Stats) => ({
  'Bins updated': formatPercent(stats.updatedShare),
  Inconsistency: `${fixed(stats.inconsistencyDb, 0)} dB`,
  'Ring fill': `${stats.ringFill} frames`,
  Underruns: `${stats.underruns}`,
  Overruns: `${stats.overruns}`,
  'Bad samples': `${stats.badSamples}`,
  Memory: stats.sharedMemory ? 'shared' : 'not shared',
});

function describeOutput(context: AudioContext): string | undefined {
  // On Linux, Firefox can hang the page for good whenever outputLatency is read. Older Safari lacks it.
  if (context.currentTime < 0.5 || /Linux.*Firefox/.test(navigator.userAgent)) return undefined;
  return formatMilliseconds(context.baseLatency + (context.outputLatency || 0));
}

function describe(shifter: ShifterNode) {
  const context = shifter.context as AudioContext;
  return {
    'Rephase delay': formatMilliseconds(shifter.latency),
    'Browser output': describeOutput(context),
    'Sample rate': `${context.sampleRate / 1000} kHz`,
  };
}

export function mountEngineFigures(currentShifter: () => ShifterNode | undefined): void {
  const figures = createFigures(['Rephase delay', 'Browser output', 'Sample rate']);
  const diagnostics = createFigures(Object.keys(MEANINGS));
  Object.values(MEANINGS).forEach((meaning, i) =>
    diagnostics.element.children[i].append(element('dd', { className: 'hint' }, meaning)),
  );
  byId('figures').append(figures.element);
  byId('diagnostics').append(diagnostics.element);
  setInterval(() => {
    const shifter = currentShifter();
    figures.set(shifter ? describe(shifter) : {});
    diagnostics.set(shifter ? describeStats(shifter.stats()) : {});
  }, REFRESH_MS);
}
