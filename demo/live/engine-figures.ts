import type { ShifterNode, Stats } from 'rephase';
import { byId } from '../shared/dom.js';
import { createFigures } from '../shared/figures.js';
import { fixed, formatMilliseconds, formatPercent } from '../shared/format.js';

/** Any faster, and the figures could not be read. */
const REFRESH_MS = 250;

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
  // Firefox can hang the page for good if outputLatency is read while its device is starting. Older Safari lacks it.
  if (context.currentTime < 0.5) return undefined;
  return formatMilliseconds(context.baseLatency + (context.outputLatency || 0));
}

function describe(shifter: ShifterNode) {
  const context = shifter.context as AudioContext;
  return {
    'Rephase delay': formatMilliseconds(shifter.latency),
    'Browser output': describeOutput(context),
    'Sample rate': `${context.sampleRate / 1000} kHz`,
    ...describeStats(shifter.stats()),
  };
}

export function mountEngineFigures(currentShifter: () => ShifterNode | undefined): void {
  const figures = createFigures<keyof ReturnType<typeof describe>>([
    'Rephase delay',
    'Browser output',
    'Sample rate',
    'Bins updated',
    'Inconsistency',
    'Ring fill',
    'Underruns',
    'Overruns',
    'Bad samples',
    'Memory',
  ]);
  byId('figures').append(figures.element);
  setInterval(() => {
    const shifter = currentShifter();
    figures.set(shifter ? describe(shifter) : {});
  }, REFRESH_MS);
}
